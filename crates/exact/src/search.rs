//! What is known about a problem so far. Every technique works on a [`Search`].

use concessions_model::{Progress, Rational};

use crate::known::Known;
use crate::problem::{Lattice, Part, Point, Problem, Solution, VarId};
use crate::proof_log::{ProofLog, Stronger};
use crate::query::{Query, Solved, Work};
use crate::run::Run;
use crate::target::Target;

pub(crate) struct Search<'a> {
    pub problem: &'a Problem,
    pub run: &'a Run<'a>,
    pub query: Query,
    pub lattice: Lattice,
    /// The best solution so far.
    pub incumbent: Option<Solution>,
    /// No solution meets this. It is as low as the lattice allows.
    pub refuted: Target,
    /// The proof of `refuted`, once the target has been rounded to the lattice.
    log: ProofLog,
    /// Whether every point meets the floor, so that to refute it is to show that there is no solution at all.
    is_floor_free: bool,
    pub known: Option<Known>,
    pub work: Work,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, query: &Query, run: &'a Run<'a>) -> Self {
        let lattice = Lattice::new(problem, |_| true);
        let mut query = query.clone();
        let is_floor_free = query.floor == Target::Any;
        // A finite floor guides the branching.
        query.floor = lattice.raise(if is_floor_free { problem.unconstrained_worst() } else { query.floor });
        let incumbent = query.start.take().and_then(|start| problem.check(start).ok());
        let mut log = run.log();
        log.sum();
        let refuted = Target::beyond(problem.unconstrained_best());
        let known = run.config.known.as_ref().and_then(|outcome| Known::find(problem, outcome));
        Self { problem, run, query, lattice, incumbent, refuted, log, is_floor_free, known, work: 0 }
    }

    /// What is still worth looking for. It is as high as the lattice allows.
    pub fn target(&self) -> Target {
        self.lattice.raise(self.query.target(self.incumbent.as_ref()))
    }

    /// A value that no solution exceeds, if one is known.
    pub fn bound(&self) -> Option<&Rational> {
        self.refuted.value()
    }

    /// The query for what is left to do on this problem, or on another with the same objective.
    pub fn remaining_query(&self) -> Query {
        Query { floor: self.target(), budget: self.remaining_work(), ..self.query.clone() }
    }

    pub fn remaining_work(&self) -> Work {
        self.query.budget.saturating_sub(self.work)
    }

    /// Keeps `solution` if it is better than the incumbent, and says whether it was.
    pub fn offer(&mut self, solution: Solution) -> bool {
        debug_assert!(self.problem.check(solution.point.clone()).is_ok_and(|checked| checked.value == solution.value));
        let better = self.query.prefers(&solution, self.incumbent.as_ref());
        if better {
            self.incumbent = Some(solution);
            self.report();
        }
        better
    }

    /// Offers `point` if it is a solution.
    pub fn try_point(&mut self, point: Point) -> bool {
        self.problem.check(point).is_ok_and(|solution| self.offer(solution))
    }

    /// Records that no solution meets `target`.
    #[track_caller]
    pub fn refute(&mut self, target: Target, log: ProofLog) {
        if let Some(known) = &self.known {
            known.assert_kept("a bound", &target, |_| false);
        }
        let target = self.lattice.lower(target);
        if target < self.refuted {
            self.refuted = target;
            self.log = log;
        }
    }

    /// Stops the run for want of a `max` on `variable`, which is whole.
    pub fn give_up_on(&self, variable: VarId) {
        self.run.give_up_on(self.problem.variables[variable].label.origin.expect("no whole range is merged"));
    }

    pub fn is_settled(&self) -> bool {
        self.refuted <= self.target()
    }

    /// Whether the search is settled, out of budget or stopped. Reports progress if it goes on.
    pub fn is_over(&self) -> bool {
        let over = self.is_settled() || self.work >= self.query.budget || self.run.is_stopped();
        if !over {
            self.report();
        }
        over
    }

    fn report(&self) {
        if self.query.reports {
            let best = self.incumbent.as_ref().map(|incumbent| &incumbent.value);
            self.run.options.report(|| Progress::new(best.cloned(), self.bound().cloned(), self.run.nodes()));
        }
    }

    /// Gives `technique` a turn that ends after about `budget` more work.
    pub fn take_turn(&mut self, budget: Work, technique: impl FnOnce(&mut Self)) {
        let whole = self.query.budget;
        self.query.budget = whole.min(self.work.saturating_add(budget));
        if !self.is_over() {
            technique(self);
        }
        self.query.budget = whole;
    }

    /// Runs `technique` on `stronger`, and takes over what it learns.
    pub fn on_stronger<R>(&mut self, stronger: &Stronger, technique: impl FnOnce(&mut Search) -> R) -> R {
        let Stronger { problem: stronger, log } = stronger;
        let mut inner = Search::new(stronger, &self.remaining_query(), self.run);
        inner.incumbent = self.incumbent.clone().filter(|best| stronger.broken_rows(&best.point).next().is_none());
        inner.refuted = self.refuted.clone();
        let result = technique(&mut inner);
        let mut log = log.clone();
        log.append(&inner.log);
        self.refute(inner.refuted.max(inner.query.floor), log);
        inner.incumbent.map(|solution| self.offer(solution));
        self.work += inner.work;
        result
    }

    /// Leaves what remains to `solve`, on a `part` that has the same objective and holds every solution worth
    /// finding. The other variables lie at `rest`, and `log` holds the steps that led to the part.
    pub fn on_part(&mut self, part: &Part, rest: Point, mut log: ProofLog, solve: impl FnOnce(&Query) -> Solved) {
        let start = self.incumbent.as_ref().and_then(|incumbent| part.project(self.problem, &incumbent.point));
        let query = Query { start, ..self.remaining_query() };
        let solved = solve(&query);
        if let Some(solution) = solved.incumbent {
            self.offer(part.lift_solution(self.problem, solution, rest));
        }
        log.append(&solved.log);
        // The steps assumed the floor, so they prove nothing further down.
        self.refute(solved.refuted.max(query.floor), log);
        self.work += solved.work;
    }

    pub fn finish(self) -> Solved {
        let mut log = self.run.log();
        log.round();
        log.append(&self.log);
        let has_no_solution = self.is_floor_free && self.refuted <= self.query.floor;
        let refuted = if has_no_solution { Target::Any } else { self.refuted };
        Solved { incumbent: self.incumbent, refuted, log, work: self.work }
    }
}
