//! Good solutions long before a proof: repair the rounded relaxation, then solve neighbourhoods of the best
//! solution exactly, with every variable outside held where it is.

mod neighbourhood;
mod repair;

use concessions_base::Random;
use concessions_model::{Rational, Total};
use foldhash::HashMap;

use crate::leaf;
use crate::problem::{Beyond, LevelId, OBJECTIVE, Part, Point, Problem, RowId, Solution, VarId};
use crate::query::{Query, Work};
use crate::run::Run;
use crate::search::Search;
use crate::target::Target;
use crate::technique::Technique;
pub(crate) use neighbourhood::Guide;
use neighbourhood::Neighbourhoods;

pub(crate) struct Improver {
    neighbourhoods: Neighbourhoods,
    random: Random,
    /// How many variables a neighbourhood frees. It follows what can be solved within the budget.
    size: f64,
    /// The work allowed for one neighbourhood. It grows when they stop paying.
    effort: f64,
}

/// Levels near `levels` that satisfy every row of `problem`, if they can be found quickly. The work is the search's.
pub(crate) fn satisfy(problem: &Problem, levels: Vec<LevelId>, search: &mut Search) -> Option<Vec<LevelId>> {
    let mut weights = vec![0.0; problem.rows.len()];
    weights[OBJECTIVE] = 1.0;
    let mut meter = search.run.meter();
    let found = repair::repair(problem, levels, &weights, &mut Random(search.work), &mut meter);
    search.work += meter.work + 20 * problem.size() as Work;
    found.map(|solution| solution.point.levels)
}

/// One neighbourhood, and what came of it.
struct Attempt {
    random: Random,
    /// The neighbourhood, and a better point of it.
    found: Option<(Part, Point)>,
    was_settled: bool,
    work: Work,
}

impl Improver {
    pub fn new(search: &Search, guide: Guide) -> Self {
        let (neighbourhoods, size) = (Neighbourhoods::new(search.problem, guide), search.run.threshold(20.0));
        Self { neighbourhoods, random: Random(search.work), size, effort: 1e6 }
    }

    /// Offers the search a solution at levels near `levels`, if one can be found quickly, and returns those.
    pub fn round(search: &mut Search, levels: Vec<LevelId>, weights: &[f64]) -> Option<Vec<LevelId>> {
        if !search.run.uses(Technique::Heuristics) {
            return None;
        }
        let mut meter = search.run.meter();
        let found = repair::repair(search.problem, levels, weights, &mut Random(search.work), &mut meter);
        search.work += meter.work;
        let levels = found.as_ref()?.point.levels.clone();
        search.offer(found?);
        Some(levels)
    }

    /// As `round`, and then solves for the lines, which may also make up for the rounding by themselves.
    pub fn repair(search: &mut Search, levels: Vec<LevelId>, weights: &[f64]) {
        let rounded = Self::round(search, levels.clone(), weights);
        if search.problem.has_lines && search.run.uses(Technique::Heuristics) {
            rounded.into_iter().chain([levels]).for_each(|levels| leaf::complete(search, &levels));
        }
    }

    /// Spends about `budget` on neighbourhoods.
    pub fn advance(&mut self, search: &mut Search, budget: Work) {
        let (problem, end) = (search.problem, search.work.saturating_add(budget));
        if search.incumbent.is_none() && !search.is_over() {
            let Guide { weights, levels } = &self.neighbourhoods.guide;
            Self::repair(search, levels.clone(), weights);
        }
        let Some(mut best) = search.incumbent.clone() else { return };
        best.beyond = Beyond::Nothing;
        if search.is_over() {
            return;
        }
        let mut totals = problem.exact_totals(&best.point);
        let inner = search.run.for_neighbourhoods();
        while search.work < end && !search.is_over() {
            // Neighbourhoods that overlap spoil each other, so a batch covers only part of the problem.
            let batch = if problem.is_sparse() { problem.variables.len() / (8 * self.size as usize) } else { 0 };
            let attempt = |_| Attempt { random: Random(self.random.word()), found: None, was_settled: false, work: 0 };
            let mut attempts: Vec<_> = (0..batch.clamp(4, 256)).map(attempt).collect();
            search.run.each(&mut attempts, |attempt| self.attempt(problem, &best, &totals, &inner, attempt));
            let mut gained = false;
            for attempt in &attempts {
                search.work += attempt.work;
                if let Some((part, point)) = &attempt.found {
                    gained |= apply(problem, part, point, &mut best.point, &mut totals);
                }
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
        if run.is_stopped() {
            return;
        }
        let variables = self.neighbourhoods.pick(problem, &best.point.levels, self.size as usize, &mut attempt.random);
        let ours = parts_of_rows(problem, &variables, &best.point);
        let rows = ours.iter().map(|(row, ours)| (*row, &totals[*row] - ours));
        let strips: usize = variables.iter().map(|&variable| problem.strips_of(variable).len()).sum();
        let part = problem.extract(
            &variables,
            |level| self.neighbourhoods.allows(problem, &best.point.levels, level),
            &rows.collect::<Vec<_>>(),
        );
        let query = Query { budget: self.effort as Work, ..Query::maximise(Target::above(best.value.clone())) };
        let solved = run.solve(&part.problem, &query);
        attempt.was_settled = solved.work < query.budget;
        attempt.work = solved.work + 60 * strips as Work + 20_000;
        attempt.found = solved.incumbent.filter(|found| found.value > best.value).map(|found| (part, found.point));
    }
}

/// What `variables` add at `point` to each row that they touch, in order.
fn parts_of_rows(problem: &Problem, variables: &[VarId], point: &Point) -> Vec<(RowId, Rational)> {
    let mut totals = HashMap::<RowId, Total>::default();
    for strip in variables.iter().flat_map(|&variable| problem.strips_of(variable)) {
        problem.add_at(strip, point, totals.entry(strip.row).or_default());
    }
    let mut parts: Vec<_> = totals.into_iter().map(|(row, total)| (row, total.value())).collect();
    parts.sort_unstable_by_key(|&(row, _)| row);
    parts
}

/// Moves `point` to `found`, a point of `part`, if that gains and breaks no row. Says whether it did.
fn apply(problem: &Problem, part: &Part, found: &Point, point: &mut Point, totals: &mut [Rational]) -> bool {
    let variables: Vec<VarId> = found.levels.iter().map(|&level| problem.variable_of(part.origins[level])).collect();
    let olds: Vec<_> = variables.iter().map(|&v| (point.levels[v], point.shares[v].clone())).collect();
    let before = parts_of_rows(problem, &variables, point);
    part.lift(problem, found, point);
    let after = parts_of_rows(problem, &variables, point);
    let changes: Vec<_> =
        after.into_iter().zip(before).map(|((row, after), (_, before))| (row, after - before)).collect();

    let value = totals[OBJECTIVE].clone();
    changes.iter().for_each(|(row, change)| totals[*row] += change);
    let holds = changes.iter().all(|&(row, _)| row == OBJECTIVE || !totals[row].is_negative());
    let gains = holds && totals[OBJECTIVE] > value;
    if !gains {
        changes.iter().for_each(|(row, change)| totals[*row] -= change);
        variables.iter().zip(olds).for_each(|(&variable, old)| point.set(variable, old));
    }
    gains
}
