//! What a linear program is, and what solving it can come to.

use concessions_model::{Rational, Stop};

/// Maximise `Σ cost·y` over columns `y`, keeping every row's `constant + Σ entry·y` at 0 or above.
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) constants: Vec<Rational>,
    /// The most that each row may come to. Only the crate's own programs have such caps. A row with one may have a negative
    /// weight, which belongs to the cap less the row.
    pub(super) caps: Vec<Option<Rational>>,
    pub(super) columns: Vec<Column>,
    /// The nonzero entries with their rows, column after column.
    pub(super) entries: Vec<(usize, Rational)>,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub(super) cost: Rational,
    pub(super) range: Range,
    pub(super) entries: std::ops::Range<usize>,
}

/// The values that a column may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    /// From 0 to 1.
    Unit,
    /// From 0 up.
    Unlimited,
}

/// The exact result of a [`Program`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Solution {
    /// The program has a best point.
    Optimal {
        /// The value of each column there.
        point: Vec<Rational>,
        /// The value of the objective there.
        value: Rational,
        /// A weight of at least 0 for each row. Within the columns' ranges, the objective plus the weighted
        /// rows never exceeds `value`.
        duals: Vec<Rational>,
    },
    /// No point satisfies the rows.
    Infeasible {
        /// A weight of at least 0 for each row. Within the columns' ranges, the weighted rows are negative.
        weights: Vec<Rational>,
    },
    /// The objective grows without limit.
    Unbounded {
        /// A point that satisfies the rows.
        point: Vec<Rational>,
        /// A rate of at least 0 for each column, at which the objective rises and no row falls.
        direction: Vec<Rational>,
    },
}

/// The [`Stop`] came due first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("stopped before the linear program was solved")]
pub struct Stopped;

pub(crate) fn poll(stop: &Stop) -> Result<(), Stopped> {
    if stop.is_due() { Err(Stopped) } else { Ok(()) }
}

impl Program {
    /// A program with a row for each of `constants`, and no columns yet.
    pub fn new(constants: Vec<Rational>) -> Self {
        let caps = vec![None; constants.len()];
        Self::with_caps(constants, caps)
    }

    /// No cap may be negative.
    pub(crate) fn with_caps(constants: Vec<Rational>, caps: Vec<Option<Rational>>) -> Self {
        Self { constants, caps, columns: Vec::new(), entries: Vec::new() }
    }

    /// Adds a column. `entries` are pairs of a row and a coefficient.
    ///
    /// # Panics
    /// Unless the rows of `entries` exist and come in increasing order.
    pub fn add_column(&mut self, cost: Rational, range: Range, entries: impl IntoIterator<Item = (usize, Rational)>) {
        let start = self.entries.len();
        self.entries.extend(entries.into_iter().filter(|(_, entry)| !entry.is_zero()));
        let rows = self.entries[start..].iter().map(|(row, _)| *row).chain([self.constants.len()]);
        assert!(rows.is_sorted_by(|a, b| a < b), "a column's rows must exist and come in increasing order");
        self.columns.push(Column { cost, range, entries: start..self.entries.len() });
    }

    pub(super) fn is_equation(&self, row: usize) -> bool {
        self.caps[row].as_ref().is_some_and(Rational::is_zero)
    }

    pub(super) fn column(&self, column: usize) -> &[(usize, Rational)] {
        &self.entries[self.columns[column].entries.clone()]
    }
}
