//! Problems too large and sparse for a tableau, in memory that is linear in their size.
//!
//! Weights from a first-order method give the bound and guide the local improvement that gives the solutions.
//! A depth-first search with the same weights and with propagation makes the method complete.

mod weights;

use crate::improve::{Guide, Improver};
use crate::presolve::{Domains, Mark};
use crate::problem::{LevelId, OBJECTIVE};
use crate::run::{Meter, Work};
use crate::search::Search;
use crate::tape::{Effect, Tape};
use weights::{Relaxation, Weights};

pub(crate) struct Wide<'a> {
    relaxation: Relaxation,
    improver: Option<Improver>,
    turns: u32,
    /// The depth-first search: its levels, the branches still to take, and its proof so far.
    domains: Option<Domains<'a>>,
    untried: Vec<(Mark, LevelId, bool)>,
    tape: Tape,
}

impl<'a> Wide<'a> {
    pub fn new(search: &Search<'a>) -> Self {
        let relaxation = Relaxation::new(search.problem);
        Self { relaxation, improver: None, turns: 0, domains: None, untried: Vec::new(), tape: search.run.tape() }
    }

    /// Works on the bound and on the best solution. `start` is a choice of levels that breaks few rows.
    pub fn tighten(&mut self, search: &mut Search, start: Option<&[LevelId]>, budget: Work) {
        /// After this many turns the weights have stopped moving.
        const TURNS: u32 = 5;
        let (problem, run) = (search.problem, search.run);
        if let Some(start) = start.filter(|_| self.turns == 0) {
            Improver::repair(search, start.to_vec(), &self.relaxation.best);
        }
        if self.turns < TURNS && self.domains.is_none() && !search.is_over() {
            let (everything, mut meter) = (vec![true; problem.levels.len()], run.meter());
            if self.turns == 0 && search.best.is_none() {
                let levels = problem.variable_ids().map(|variable| problem.best_level(variable));
                Improver::repair(search, levels.collect(), &self.relaxation.best);
            }
            self.relaxation.improve(problem, &everything, 30 << self.turns, &mut meter);
            self.turns += 1;
            search.work += meter.work + 20 * problem.size() as Work;
            if meter.stopped {
                return;
            }
            let (weights, mut tape) = (Weights::near(problem, &self.relaxation.best), run.tape());
            tape.weights(Effect::Refutes, problem, weights.nonzero());
            search.prove_at_most(&weights.weigh(problem, &everything).bound, tape);
            let likeliest = problem.variable_ids().filter_map(|v| self.relaxation.likeliest(problem.levels_of(v)));
            let guide = Guide { weights: self.relaxation.best.clone(), levels: likeliest.collect() };
            Improver::repair(search, guide.levels.clone(), &guide.weights);
            self.improver = Some(Improver::new(search, guide));
        }
        if let Some(improver) = self.improver.as_mut().filter(|_| run.techniques.improvement) {
            improver.advance(search, budget);
        }
    }

    /// Goes on with the depth-first search.
    pub fn branch(&mut self, search: &mut Search<'a>, budget: Work) {
        let (problem, mut meter) = (search.problem, search.run.meter());
        let target = problem.fixed_target(&search.target());
        let mut domains =
            self.domains.take().unwrap_or_else(|| Domains::new(problem, vec![true; problem.levels.len()], target));
        while meter.work < budget && !search.is_over() {
            search.run.count_nodes(1);
            meter.spend(30 * problem.size());
            if let Some((cut, upper)) = self.examine(search, &mut domains, &mut meter) {
                self.tape.branch(problem, cut, upper);
                self.untried.push((domains.mark(), cut, !upper));
                domains.split(cut, upper);
            } else if let Some((mark, cut, upper)) = self.untried.pop() {
                domains.undo(mark);
                domains.split(cut, upper);
            } else {
                search.prove_below(&search.target(), self.tape.take());
            }
        }
        search.work += meter.work;
        self.domains = Some(domains);
    }

    /// Refutes the node, or returns where to branch and whether the upper side is the likelier.
    fn examine(&mut self, search: &mut Search, domains: &mut Domains, meter: &mut Meter) -> Option<(LevelId, bool)> {
        let problem = search.problem;
        domains.settle(&mut self.tape).ok()?;
        self.relaxation.improve(problem, &domains.allowed, 10, meter);
        let weights = Weights::near(problem, &self.relaxation.best);
        let weighed = weights.weigh(problem, &domains.allowed);
        let margin = weighed.bound - search.target();
        if margin.is_negative() {
            self.tape.weights(Effect::Refutes, problem, weights.nonzero());
            return None;
        }
        self.tape.weights(Effect::Drops, problem, weights.nonzero());
        problem
            .variable_ids()
            .for_each(|variable| _ = domains.retain(variable, |level| weighed.losses[level] <= margin));

        let likeliest: Vec<_> =
            problem.variable_ids().filter_map(|v| self.relaxation.likeliest(domains.levels(v))).collect();
        let open = problem.variable_ids().filter(|&variable| domains.levels(variable).nth(1).is_some());
        let share = |variable: usize| self.relaxation.shares[likeliest[variable]];
        let doubtful = open.min_by(|&a, &b| share(a).total_cmp(&share(b))).map(|variable| likeliest[variable]);
        let short = problem.check(likeliest).map(|solution| search.offer(solution)).err().unwrap_or(OBJECTIVE);
        let Some(level) = doubtful else {
            self.tape.row(Effect::Refutes, problem, short);
            return None;
        };
        let is_lowest = domains.levels(problem.variable_of(level)).next() == Some(level);
        Some(if is_lowest { (level + 1, false) } else { (level, true) })
    }
}
