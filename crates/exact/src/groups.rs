//! Sparse problems, where few rows matter and those fall into groups that share no variable.
//!
//! Start with every variable at its best level. Take on only the rows that this breaks, split them into groups,
//! solve each group by itself, and repeat with the rows that then break. Leaving rows out can only raise the
//! optimum, so each round gives a bound, and the first that breaks no row gives the best solution.

use concessions_model::Rational;

use crate::problem::{LevelId, OBJECTIVE, Problem, RowId, VarId};
use crate::run::Work;
use crate::search::{Quest, Search, Solved};
use crate::strategy;

/// A group with fewer variables is too small to be worth taking apart, or to be widened.
pub(crate) const FEWEST_VARIABLES: usize = 40;

/// The work that a hard group is expected to need for each of its variables, at the least.
const LEAST_WORK_EACH: Work = 500_000;

/// For this many rounds, only the broken rows are taken on.
const PATIENT_ROUNDS: u32 = 12;

/// Disjoint sets of variables.
struct Sets {
    parents: Vec<VarId>,
    sizes: Vec<usize>,
}

impl Sets {
    fn new(count: usize) -> Self {
        Self { parents: (0..count).collect(), sizes: vec![1; count] }
    }

    fn root(&self, mut variable: VarId) -> VarId {
        while self.parents[variable] != variable {
            variable = self.parents[variable];
        }
        variable
    }

    /// Joins the variables of `row`.
    fn join(&mut self, problem: &Problem, row: RowId) {
        let mut variables = problem.strips_in(row).map(|strip| strip.variable());
        let Some(mut root) = variables.next().map(|first| self.root(first)) else { return };
        for variable in variables {
            let mut other = self.root(variable);
            if other != root {
                if self.sizes[other] > self.sizes[root] {
                    std::mem::swap(&mut root, &mut other);
                }
                self.parents[other] = root;
                self.sizes[root] += self.sizes[other];
            }
        }
    }
}

struct Group {
    variables: Vec<VarId>,
    /// The objective over the variables if no row mattered.
    top: Rational,
    /// Its solution, if it has one, is in the levels of the whole problem.
    solved: Option<Solved>,
    is_settled: bool,
}

/// What a turn of [`Groups::advance`] came to.
pub(crate) enum Turn {
    /// The search is over, or some group needs more work.
    Paused,
    /// One group has grown to the whole problem, so this method has nothing to offer.
    Whole,
}

pub(crate) struct Groups {
    /// The best levels for the rows taken on, as far as they are known.
    pub levels: Vec<LevelId>,
    groups: Vec<Group>,
    sets: Sets,
    /// The sets that all rows together make. Found once a group is large.
    components: Option<Sets>,
    taken: Vec<bool>,
    rounds: u32,
}

impl Groups {
    pub fn new(problem: &Problem) -> Self {
        Self {
            levels: problem.variable_ids().map(|variable| problem.best_level(variable)).collect(),
            groups: Vec::new(),
            sets: Sets::new(problem.variables.len()),
            components: None,
            taken: vec![false; problem.rows.len()],
            rounds: 0,
        }
    }

    /// Runs rounds until `budget` is spent, or some group cannot be settled within it.
    pub fn advance(&mut self, search: &mut Search, budget: Work) -> Turn {
        let (problem, top) = (search.problem, search.problem.unconstrained_best());
        let end = search.work.saturating_add(budget);
        while search.work < end && !search.is_over() {
            if self.groups.iter().all(|group| group.is_settled) {
                let totals = problem.totals(&self.levels);
                search.work += 4 * problem.strips.len() as Work;
                let is_broken = |&row: &RowId| problem.is_broken(row, totals[row], &self.levels);
                let broken: Vec<_> = problem.constraints().filter(is_broken).collect();
                if broken.is_empty() {
                    search.offer(problem.check(self.levels.clone()).expect("no row is broken"));
                    break;
                }
                // Along a chain each round would break just the next row, so later rounds reach ever further.
                let late = self.rounds.checked_sub(search.run.techniques.threshold(PATIENT_ROUNDS));
                self.rounds += 1;
                self.take_on(search, &around(problem, broken, late.map_or(0, |late| 1 << late.min(30))));
                if self.groups.iter().any(|group| group.variables.len() == problem.variables.len()) {
                    return Turn::Whole;
                }
            }
            self.solve_groups(search, &(&top - search.target()), budget);
            self.prove(search, &top);
            if !self.groups.iter().all(|group| group.is_settled) {
                break;
            }
        }
        Turn::Paused
    }

