//! The state that every part of branch-and-cut works on.

use super::domain::Domain;
use super::program::{ColumnId, Program};
use super::pseudo_costs::PseudoCosts;
use super::simplex::{Simplex, Status};
use super::weighing::{Cutoff, Weighing};
use crate::problem::Solution;
use crate::run::Meter;
use crate::search::Search;

/// A value this close to a whole number is taken to be that number.
pub(super) const WHOLE: f64 = 1e-6;

/// A program with its relaxation, at one node.
pub(super) struct Solver<'a> {
    pub program: Program<'a>,
    pub domain: Domain,
    pub simplex: Simplex,
    pub weighing: Weighing,
    pub cutoff: Cutoff,
    pub costs: PseudoCosts,
    pub meter: Meter<'a>,
}

impl<'a> Solver<'a> {
    pub fn new(program: Program<'a>, domain: Domain, search: &Search<'a>) -> Self {
        let step = search.lattice.step().map(|step| (step / &program.unit).to_f64());
        let mut meter = search.run.meter();
        meter.limit = search.remaining_work();
        meter.spend(100 * program.problem.size());
        Self {
            simplex: Simplex::new(&program, step, &domain),
            weighing: Weighing::new(&program),
            cutoff: Cutoff::new(&program, search.target()),
            costs: PseudoCosts::new(program.columns.len()),
            program,
            domain,
            meter,
        }
    }

    /// Adds the work so far to the search's, and says whether that is over.
    pub fn is_over(&mut self, search: &mut Search) -> bool {
        search.work += self.meter.take();
        self.meter.limit = search.remaining_work();
        self.meter.stopped || search.is_over()
    }

    pub fn offer(&mut self, solution: Solution, search: &mut Search) {
        if search.offer(solution) {
            self.cutoff = Cutoff::new(&self.program, search.target());
        }
    }

    /// Solves the relaxation in floats.
    pub fn solve(&mut self, cutoff: f64) -> Status {
        self.simplex.solve(&self.domain, cutoff, self.program.most_pivots(), &mut self.meter)
    }

    /// The whole columns that `point` leaves between two values, with their values.
    pub fn fractions<'s>(&'s self, point: &'s [f64]) -> impl Iterator<Item = (ColumnId, f64)> + 's {
        self.program.column_ids().filter_map(|id| {
            let (column, value) = (&self.program.columns[id], point[id]);
            if column.is_whole && value != 0.0 && (value - value.round()).abs() > WHOLE {
                let [lower, upper] = self.domain.floats(id);
                return (lower < value && value < upper).then_some((id, value));
            }
            // No row ties a line without an end to its indicator.
            let indicator = column.indicator.filter(|_| column.is_long() && value > WHOLE)?;
            (point[indicator] <= WHOLE && !self.domain.is_fixed(indicator)).then_some((indicator, 0.5))
        })
    }
}
