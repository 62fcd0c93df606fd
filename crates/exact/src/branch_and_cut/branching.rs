//! Where to branch: on the column that is expected to lower the bound most on both sides. Expectations are learnt from
//! earlier branches (pseudo-costs), and from a few pivots on each side until they are reliable.

use super::program::ColumnId;
use super::pseudo_costs::Branch;
use super::simplex::Status;
use super::solver::Solver;

const TRIAL_PIVOTS: usize = 30;
/// Trials end after this many in a row have not beaten the best.
const LOOKAHEAD: usize = 6;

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