    /// Adds rows, and replaces the groups that they touch.
    fn take_on(&mut self, search: &Search, rows: &[RowId]) {
        let problem = search.problem;
        rows.iter().for_each(|&row| self.take(problem, row));
        let first = |row: RowId| problem.strips_in(row).next().map(|strip| strip.variable());
        let mut changed: Vec<_> = rows.iter().filter_map(|&row| first(row)).collect();

        // A group that is most of its component would soon need the rest, and be solved over and over.
        let size = |sets: &Sets, variable: VarId| sets.sizes[sets.root(variable)];
        let least = search.run.techniques.threshold(FEWEST_VARIABLES);
        let large: Vec<_> = changed.iter().copied().filter(|&variable| size(&self.sets, variable) >= least).collect();
        if !large.is_empty() {
            let components = self.components.take().unwrap_or_else(|| {
                let mut components = Sets::new(problem.variables.len());
                problem.constraints().for_each(|row| components.join(problem, row));
                components
            });
            let mut whole = vec![false; problem.variables.len()];
            for variable in large {
                whole[components.root(variable)] |= 3 * size(&self.sets, variable) > 2 * size(&components, variable);
            }
            let rows = problem.constraints().filter(|&row| first(row).is_some_and(|v| whole[components.root(v)]));
            rows.for_each(|row| self.take(problem, row));
            self.components = Some(components);
        }

        changed.iter_mut().for_each(|variable| *variable = self.sets.root(*variable));
        changed.sort_unstable();
        changed.dedup();
        self.groups.retain(|group| changed.binary_search(&self.sets.root(group.variables[0])).is_err());
        let mut members = vec![Vec::new(); changed.len()];
        for variable in problem.variable_ids() {
            if let Ok(index) = changed.binary_search(&self.sets.root(variable)) {
                members[index].push(variable);
            }
        }
        self.groups.extend(members.into_iter().map(|variables| {
            let top = variables.iter().map(|&variable| problem.worth(problem.best_level(variable))).sum();
            Group { variables, top, solved: None, is_settled: false }
        }));
    }

    fn take(&mut self, problem: &Problem, row: RowId) {
        if !std::mem::replace(&mut self.taken[row], true) {
            self.sets.join(problem, row);
        }
    }

    /// `room` is the most that the objective may lose in all.
    fn solve_groups(&mut self, search: &mut Search, room: &Rational, budget: Work) {
        let (problem, run) = (search.problem, search.run);
        let mut open: Vec<_> = self.groups.iter_mut().filter(|group| !group.is_settled).collect();
        let size: usize = open.iter().map(|group| group.variables.len()).sum();
        let solve = |group: &mut &mut Group| {
            // A large group would only waste a small budget.
            let is_affordable = group.variables.len() as Work * run.techniques.threshold(LEAST_WORK_EACH) <= budget;
            if is_affordable && !run.options.stop.is_due() {
                group.solve(search, room, budget);
            }
        };
        // Starting the threads takes as long as a few small groups.
        if size < run.techniques.threshold(200) {
            open.iter_mut().for_each(solve)
        } else {
            run.each(&mut open, solve)
        }
        for solved in open.iter_mut().filter_map(|group| group.solved.as_mut()) {
            search.work += std::mem::take(&mut solved.work);
            let levels = solved.best.iter().flat_map(|best| &best.levels);
            levels.for_each(|&level| self.levels[problem.variable_of(level)] = level);
        }
    }

    fn prove(&self, search: &mut Search, top: &Rational) {
        let (problem, mut tape, mut bound) = (search.problem, search.run.tape(), top.clone());
        for (group, solved) in self.groups.iter().filter_map(|group| Some((group, group.solved.as_ref()?))) {
            bound -= &group.top - &solved.bound;
            let bases = || group.variables.iter().map(|&variable| &problem.variables[variable].base).sum::<Rational>();
            tape.group(problem, || bases() + &solved.bound, &group.variables);
            tape.append(&solved.tape);
        }
        tape.sum();
        search.prove_at_most(&bound, tape);
    }
}

/// `rows`, and those that at most `hops` shared variables lead to.
fn around(problem: &Problem, mut rows: Vec<RowId>, hops: usize) -> Vec<RowId> {
    let (mut has_row, mut has_variable) = (vec![false; problem.rows.len()], vec![false; problem.variables.len()]);
    rows.iter().chain([&OBJECTIVE]).for_each(|&row| has_row[row] = true);
    let mut frontier = 0..rows.len();
    for _ in 0..hops.min(problem.rows.len()) {
        for index in frontier.clone() {
            let variables = problem.strips_in(rows[index]).map(|strip| strip.variable());
            for variable in variables.filter(|&variable| !std::mem::replace(&mut has_variable[variable], true)) {
                let linked = problem.strips_of(variable).iter().map(|strip| strip.row());
                rows.extend(linked.filter(|&row| !std::mem::replace(&mut has_row[row], true)));
            }
        }
        frontier = frontier.end..rows.len();
    }
    rows
}

impl Group {
    /// Solves the group with every row that depends on its variables alone.
    fn solve(&mut self, search: &Search, room: &Rational, budget: Work) {
        let problem = search.problem;
        let mut rows: Vec<_> = self.variables.iter().flat_map(|&v| problem.strips_of(v)).map(|s| s.row()).collect();
        rows.sort_unstable();
        let inside = rows.chunk_by(|a, b| a == b).filter(|run| run.len() == problem.strips_in(run[0]).len());
        let inside = inside.map(|run| run[0]).filter(|&row| row != OBJECTIVE);
        let rows = inside.map(|row| (row, problem.rows[row].constant.clone()));
        let rows: Vec<_> = std::iter::once((OBJECTIVE, Rational::ZERO)).chain(rows).collect();
        let part = problem.extract(&self.variables, |_| true, &rows);

        let quest = Quest { budget, is_group: true, ..Quest::maximise(&self.top - room) };
        let mut solved = strategy::solve(&part.problem, vec![true; part.problem.levels.len()], &quest, search.run);
        self.is_settled = solved.bound < quest.floor || solved.best.as_ref().is_some_and(|b| b.value == solved.bound);
        solved.best.iter_mut().for_each(|best| best.levels = part.lift(best).collect());
        self.solved = Some(solved);
    }
}
