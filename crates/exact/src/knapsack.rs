//! Problems with two rows that matter, such as two agents (Theorem 6), by dynamic programming.
//!
//! A state is a pair of totals, and is dropped if another is at least as good in both. The search starts from
//! the levels that are best along the direction where the relaxation is tight, and frees variables in the order
//! in which their best level changes as that direction turns. The directions that no variable still to come
//! can improve on then bound every state, and few survive. This is Pisinger's expanding core, for variables with
//! any number of levels and for any region of the form "both totals, and a mix of them, are high enough".

use std::cmp::Ordering;

use concessions_model::Rational;

use crate::problem::{LevelId, OBJECTIVE, Problem, RowId, VarId};
use crate::search::Search;

/// With fewer variables, branching is as quick.
const FEWEST_VARIABLES: usize = 24;
/// With more states, the search gives up and leaves the problem to branching.
const MOST_STATES: usize = 1 << 22;

type Pair = [i64; 2];

fn dot(direction: Pair, point: Pair) -> i128 {
    i128::from(direction[0]) * i128::from(point[0]) + i128::from(direction[1]) * i128::from(point[1])
}

/// Orders directions in the positive quadrant from the first axis to the second.
fn turn(a: Pair, b: Pair) -> Ordering {
    (i128::from(a[1]) * i128::from(b[0])).cmp(&(i128::from(a[0]) * i128::from(b[1])))
}

/// The problem in two dimensions.
struct Plane {
    rows: [RowId; 2],
    /// What each level adds.
    points: Vec<Pair>,
    /// The least total of each row. The objective's, if it is one of the rows, follows from the target.
    least: Pair,
    /// The objective as `(mix · totals) * unit` plus its constant, or 0 if any solution will do.
    mix: Pair,
    unit: Rational,
}

/// Settles the search if the problem is of this kind and its states stay few enough.
pub(crate) fn solve(search: &mut Search) {
    let problem = search.problem;
    if problem.variables.len() < search.run.techniques.threshold(FEWEST_VARIABLES) {
        return;
    }
    let Some(plane) = Plane::new(search) else { return };
    let mut levels = plane.tight_levels(problem);
    let mut totals = [0, 0];
    levels.iter().for_each(|&level| totals = [0, 1].map(|axis| totals[axis] + plane.points[level][axis]));

    // For each way of turning, the variables in the order in which their best level changes.
    let mut queues = [0, 1].map(|axis| {
        let changes = problem.variable_ids().filter_map(|v| Some((plane.next_change(problem, levels[v], axis)?.0, v)));
        let mut queue: Vec<(Pair, VarId)> = changes.collect();
        queue.sort_by(|a, b| if axis == 0 { turn(a.0, b.0) } else { turn(b.0, a.0) });
        queue
    });
    let (mut states, mut is_free) = (States::new(totals), vec![false; levels.len()]);
    let (mut meter, mut best) = (search.run.meter(), None);
    let mut target = plane.fixed_target(problem, &search.target());
    for step in 0.. {
        if let Some(state) = states.best(&plane).filter(|state| dot(plane.mix, state.totals) >= target) {
            let sum = dot(plane.mix, state.totals);
            let value = Rational::from(sum) * &plane.unit + &problem.rows[OBJECTIVE].constant;
            target = plane.fixed_target(problem, &search.quest.target_after(&value, &search.lattice)).max(sum + 1);
            best = Some(states.changes(state));
            if search.quest.decision {
                break;
            }
        }
        let directions = [0, 1].map(|axis| {
            while queues[axis].pop_if(|(_, variable)| is_free[*variable]).is_some() {}
            queues[axis].last().map_or([1 - axis as i64, axis as i64], |&(direction, _)| direction)
        });
        let needs = directions.map(|direction| (direction, plane.support(direction, target)));
        states.retain(|totals| needs.iter().all(|&(direction, need)| dot(direction, totals) >= need));
        let next = queues[step % 2].last().or(queues[1 - step % 2].last()).filter(|_| !states.all.is_empty());
        let Some(&(_, variable)) = next else { break };
        is_free[variable] = true;
        let base = plane.points[levels[variable]];
        let others = problem.levels_of(variable).filter(|&level| level != levels[variable]);
        let work = states.expand(others.map(|l| (l, [0, 1].map(|axis| plane.points[l][axis] - base[axis]))));
        if meter.spend(work) || states.all.len() > MOST_STATES || search.work + meter.work > search.quest.budget {
            states.gave_up = true;
            break;
        }
    }
    search.work += meter.work;
    if let Some(changes) = best {
        changes.into_iter().for_each(|level| levels[problem.variable_of(level)] = level);
        search.offer(problem.check(levels).expect("the rows are exact"));
    }
    if !states.gave_up && !search.is_settled() {
        search.prove_below(&search.target(), search.run.tape());
    }
}

