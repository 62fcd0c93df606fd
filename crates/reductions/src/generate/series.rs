//! Runs of names and of points, which every family needs.

/// `prefix 1`, `prefix 2` and so on.
pub(super) fn numbered(prefix: &str, count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("{prefix} {number}")).collect()
}

/// The points at 1, 2, 3, ... of a curve that rises by these amounts.
pub(super) fn totals(rises: impl IntoIterator<Item = i64>) -> impl Iterator<Item = (i64, i64)> {
    (1..).zip(rises.into_iter().scan(0, |total, rise| {
        *total += rise;
        Some(*total)
    }))
}
