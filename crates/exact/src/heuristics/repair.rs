//! From any choice of levels to a solution, by local search with rising penalties.
//!
//! Each broken row in turn makes the move that helps it and is best for the objective less the penalties. If no
//! move gains, the row's penalty rises. Floats choose the moves; the result is checked exactly.

use std::collections::VecDeque;

use concessions_base::Random;

use crate::problem::{LevelId, OBJECTIVE, Point, Problem, RowId, Solution, Strip, VarId};
use crate::query::Work;
use crate::run::Meter;

/// A row with more variables looks at only this many in one turn.
const SAMPLE: usize = 64;

struct Repair<'a> {
    problem: &'a Problem,
    point: Point,
    totals: Vec<i64>,
    /// What a unit of shortfall in each row costs, in units of the objective.
    penalties: Vec<f64>,
    gains: Vec<f64>,
}

/// `weights` are the rows' weights in a relaxation, for their fixed-point entries.
pub(super) fn repair(
    problem: &Problem,
    levels: Vec<LevelId>,
    weights: &[f64],
    random: &mut Random,
    meter: &mut Meter,
) -> Option<Solution> {
    let spread = |row: RowId| {
        let last = problem.strips_in(row).map(|strip| problem.entries(strip).last().map_or(0.0, |&e| e.abs() as f64));
        last.sum::<f64>().max(1.0) / problem.strips_in(row).len().max(1) as f64
    };
    let faint = 0.02 * spread(OBJECTIVE);
    let penalty = |row: RowId| (weights[row] / weights[OBJECTIVE]).max(faint / spread(row));
    let penalties = problem.row_ids().map(penalty).collect();
    let mut state =
        Repair { problem, totals: problem.totals(&levels), point: Point::at(levels), penalties, gains: Vec::new() };
    let mut is_queued: Vec<_> = problem.row_ids().map(|row| row != OBJECTIVE && state.is_broken(row)).collect();
    let mut queue: VecDeque<_> = problem.constraints().filter(|&row| is_queued[row]).collect();
    let limit = meter.work + 300 * problem.size() as Work;
    while let Some(row) = queue.pop_front() {
        is_queued[row] = state.is_broken(row);
        if !is_queued[row] {
            continue;
        }
        queue.push_back(row);
        let (mut best, mut work) = (None, 20);
        for strip in problem.some_strips_in(row, SAMPLE, random) {
            let variable = strip.variable;
            let helps = |level: LevelId| problem.compare(strip, level, state.point.levels[variable]).is_gt();
            if problem.levels_of(variable).any(helps) {
                work += state.score(variable);
                let moves = problem.levels_of(variable).zip(&state.gains);
                let moves =
                    moves.filter(|&(level, _)| problem.compare(strip, level, state.point.levels[variable]).is_gt());
                best = moves.fold(
                    best,
                    |best, (l, &gain)| if gain > best.map_or(0.0, |(_, g)| g) { Some((l, gain)) } else { best },
                );
            }
        }
        if let Some((level, _)) = best {
            state.change(level);
            for row in problem.strips_of(problem.variable_of(level))[1..].iter().map(|strip| strip.row) {
                if !is_queued[row] && state.is_broken(row) {
                    is_queued[row] = true;
                    queue.push_back(row);
                }
            }
        } else {
            state.penalties[row] = (state.penalties[row] * 1.5).min(1e100);
        }
        if meter.spend(work) || meter.work > limit {
            return None;
        }
    }
    state.polish(meter);
    problem.check(state.point).ok()
}

impl Repair<'_> {
    fn is_broken(&self, row: RowId) -> bool {
        self.problem.is_broken(row, self.totals[row], &self.point)
    }

    /// Sets `gains` for moving `variable` to each of its levels, and returns the work done.
    fn score(&mut self, variable: VarId) -> usize {
        let (problem, level) = (self.problem, self.point.levels[variable]);
        let (objective, strips) = problem.strips_of(variable).split_first().expect("the objective has a strip");
        self.gains.clear();
        self.gains
            .extend(problem.entries(objective).iter().map(|entry| (entry - problem.entry(objective, level)) as f64));
        for strip in strips {
            let (total, penalty) = (self.totals[strip.row], self.penalties[strip.row]);
            let rest = total - problem.entry(strip, level);
            for (gain, entry) in self.gains.iter_mut().zip(problem.entries(strip)) {
                *gain += penalty * ((rest + entry).min(0) - total.min(0)) as f64;
            }
        }
        strips.len() * (self.gains.len() + 4)
    }

    fn change(&mut self, level: LevelId) {
        let variable = self.problem.variable_of(level);
        let old = std::mem::replace(&mut self.point.levels[variable], level);
        for strip in self.problem.strips_of(variable) {
            self.totals[strip.row] += self.problem.entry(strip, level) - self.problem.entry(strip, old);
        }
    }

    /// Makes every single move that gains and surely breaks nothing.
    fn polish(&mut self, meter: &mut Meter) {
        let problem = self.problem;
        for variable in problem.variable_ids() {
            let strips = problem.strips_of(variable);
            for level in problem.levels_of(variable) {
                let here = self.point.levels[variable];
                let fits = |strip: &Strip| {
                    let total = self.totals[strip.row] + problem.entry(strip, level) - problem.entry(strip, here);
                    !problem.is_doubtful(strip.row, total)
                };
                if problem.compare(&strips[0], level, here).is_gt() && strips[1..].iter().all(fits) {
                    self.change(level);
                }
            }
        }
        meter.spend(problem.size());
    }
}
