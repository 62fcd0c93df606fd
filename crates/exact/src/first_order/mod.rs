//! Problems too large and sparse for a tableau, in memory that is linear in their size.
//!
//! Weights from a first-order method give the bound and guide the local improvement that gives the solutions.
//! A depth-first search with the same weights and with propagation makes the method complete.

mod weights;

use crate::heuristics::{Guide, Improver};
use crate::leaf::{self, Settlement};
use crate::presolve::{Domains, Mark};
use crate::problem::{LevelId, OBJECTIVE, Point, VarId};
use crate::proof_log::{Effect, ProofLog};
use crate::query::Work;
use crate::run::Meter;
use crate::search::Search;
use crate::target::Target;
use crate::technique::Technique;
use weights::{Relaxation, Weights};

pub(crate) struct FirstOrder<'a> {
    relaxation: Relaxation,
    improver: Option<Improver>,
    turns: u32,
    /// The depth-first search: its levels, the branches still to take, and its proof so far.
    domains: Option<Domains<'a>>,
    untried: Vec<(Mark, LevelId, bool)>,
    log: ProofLog,
}

impl<'a> FirstOrder<'a> {
    pub fn new(search: &Search<'a>) -> Self {
        let relaxation = Relaxation::new(search.problem);
        Self { relaxation, improver: None, turns: 0, domains: None, untried: Vec::new(), log: search.run.log() }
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
            let (everything, mut meter) = (problem.all_levels(), run.meter());
            if self.turns == 0 && search.incumbent.is_none() {
                Improver::repair(search, problem.best_levels(), &self.relaxation.best);
            }
            self.relaxation.improve(problem, &everything, 30 << self.turns, &mut meter);
            run.count(Technique::FirstOrder, 30 << self.turns);
            self.turns += 1;
            search.work += meter.work + 20 * problem.size() as Work;
            if meter.stopped {
                return;
            }
            let (weights, mut log) = (Weights::near(problem, &self.relaxation.best), run.log());
            log.weights(Effect::Refutes, problem, weights.nonzero());
            search.refute(Target::beyond(weights.weigh(problem, &everything).bound), log);
            let likeliest = problem.variable_ids().filter_map(|v| self.relaxation.likeliest(problem.levels_of(v)));
            let guide = Guide { weights: self.relaxation.best.clone(), levels: likeliest.collect() };
            Improver::repair(search, guide.levels.clone(), &guide.weights);
            self.improver = Some(Improver::new(search, guide));
        }
        if let Some(improver) = self.improver.as_mut().filter(|_| run.uses(Technique::Heuristics)) {
            improver.advance(search, budget);
        }
    }

    /// Goes on with the depth-first search.
    pub fn branch(&mut self, search: &mut Search<'a>, budget: Work) {
        let (problem, mut meter) = (search.problem, search.run.meter());
        let target = problem.fixed_target(&search.target());
        let mut domains = self.domains.take().unwrap_or_else(|| Domains::new(problem, problem.all_levels(), target));
        while meter.work < budget && !search.is_over() {
            search.run.count_nodes(1);
            meter.spend(30 * problem.size());
            let branch = self.examine(search, &mut domains, &mut meter);
            if meter.stopped {
                break;
            }
            if let Some((split, upper)) = branch {
                self.log.branch(problem, split, upper);
                self.untried.push((domains.mark(), split, !upper));
                domains.split(split, upper);
            } else if let Some((mark, split, upper)) = self.untried.pop() {
                domains.undo(mark);
                domains.split(split, upper);
            } else {
                search.refute(search.target(), self.log.take());
            }
        }
        search.work += meter.work;
        self.domains = Some(domains);
    }

    /// Refutes the node, or returns where to branch and whether the upper side is the likelier. Once `meter` has
    /// stopped, the result means nothing.
    fn examine(&mut self, search: &mut Search, domains: &mut Domains, meter: &mut Meter) -> Option<(LevelId, bool)> {
        let problem = search.problem;
        domains.settle(&mut self.log).ok()?;
        self.relaxation.improve(problem, &domains.allowed, 10, meter);
        let weights = Weights::near(problem, &self.relaxation.best);
        let weighed = weights.weigh(problem, &domains.allowed);
        let target = search.target();
        if weighed.bound.as_ref().is_some_and(|bound| !target.is_met_by(bound)) {
            self.log.weights(Effect::Refutes, problem, weights.nonzero());
            return None;
        }
        if let Some(bound) = &weighed.bound {
            self.log.weights(Effect::Drops, problem, weights.nonzero());
            for variable in problem.variable_ids() {
                domains.retain_near(variable, |level| target.is_met_by(&(bound - &weighed.losses[level])));
            }
        }

        let likeliest: Vec<_> =
            problem.variable_ids().filter_map(|v| self.relaxation.likeliest(domains.levels(v))).collect();
        let open = problem.variable_ids().filter(|&variable| domains.second_stretch(variable).is_some());
        let share = |variable: VarId| self.relaxation.shares[likeliest[variable]];
        let doubtful = open.min_by(|&a, &b| share(a).total_cmp(&share(b))).map(|variable| likeliest[variable]);
        let short = problem.check(Point::at(likeliest)).map(|solution| search.offer(solution)).err();
        let Some(level) = doubtful else {
            if problem.has_lines {
                self.settle_leaf(search, domains, meter);
            } else {
                self.log.row(Effect::Refutes, problem, short.unwrap_or(OBJECTIVE));
            }
            return None;
        };
        let stretch = problem.stretch_of(level);
        let is_lowest = domains.levels(problem.variable_of(level)).next().is_some_and(|low| stretch.contains(low));
        Some(if is_lowest { (stretch.end(), false) } else { (stretch.start(), true) })
    }

    /// Solves the lines of a node that allows one stretch of each variable.
    fn settle_leaf(&mut self, search: &mut Search, domains: &Domains, meter: &mut Meter) {
        let problem = search.problem;
        let levels: Vec<_> = problem.level_ids().filter(|&level| domains.allowed[level]).collect();
        let settlement = leaf::settle(problem, &levels, None, &search.remaining_query(), search.run, meter);
        if let Some(Settlement::Closed(found, weights)) = settlement {
            found.map(|solution| search.offer(solution));
            self.log.weights(Effect::Refutes, problem, weights);
        }
    }
}
