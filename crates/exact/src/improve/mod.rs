//! Good solutions long before a proof: repair the rounded relaxation, then solve neighbourhoods of the best
//! solution exactly, with every variable outside held where it is.

mod neighbourhood;
mod repair;

use concessions_model::Rational;

use crate::problem::{LevelId, OBJECTIVE, Problem, Solution};
use crate::random::Random;
use crate::run::{Run, Work};
use crate::search::{Quest, Search};
use crate::strategy;
use neighbourhood::Neighbourhoods;

/// What a relaxation suggests.
pub(crate) struct Guide {
    /// Each row's weight, for its fixed-point entries.
    pub weights: Vec<f64>,
    /// Each variable's level with the largest share.
    pub levels: Vec<LevelId>,
}

pub(crate) struct Improver {
    neighbourhoods: Neighbourhoods,
    random: Random,
    /// How many variables a neighbourhood frees. It follows what can be solved within the budget.
    size: f64,
    /// The work allowed for one neighbourhood. It grows when they stop paying.
    effort: f64,
}

/// One neighbourhood, and what came of it.
struct Attempt {
    random: Random,
    /// Better levels for its variables.
    found: Vec<LevelId>,
    was_settled: bool,
    work: Work,
}

impl Improver {
    pub fn new(search: &Search, guide: Guide) -> Self {
        let (neighbourhoods, size) =
            (Neighbourhoods::new(search.problem, guide), search.run.techniques.threshold(20.0));
        Self { neighbourhoods, random: Random(search.work), size, effort: 1e6 }
    }

    /// Offers the search a solution near `levels`, if one can be found quickly.
    pub fn repair(search: &mut Search, levels: Vec<LevelId>, weights: &[f64]) {
        if search.run.techniques.improvement {
            let mut meter = search.run.meter();
            let found = repair::repair(search.problem, levels, weights, &mut Random(search.work), &mut meter);
            found.map(|solution| search.offer(solution));
            search.work += meter.work;
        }
    }

    /// Spends about `budget` on neighbourhoods.
    pub fn advance(&mut self, search: &mut Search, budget: Work) {
        let (problem, end) = (search.problem, search.work.saturating_add(budget));
        if search.best.is_none() && !search.is_over() {
            let Guide { weights, levels } = &self.neighbourhoods.guide;
            Self::repair(search, levels.clone(), weights);
        }
        let Some(mut best) = search.best.clone() else { return };
        let mut totals: Vec<_> = (0..problem.rows.len()).map(|row| problem.exact_total(row, &best.levels)).collect();
        let inner = search.run.for_neighbourhoods();
        while search.work < end && !search.is_over() {
            // Neighbourhoods that overlap spoil each other, so a batch covers only part of the problem.
            let batch = if problem.is_sparse() { problem.variables.len() / (8 * self.size as usize) } else { 0 };
            let attempt =
                |_| Attempt { random: Random(self.random.next()), found: Vec::new(), was_settled: false, work: 0 };
            let mut attempts: Vec<_> = (0..batch.clamp(4, 256)).map(attempt).collect();
            search.run.each(&mut attempts, |attempt| self.attempt(problem, &best, &totals, &inner, attempt));
            let mut gained = false;
            for attempt in &attempts {
                search.work += attempt.work;
                gained |= apply(problem, &attempt.found, &mut best.levels, &mut totals);
            }
            let settled = attempts.iter().filter(|attempt| attempt.was_settled).count() as f64 / attempts.len() as f64;
            // Aims at neighbourhoods of which a little over half are settled.
            self.size = (self.size * (1.0 + 0.3 * (settled - 0.6))).clamp(2.0, problem.variables.len().max(2) as f64);
            if gained {
                best.value = totals[OBJECTIVE].clone();
                search.offer(best.clone());
            } else {
                self.effort *= 1.1;
            }
        }
    }

    fn attempt(&self, problem: &Problem, best: &Solution, totals: &[Rational], run: &Run, attempt: &mut Attempt) {
        if run.options.stop.is_due() {
            return;
        }
        let variables = self.neighbourhoods.pick(problem, &best.levels, self.size as usize, &mut attempt.random);
        let mut strips: Vec<_> = variables.iter().flat_map(|&variable| problem.strips_of(variable)).collect();
        strips.sort_by_key(|strip| strip.row());
        let rows = strips.chunk_by(|a, b| a.row() == b.row()).map(|strips| {
            let ours: Rational = strips.iter().map(|s| problem.exact(s, best.levels[s.variable()])).sum();
            (strips[0].row(), &totals[strips[0].row()] - ours)
        });
        let part = problem.extract(
            &variables,
            |level| self.neighbourhoods.allows(problem, &best.levels, level),
            &rows.collect::<Vec<_>>(),
        );
        let floor = part.problem.lattice().above(&best.value);
        let quest = Quest { budget: self.effort as Work, ..Quest::maximise(floor) };
        let solved = strategy::solve(&part.problem, vec![true; part.problem.levels.len()], &quest, run);
        attempt.was_settled = solved.work < quest.budget;
        attempt.work = solved.work + 60 * strips.len() as Work + 20_000;
        if let Some(better) = solved.best.filter(|found| found.value > best.value) {
            attempt.found = part.lift(&better).collect();
        }
    }
}

/// Moves to `changes` if that gains and breaks no row, and says whether it did.
fn apply(problem: &Problem, changes: &[LevelId], levels: &mut [LevelId], totals: &mut [Rational]) -> bool {
    let before = totals[OBJECTIVE].clone();
    let mut change = |level: LevelId, totals: &mut [Rational]| {
        let old = std::mem::replace(&mut levels[problem.variable_of(level)], level);
        for strip in problem.strips_of(problem.variable_of(level)).iter().filter(|_| old != level) {
            totals[strip.row()] += problem.exact(strip, level) - problem.exact(strip, old);
        }
        old
    };
    let olds: Vec<_> = changes.iter().map(|&level| change(level, totals)).collect();
    let mut strips = changes.iter().flat_map(|&level| &problem.strips_of(problem.variable_of(level))[1..]);
    let gains = totals[OBJECTIVE] > before && strips.all(|strip| !totals[strip.row()].is_negative());
    if !gains {
        olds.into_iter().for_each(|level| _ = change(level, totals));
    }
    gains
}
