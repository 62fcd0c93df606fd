//! A quick bound and good solutions for problems that are too large and sparse for a tableau.
//!
//! Weights from a first-order method give the bound, and guide the local improvement that gives the solutions.

mod weights;

use crate::heuristics::{Guide, Improver};
use crate::problem::LevelId;
use crate::proof_log::Effect;
use crate::query::Work;
use crate::search::Search;
use crate::target::Target;
use crate::technique::Technique;
use weights::{Relaxation, Weights};

pub(crate) struct FirstOrder {
    relaxation: Relaxation,
    improver: Option<Improver>,
    turns: u32,
}

impl FirstOrder {
    pub fn new(search: &Search) -> Self {
        Self { relaxation: Relaxation::new(search.problem), improver: None, turns: 0 }
    }

    /// Works on the bound and on the best solution. `start` is a choice of levels that breaks few rows.
    pub fn tighten(&mut self, search: &mut Search, start: Option<&[LevelId]>, budget: Work) {
        /// After this many turns the weights have stopped moving.
        const TURNS: u32 = 5;
        let (problem, run) = (search.problem, search.run);
        if let Some(start) = start.filter(|_| self.turns == 0) {
            Improver::repair(search, start.to_vec(), &self.relaxation.best);
        }
        if self.turns < TURNS && !search.is_over() {
            let mut meter = run.meter();
            if self.turns == 0 && search.incumbent.is_none() {
                Improver::repair(search, problem.best_levels(), &self.relaxation.best);
            }
            self.relaxation.improve(problem, 30 << self.turns, &mut meter);
            run.count(Technique::FirstOrder, 30 << self.turns);
            self.turns += 1;
            search.work += meter.work + 20 * problem.size() as Work;
            if meter.stopped {
                return;
            }
            let (weights, mut log) = (Weights::near(problem, &self.relaxation.best), run.log());
            log.weights(Effect::Refutes, problem, weights.nonzero());
            search.refute(Target::beyond(weights.bound(problem)), log);
            let likeliest = problem.variable_ids().filter_map(|v| self.relaxation.likeliest(problem.levels_of(v)));
            let guide = Guide { weights: self.relaxation.best.clone(), levels: likeliest.collect() };
            Improver::repair(search, guide.levels.clone(), &guide.weights);
            self.improver = Some(Improver::new(search, guide));
        }
        if let Some(improver) = self.improver.as_mut().filter(|_| run.uses(Technique::Heuristics)) {
            improver.advance(search, budget);
        }
    }
}
