//! Good solutions long before a proof, by rounding a few fractions and solving the relaxation again.

use concessions_base::Random;

use super::domain::Bounds;
use super::program::ColumnId;
use super::simplex::Status;
use super::solver::Solver;
use crate::proof_log::ProofLog;
use crate::search::Search;

/// A dive may take back this many roundings, and one more for every so many that it makes.
const BACKTRACKS: usize = 8;
/// A dive rounds one column at a time, and one more for each so many fractions.
const FRACTIONS_EACH: usize = 40;
/// A dive ends after this many roundings for each column.
const STEPS_EACH: usize = 4;

/// Which fraction a dive rounds first, and which way.
#[derive(Clone, Copy)]
pub(super) enum Rounding<'p> {
    /// To the nearest whole number, the closest first.
    Nearest,
    /// Up, the closest first. That settles most in a row that takes one of many.
    Up,
    /// Towards this point.
    Towards(&'p [f64]),
    /// Up with a chance that is its fraction.
    ByChance,
}

impl Rounding<'_> {
    /// How far `column` would move from `value`, and the bounds that it gets and that it would have otherwise.
    fn of(self, column: ColumnId, value: f64, random: &mut Random) -> (f64, [Bounds; 2]) {
        let fraction = value - value.floor();
        let is_up = match self {
            Self::Nearest => fraction >= 0.5,
            Self::Up => true,
            Self::Towards(point) => point[column] > value,
            Self::ByChance => (random.below(1024) as f64) < 1024.0 * fraction,
        };
        let (down, up) = (Bounds::at_most(value.floor() as i128), Bounds::at_least(value.ceil() as i128));
        if is_up { (1.0 - fraction, [up, down]) } else { (fraction, [down, up]) }
    }
}

impl Solver<'_> {
    /// Rounds fractions and solves again until none is left. Then it offers that point.
    pub(super) fn dive(&mut self, rounding: Rounding, search: &mut Search) {
        let (mark, mut snapshot) = (self.domain.mark(), self.simplex.snapshot());
        let found = self.descend(rounding, &mut Random(search.work));
        self.domain.undo(mark);
        self.simplex.restore(&mut snapshot, &mut self.meter);
        if let Some(point) = found {
            self.try_point(&point, search);
        }
    }

    fn descend(&mut self, rounding: Rounding, random: &mut Random) -> Option<Vec<f64>> {
        let mut untried: Option<(usize, ColumnId, Bounds)> = None;
        let mut backtracks = 0;
        for step in 0..STEPS_EACH * self.program.columns.len() {
            if self.solve(self.cutoff.float) != Status::Optimal {
                let (mark, column, bounds) = untried.take().filter(|_| backtracks < BACKTRACKS + step / BACKTRACKS)?;
                backtracks += 1;
                self.domain.undo(mark);
                self.suppose(column, bounds).then_some(())?;
                continue;
            }
            let point = self.simplex.point();
            let rounded = self.fractions(&point).map(|(column, value)| (column, rounding.of(column, value, random)));
            let mut rounded: Vec<_> = rounded.collect();
            if rounded.is_empty() {
                return Some(point);
            }
            rounded.sort_by(|(_, a), (_, b)| a.0.total_cmp(&b.0));
            self.meter.spend(4 * point.len() + 50 * rounded.len());
            untried = None;
            for &(column, (_, [first, second])) in &rounded[..1 + rounded.len() / FRACTIONS_EACH] {
                let mark = self.domain.mark();
                if self.suppose(column, first) {
                    untried.get_or_insert((mark, column, second));
                } else {
                    self.domain.undo(mark);
                    self.suppose(column, second).then_some(())?;
                }
            }
        }
        None
    }

    /// Narrows `column` and propagates, with no proof. `false` if nothing is left.
    pub(super) fn suppose(&mut self, column: ColumnId, bounds: Bounds) -> bool {
        self.domain.narrow(&self.program, column, bounds).is_ok()
            && self.domain.propagate(&self.program, &mut ProofLog::default(), &mut self.meter).is_ok()
    }
}