impl Plane {
    fn new(search: &Search) -> Option<Self> {
        let problem = search.problem;
        let rows = match problem.rows.len() {
            2 => [1, OBJECTIVE],
            3 => [1, 2],
            _ => return None,
        };
        if rows.iter().any(|&row| problem.rows[row].rounded) {
            return None;
        }
        let mut points = vec![[0, 0]; problem.levels.len()];
        for (axis, strip) in [0, 1].into_iter().flat_map(|axis| problem.strips_in(rows[axis]).map(move |s| (axis, s))) {
            let cells = points[problem.levels_of(strip.variable())].iter_mut();
            cells.zip(problem.entries(strip)).for_each(|(point, &entry)| point[axis] = entry);
        }
        let least = rows.map(|row| -problem.rows[row].fixed_constant);
        let mut plane = Self { rows, points, least, mix: [0, 1], unit: problem.rows[OBJECTIVE].unit.clone() };
        if rows[1] == OBJECTIVE {
            plane.least[1] = -(1 << 60);
        } else if search.quest.decision && problem.unconstrained_worst() >= search.quest.floor {
            plane.mix = [0, 0];
        } else {
            (plane.mix, plane.unit) = plane.objective_as_mix(problem)?;
        }
        Some(plane)
    }

    /// Finds weights at or above 0 that make the objective out of the two rows, if there are any.
    fn objective_as_mix(&self, problem: &Problem) -> Option<(Pair, Rational)> {
        let cross = |a: Pair, b: Pair| dot([a[0], -a[1]], [b[1], b[0]]);
        let first = self.points.iter().position(|&point| point != [0, 0])?;
        let second = self.points.iter().position(|&point| cross(self.points[first], point) != 0)?;
        let ([a, b], [c, d]) = (self.points[first].map(Rational::from), self.points[second].map(Rational::from));
        let (u, v, determinant) = (problem.worth(first), problem.worth(second), &a * &d - &b * &c);
        let weights = [(&u * d - &v * b) / &determinant, (v * a - u * c) / determinant];
        let unit = Some(weights[0].gcd(&weights[1])).filter(Rational::is_positive)?;
        let mix = [(&weights[0] / &unit).to_i64()?, (&weights[1] / &unit).to_i64()?];
        let fits = |level: LevelId| Rational::from(dot(mix, self.points[level])) * &unit == problem.worth(level);
        (mix.iter().all(|weight| (0..1 << 60).contains(weight)) && (0..self.points.len()).all(fits))
            .then_some((mix, unit))
    }

    /// What `mix · totals` must reach.
    fn fixed_target(&self, problem: &Problem, target: &Rational) -> i128 {
        const FAR: i128 = 1 << 124;
        let sum = ((target - &problem.rows[OBJECTIVE].constant) / &self.unit).ceil();
        let sum = i128::try_from(sum.numerator()).unwrap_or(i128::from(sum.signum()) * FAR).clamp(-FAR, FAR);
        if self.mix == [0, 0] { 0 } else { sum }
    }

    /// The least value along `direction` of any totals that are a solution and reach `target`.
    fn support(&self, direction: Pair, target: i128) -> i128 {
        let missing = (target - dot(self.mix, self.least)).max(0);
        let by_axis = [0, 1]
            .into_iter()
            .filter(|&axis| self.mix[axis] > 0)
            .map(|axis| (missing / i128::from(self.mix[axis])).min(1 << 62) * i128::from(direction[axis]));
        dot(direction, self.least) + by_axis.min().unwrap_or(0)
    }

    /// Turning towards `axis` from where `level` is best: the direction at which another level takes over.
    fn next_change(&self, problem: &Problem, level: LevelId, axis: usize) -> Option<(Pair, LevelId)> {
        let here = self.points[level];
        let better = problem.levels_of(problem.variable_of(level)).filter(|&l| self.points[l][axis] > here[axis]);
        let ties = better.map(|l| ([(self.points[l][1] - here[1]).abs(), (self.points[l][0] - here[0]).abs()], l));
        ties.min_by(|a, b| if axis == 0 { turn(b.0, a.0) } else { turn(a.0, b.0) })
    }

    /// Levels that are all best along one direction, turned from the objective until the short row is met.
    fn tight_levels(&self, problem: &Problem) -> Vec<LevelId> {
        let start = if self.mix == [0, 0] { [0, 1] } else { self.mix };
        let key = |&level: &LevelId| (dot(start, self.points[level]), self.points[level]);
        let mut levels: Vec<_> = problem.variable_ids().filter_map(|v| problem.levels_of(v).max_by_key(key)).collect();
        let total = |axis: usize| levels.iter().map(|&level| self.points[level][axis]).sum::<i64>();
        let axis = usize::from(total(0) >= self.least[0] && self.rows[1] != OBJECTIVE);
        let mut missing = self.least[axis] - total(axis);
        let walk = |&level: &LevelId| {
            let next = move |level| self.next_change(problem, level, axis);
            std::iter::successors(next(level), move |&(_, level)| next(level))
        };
        let mut changes: Vec<_> = levels.iter().flat_map(walk).collect();
        changes.sort_by(|a, b| if axis == 0 { turn(b.0, a.0) } else { turn(a.0, b.0) });
        for (_, level) in changes {
            if missing <= 0 {
                break;
            }
            let old = std::mem::replace(&mut levels[problem.variable_of(level)], level);
            missing -= self.points[level][axis] - self.points[old][axis];
        }
        levels
    }
}

