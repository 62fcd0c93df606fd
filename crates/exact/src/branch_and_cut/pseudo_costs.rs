//! A branch, and what earlier branches on its column lead us to expect of it.

use super::domain::Bounds;
use super::program::ColumnId;

/// How often a side of a column is seen before its pseudo-cost is trusted.
const RELIABLE: f64 = 1.0;
/// A fall counts as at least this share of the average, so that the other side still tells branches apart.
const LEAST_FALL: f64 = 1e-3;

/// `column` is below `count` on the lower side, and at least that on the upper.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub column: ColumnId,
    pub count: i128,
    /// How far the relaxation's value lies below `count`, or 0 if floats did not choose the branch.
    pub shortfall: f64,
    /// The relaxation's objective, and what is expected of it on the lower and the upper side.
    pub objective: f64,
    pub expected: [f64; 2],
    /// What the objective surely does not exceed.
    pub bound: f64,
}

impl Branch {
    /// A branch of which nothing is expected.
    pub fn blind(column: ColumnId, count: i128) -> Self {
        let bound = f64::INFINITY;
        Self { column, count, shortfall: 0.0, objective: bound, expected: [bound; 2], bound }
    }

    pub fn bounds(&self, is_upper: bool) -> Bounds {
        if is_upper { Bounds::at_least(self.count) } else { Bounds::at_most(self.count - 1) }
    }

    /// How far the column has to move on one side.
    fn distance(&self, is_upper: bool) -> f64 {
        if is_upper { self.shortfall } else { 1.0 - self.shortfall }
    }
}

/// The sum of the falls in the objective for each unit moved, and how many were seen.
#[derive(Clone, Copy, Default)]
struct Record {
    sum: f64,
    count: f64,
}

pub(super) struct PseudoCosts {
    /// For the lower and the upper side of each column.
    records: Vec<[Record; 2]>,
    overall: Record,
}

impl PseudoCosts {
    pub fn new(columns: usize) -> Self {
        Self { records: vec![Default::default(); columns], overall: Record::default() }
    }

    /// Takes note that one side of `branch` has this `objective`.
    pub fn learn(&mut self, branch: &Branch, is_upper: bool, objective: f64) {
        let rate = (branch.objective - objective).max(0.0) / branch.distance(is_upper).max(0.01);
        if branch.shortfall > 0.0 && rate.is_finite() {
            for record in [&mut self.records[branch.column][usize::from(is_upper)], &mut self.overall] {
                record.sum += rate;
                record.count += 1.0;
            }
        }
    }

    fn average(&self) -> f64 {
        if self.overall.sum > 0.0 { self.overall.sum / self.overall.count } else { 1.0 }
    }

    /// The expected falls on the lower and the upper side.
    pub fn falls(&self, branch: &Branch) -> [f64; 2] {
        [false, true].map(|is_upper| {
            let Record { sum, count } = self.records[branch.column][usize::from(is_upper)];
            branch.distance(is_upper) * if count > 0.0 { sum / count } else { self.average() }
        })
    }

    pub fn is_reliable(&self, column: ColumnId) -> bool {
        self.records[column].iter().all(|record| record.count >= RELIABLE)
    }

    pub fn score(&self, falls: [f64; 2]) -> f64 {
        falls.iter().map(|fall| fall.max(LEAST_FALL * self.average())).product()
    }
}
