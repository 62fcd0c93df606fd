//! Where to branch: on the column that is expected to lower the bound most on both sides. Expectations are learnt from
//! earlier branches (pseudo-costs), and from a few pivots on each side until they are reliable.

use super::domain::Bounds;
use super::node::Solver;
use super::program::ColumnId;
use super::simplex::Status;

/// How often a side of a column is seen before its pseudo-cost is trusted.
const RELIABLE: f64 = 2.0;
const TRIAL_PIVOTS: usize = 30;
/// Trials end after this many in a row have not beaten the best.
const LOOKAHEAD: usize = 6;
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
    fn falls(&self, branch: &Branch) -> [f64; 2] {
        [false, true].map(|is_upper| {
            let Record { sum, count } = self.records[branch.column][usize::from(is_upper)];
            branch.distance(is_upper) * if count > 0.0 { sum / count } else { self.average() }
        })
    }

    fn is_reliable(&self, column: ColumnId) -> bool {
        self.records[column].iter().all(|record| record.count >= RELIABLE)
    }

    fn score(&self, falls: [f64; 2]) -> f64 {
        falls.iter().map(|fall| fall.max(LEAST_FALL * self.average())).product()
    }
}

impl Solver<'_> {
    /// `point` is that of the solved relaxation. `None` if it has no fraction.
    pub(super) fn choose_branch(&mut self, point: &[f64]) -> Option<Branch> {
        let (objective, bound) = (self.simplex.objective(), self.weighing.bound());
        let scored = |(column, value): (ColumnId, f64)| {
            let (count, shortfall) = (value.ceil() as i128, value.ceil() - value);
            let branch = Branch { column, count, shortfall, objective, expected: [objective; 2], bound };
            let falls = self.costs.falls(&branch);
            (self.costs.score(falls), Branch { expected: falls.map(|fall| objective - fall), ..branch })
        };
        let mut candidates: Vec<_> = self.fractions(point).map(scored).collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.meter.spend(4 * point.len() + 50 * candidates.len());

        let mut best: Option<(f64, Branch)> = None;
        let mut snapshot = None;
        let mut barren = 0;
        for (mut score, mut branch) in candidates {
            if !self.costs.is_reliable(branch.column) {
                if barren >= LOOKAHEAD || self.meter.stopped {
                    continue;
                }
                let snapshot = snapshot.get_or_insert_with(|| self.simplex.snapshot());
                for is_upper in [false, true] {
                    branch.expected[usize::from(is_upper)] = self.try_side(&branch, is_upper);
                    self.simplex.restore(snapshot, &mut self.meter);
                }
                // A side that is refuted at once costs next to nothing.
                if branch.expected.contains(&f64::NEG_INFINITY) {
                    return Some(branch);
                }
                score = self.costs.score(branch.expected.map(|expected| objective - expected));
                barren += 1;
            }
            if best.is_none_or(|(highest, _)| score > highest) {
                best = Some((score, branch));
                barren = 0;
            }
        }
        best.map(|(_, branch)| branch)
    }

    /// The objective on one side after a few pivots, or minus infinity if the side seems hopeless.
    fn try_side(&mut self, branch: &Branch, is_upper: bool) -> f64 {
        let mark = self.domain.mark();
        let status = match self.domain.narrow(&self.program, branch.column, branch.bounds(is_upper)) {
            Ok(()) => self.simplex.solve(&self.domain, self.cutoff.float, TRIAL_PIVOTS, &mut self.meter),
            Err(_) => Status::Infeasible,
        };
        self.domain.undo(mark);
        if status != Status::Infeasible {
            self.costs.learn(branch, is_upper, self.simplex.objective());
        }
        if matches!(status, Status::Infeasible | Status::CutOff) { f64::NEG_INFINITY } else { self.simplex.objective() }
    }
}