#[derive(Clone, Copy)]
struct State {
    totals: Pair,
    /// The last change on the way here, in `States::history`.
    last: u32,
    /// A level that was changed to after `last` and is not yet in the history, or `NONE`.
    change: u32,
}

const NONE: u32 = u32::MAX;

struct States {
    /// The first total strictly falls and the second strictly rises.
    all: Vec<State>,
    /// Each change of level, with the one before it.
    history: Vec<(u32, u32)>,
    /// The history's length at which it is next cleared of what no state uses.
    sweep_at: usize,
    spare: [Vec<State>; 2],
    gave_up: bool,
}

impl States {
    fn new(totals: Pair) -> Self {
        let all = vec![State { totals, last: NONE, change: NONE }];
        Self { all, history: Vec::new(), sweep_at: 64, spare: Default::default(), gave_up: false }
    }

    /// The best state that is a solution as it stands.
    fn best(&self, plane: &Plane) -> Option<&State> {
        let enough = &self.all[..self.all.partition_point(|state| state.totals[0] >= plane.least[0])];
        let solutions = &enough[enough.partition_point(|state| state.totals[1] < plane.least[1])..];
        if plane.mix[0] == 0 { solutions.last() } else { solutions.iter().max_by_key(|s| dot(plane.mix, s.totals)) }
    }

    fn changes(&self, state: &State) -> Vec<LevelId> {
        let step = |index: u32| self.history.get(index as usize).copied();
        let steps = std::iter::successors(Some((state.change, state.last)), |&(_, before)| step(before));
        steps.filter(|&(level, _)| level != NONE).map(|(level, _)| level as LevelId).collect()
    }

    /// Keeps the states that pass `test`, and enters their changes in the history.
    fn retain(&mut self, test: impl Fn(Pair) -> bool) {
        self.all.retain_mut(|state| {
            let keep = test(state.totals);
            if keep && state.change != NONE {
                self.history.push((std::mem::replace(&mut state.change, NONE), state.last));
                state.last = self.history.len() as u32 - 1;
            }
            keep
        });
        if self.history.len() >= self.sweep_at {
            self.sweep();
            self.sweep_at = 3 * self.history.len() + 64;
        }
    }

    fn sweep(&mut self) {
        let mut places = vec![NONE; self.history.len()];
        let mark = |places: &mut [u32], index: u32| places.get_mut(index as usize).map(|place| *place = 0);
        self.all.iter().for_each(|state| _ = mark(&mut places, state.last));
        for index in (0..places.len()).rev() {
            if places[index] != NONE {
                mark(&mut places, self.history[index].1);
            }
        }
        let (mut kept, moved) = (0, |places: &[u32], index: u32| places.get(index as usize).copied().unwrap_or(NONE));
        for index in 0..places.len() {
            if places[index] != NONE {
                self.history[kept] = (self.history[index].0, moved(&places, self.history[index].1));
                (places[index], kept) = (kept as u32, kept + 1);
            }
        }
        self.history.truncate(kept);
        self.all.iter_mut().for_each(|state| state.last = moved(&places, state.last));
    }

    /// Adds each state with each change, keeps the undominated ones, and returns the work done.
    fn expand(&mut self, changes: impl Iterator<Item = (LevelId, Pair)>) -> usize {
        let ([mut sofar, mut merged], mut work) = (std::mem::take(&mut self.spare), 50);
        let mut first = true;
        for (level, shift) in changes {
            let change = |state: &State| State {
                totals: [state.totals[0] + shift[0], state.totals[1] + shift[1]],
                last: state.last,
                change: level as u32,
            };
            let (old, new) = (if std::mem::take(&mut first) { &self.all } else { &sofar }, &self.all);
            let (mut i, mut j, mut highest) = (0, 0, i64::MIN);
            merged.clear();
            while i < old.len() || j < new.len() {
                let takes_old = j == new.len() || i < old.len() && old[i].totals >= change(&new[j]).totals;
                let state = if takes_old { old[i] } else { change(&new[j]) };
                (i, j) = (i + usize::from(takes_old), j + usize::from(!takes_old));
                if state.totals[1] > highest {
                    highest = state.totals[1];
                    merged.push(state);
                }
            }
            work += 8 * (i + j);
            std::mem::swap(&mut sofar, &mut merged);
            if sofar.len() > MOST_STATES {
                break;
            }
        }
        if !first {
            std::mem::swap(&mut self.all, &mut sofar);
        }
        self.spare = [sofar, merged];
        work
    }
}
