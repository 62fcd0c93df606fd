//! Better solutions, by searching a small problem in which most whole columns are fixed.
//!
//! A column is fixed where the relaxation has a whole number (RENS) that the incumbent has too (RINS), the surest first by
//! its reduced cost. How many stay free follows from what could be searched to its end.

use concessions_base::Random;

use super::domain::{Bounds, Domain};
use super::program::ColumnId;
use super::solver::{Solver, WHOLE};
use crate::query::{Query, Work};
use crate::search::Search;
use crate::technique::Technique;

/// The first neighbourhood leaves this many columns free, beyond the fractions.
const FIRST_SIZE: f64 = 30.0;
/// The size is multiplied by the first after a search that ended, and by the second after one that did not.
const GROWTH: f64 = 1.6;
const SHRINKAGE: f64 = 0.7;
/// No neighbourhood leaves a greater share free.
const MOST_FREE: f64 = 0.6;
/// Each reduced cost is multiplied by a random number from 1 to this, so that every neighbourhood is new.
const BLUR: usize = 4;

pub(super) struct Neighbourhoods {
    size: f64,
    random: Random,
}

impl Neighbourhoods {
    pub fn new() -> Self {
        Self { size: FIRST_SIZE, random: Random(0) }
    }

    /// Searches the one that the solver's relaxation, which has been solved, suggests within `root`.
    pub fn search(&mut self, solver: &mut Solver, root: Domain, budget: Work, search: &mut Search) {
        if !search.run.uses(Technique::Heuristics) {
            return;
        }
        let own = std::mem::replace(&mut solver.domain, root);
        let is_small = self.fix_columns(solver, search);
        let domain = std::mem::replace(&mut solver.domain, own);
        if !is_small || !solver.program.has_outcome_in(&domain) {
            return;
        }
        search.run.count(Technique::Heuristics, 1);
        let narrowed = solver.program.narrowed(&domain, &[]);
        let query = Query { budget, reports: false, ..search.remaining_query() };
        let solved = search.run.for_neighbourhoods().with(&[Technique::BranchAndCut]).solve(&narrowed, &query);
        solver.meter.spend(solved.work as usize + 50 * solver.program.problem.size());
        self.size *= if solved.settles(&query) { GROWTH } else { SHRINKAGE };
        let solution = solved.incumbent.and_then(|found| solver.program.solution_at(&narrowed, &found.point));
        solution.into_iter().for_each(|solution| solver.offer(solution, search));
    }

    /// Narrows the solver's domain to a neighbourhood, and says whether that is small enough.
    fn fix_columns(&mut self, solver: &mut Solver, search: &Search) -> bool {
        let point = solver.simplex.point();
        let best = search.incumbent.as_ref().map(|best| solver.program.columns_at(&best.point));
        let is_open = |column: &ColumnId| solver.program.columns[*column].is_whole && !solver.domain.is_fixed(*column);
        let open: Vec<_> = solver.program.column_ids().filter(is_open).collect();

        // Every other time the incumbent is passed over, since it may lie far from the better solutions.
        let best = best.filter(|_| self.random.below(2) == 0);
        let is_agreed = |&column: &ColumnId| {
            let other = best.as_ref().map_or(point[column].round(), |best| best[column]);
            (point[column] - other).abs() <= WHOLE
        };
        let mut sureness = |column| {
            let blur = (1024 + self.random.below(1024 * (BLUR - 1))) as f64;
            (blur * (solver.simplex.reduced_cost(column) + f64::MIN_POSITIVE), column)
        };
        let mut agreed: Vec<_> = open.iter().copied().filter(is_agreed).map(&mut sureness).collect();
        agreed.sort_by(|a, b| b.0.total_cmp(&a.0));

        let most_free = MOST_FREE * open.len() as f64;
        let disputed = (open.len() - agreed.len()) as f64;
        self.size = self.size.min(most_free).max(1.0);
        let wanted = (disputed + self.size).min(most_free) as usize;
        let mut free = open.len();
        for (_, column) in agreed {
            if free <= wanted {
                break;
            }
            let mark = solver.domain.mark();
            if solver.suppose(column, Bounds::exactly(point[column].round() as i128)) {
                free = free.saturating_sub(solver.domain.changes(mark).count());
            } else {
                solver.domain.undo(mark);
            }
        }
        free <= wanted
    }
}
