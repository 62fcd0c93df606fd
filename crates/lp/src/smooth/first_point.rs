//! Where the interior-point method starts. It recovers from a poor start, but not from one of the wrong magnitude.

use super::relaxation::{Column, ENDLESS, Entry, RESOLUTION, Relaxation};

/// A first value for each column, of the size that it is likely to end with.
pub(super) fn first_values(program: &Relaxation) -> Vec<f64> {
    let entries = |column: &Column| program.entries[column.entries.clone()].iter();
    // Where the objective peaks along the column, or else the row that rises furthest.
    let of_column = |column: &Column| {
        let objective = entries(column).filter(|entry| entry.row == program.rows.len());
        let of_rows = || entries(column).filter_map(|entry| peak(column, std::iter::once(entry))).reduce(f64::max);
        peak(column, objective).or_else(|| column.length.is_infinite().then(of_rows)?)
    };
    let peaks: Vec<_> = program.columns.iter().map(of_column).collect();
    let known =
        program.columns.iter().zip(&peaks).map(|(column, peak)| peak.unwrap_or(f64::INFINITY).min(column.length));
    let mut known: Vec<_> = known.filter(|length| length.is_finite()).collect();
    known.sort_by(f64::total_cmp);
    // People write 1e30 for no limit.
    let usual = known.get(known.len() / 4).copied().filter(|&length| length < 1.0 / RESOLUTION).unwrap_or(1.0);
    let first = |(column, peak): (&Column, Option<f64>)| {
        let length = Some(column.length).filter(|&length| length <= ENDLESS * ENDLESS * usual);
        Some(peak.or(length)?.min(column.length) / 2.0)
    };
    let firsts: Vec<_> = program.columns.iter().zip(peaks).map(first).collect();

    // A column with no size of its own starts where it is a fair part of the least of its rows.
    let mut sizes: Vec<_> = program.constants.iter().map(|constant| constant.abs()).collect();
    for (column, first) in program.columns.iter().zip(&firsts) {
        entries(column).for_each(|entry| sizes[entry.row] += (entry.slope * first.unwrap_or(0.0)).abs());
    }
    let by_rows = |column: &Column| {
        let rows = entries(column).filter(|entry| entry.row < program.rows.len());
        let reach = rows.map(|entry| sizes[entry.row] / entry.slope.abs()).filter(|reach| reach.is_normal());
        reach.reduce(f64::min).unwrap_or(usual).min(column.length) / 2.0
    };
    program.columns.iter().zip(firsts).map(|(column, first)| first.unwrap_or_else(|| by_rows(column))).collect()
}

/// Roughly where the sum of `entries` stops rising, if it rises at first and falls in the end.
fn peak<'a>(column: &Column, entries: impl Iterator<Item = &'a Entry> + Clone) -> Option<f64> {
    let rises = |y: f64| entries.clone().map(|e| e.slope + e.bend.at(column.start + y)[1]).sum::<f64>() > 0.0;
    let mut exponents = (-30..=30).map(|exponent| 16f64.powi(exponent));
    (rises(0.0) && !rises(f64::MAX.sqrt().sqrt())).then(|| exponents.find(|&y| !rises(y)))?
}
