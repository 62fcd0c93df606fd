//! Sparse problems, where few rows matter and those fall into groups that share no variable.
//!
//! Start with every variable at its best level. Take on only the rows that this breaks, split them into groups,
//! solve each group by itself, and repeat with the rows that then break. Leaving rows out can only raise the
//! optimum, so each round gives a bound, and the first that breaks no row gives the best solution.

use concessions_model::Rational;

use super::sets::Sets;
use super::{block, ties};
use crate::problem::{Beyond, Link, OBJECTIVE, Part, Point, Problem, RowId, VarId};
use crate::query::{Query, Solved, Work};
use crate::search::Search;
use crate::target::Target;
use crate::technique::Technique;

/// A group with fewer variables is too small to be worth taking apart, or to be widened.
pub(crate) const FEWEST_VARIABLES: usize = 40;

/// The work that a hard group is expected to need for each of its variables, at the least.
const LEAST_WORK_EACH: Work = 500_000;

/// A group with more variables than this for each row is loose: it is easy for its size, and likely to have ties.
const LOOSE: usize = 8;

/// For this many rounds, only the broken rows are taken on.
const PATIENT_ROUNDS: u32 = 12;

/// With fewer variables between them, groups are solved sooner than threads start.
const WORTH_THREADS: usize = 200;

struct Group {
    variables: Vec<VarId>,
    /// How many of the rows that were taken on are its own.
    rows: usize,
    /// The objective over the variables if no row mattered, unless that has no limit.
    top: Option<Rational>,
    solved: Option<Solved>,
    /// The block of the last search, until its solution has been taken over.
    block: Option<Part>,
    is_settled: bool,
}

/// What a turn of [`Groups::advance`] came to.
pub(crate) enum Turn {
    /// The search is over, or some group needs more work.
    Paused,
    /// One group has grown to the whole problem, or has no best solution, so this method has nothing to offer.
    Whole,
}

pub(crate) struct Groups {
    /// The best point for the rows taken on, as far as it is known.
    pub point: Point,
    groups: Vec<Group>,
    sets: Sets,
    /// The sets that all rows together make. Found once a group is large.
    components: Option<Sets>,
    taken: Vec<bool>,
    rounds: u32,
    /// Whether the ties of the present groups have been looked at.
    has_looked: bool,
}

impl Groups {
    pub fn new(search: &Search) -> Self {
        let problem = search.problem;
        let mut groups = Self {
            point: Point::at(problem.best_levels()),
            groups: Vec::new(),
            sets: Sets::new(problem),
            components: None,
            taken: vec![false; problem.rows.len()],
            rounds: 0,
            has_looked: false,
        };
        // A variable that is best at an open end or beyond all levels has nowhere to start.
        let has_no_best = |&variable: &VarId| {
            problem.variables[variable].has_lines
                && (problem.top(variable).is_none()
                    || problem.levels[groups.point.levels[variable]].link == Link::OpenLine)
        };
        let restless: Vec<_> = problem.variable_ids().filter(has_no_best).collect();
        if !restless.is_empty() {
            let rows = restless.iter().flat_map(|&variable| &problem.strips_of(variable)[1..]).map(|strip| strip.row);
            groups.take_on(search, &rows.collect::<Vec<_>>(), restless);
        }
        groups
    }

    /// Takes on every row, so that the groups are the problem's components. `false` if one of them is most of it.
    pub fn take_on_all(&mut self, search: &Search) -> bool {
        self.take_on(search, &search.problem.constraints().collect::<Vec<_>>(), Vec::new());
        let sizes = self.groups.iter().map(|group| group.variables.len());
        3 * sizes.clone().max().unwrap_or(0) <= 2 * sizes.sum::<usize>()
    }

    /// Runs rounds until `budget` is spent, or some group cannot be settled within it.
    pub fn advance(&mut self, search: &mut Search, budget: Work) -> Turn {
        let (problem, top) = (search.problem, search.problem.unconstrained_best());
        let end = search.work.saturating_add(budget);
        while !search.is_over() {
            if self.groups.iter().all(|group| group.is_settled) {
                search.work += 4 * problem.strips.len() as Work;
                let broken: Vec<_> = problem.broken_rows(&self.point).collect();
                if broken.is_empty() {
                    search.offer(problem.check(self.point.clone()).expect("no row is broken"));
                    break;
                }
                if self.look_among_ties(search) || search.work >= end {
                    break;
                }
                // Along a chain each round would break just the next row, so later rounds reach ever further.
                let late = self.rounds.checked_sub(search.run.threshold(PATIENT_ROUNDS));
                self.rounds += 1;
                self.take_on(search, &around(problem, broken, late.map_or(0, |late| 1 << late.min(30))), Vec::new());
            }
            if self.groups.iter().any(|group| group.variables.len() == problem.variables.len()) {
                return Turn::Whole;
            }
            self.solve_groups(search, top.as_ref(), budget);
            if self.groups.iter().any(Group::has_no_best) {
                return Turn::Whole;
            }
            self.prove(search);
            if !self.groups.iter().all(|group| group.is_settled) {
                break;
            }
        }
        Turn::Paused
    }

    /// Looks for another best point of the groups that breaks no row, and says whether the search is then over.
    fn look_among_ties(&mut self, search: &mut Search) -> bool {
        if std::mem::replace(&mut self.has_looked, true) {
            return false;
        }
        let (variables, rows) =
            self.groups.iter().fold((0, 0), |(v, r), group| (v + group.variables.len(), r + group.rows));
        if !search.run.uses(Technique::Ties) || variables <= search.run.threshold(LOOSE) * rows {
            return false;
        }
        let groups: Vec<_> = self.groups.iter().map(|group| &group.variables[..]).collect();
        ties::look_among(search, &self.point, &groups);
        search.is_over()
    }

    /// Adds rows, and replaces the groups that they touch. The variables of `changed` get groups too.
    fn take_on(&mut self, search: &Search, rows: &[RowId], mut changed: Vec<VarId>) {
        let problem = search.problem;
        self.has_looked = false;
        rows.iter().for_each(|&row| self.take(problem, row));
        let first = |row: RowId| problem.strips_in(row).next().map(|strip| strip.variable);
        changed.extend(rows.iter().filter_map(|&row| first(row)));

        // A group that is most of its component would soon need the rest, and be solved over and over.
        let least = search.run.threshold(FEWEST_VARIABLES);
        let large: Vec<_> = changed.iter().copied().filter(|&variable| self.sets.size(variable) >= least).collect();
        if !large.is_empty() {
            let components = self.components.take().unwrap_or_else(|| Sets::components(problem));
            let mut whole = vec![false; problem.variables.len()];
            for variable in large {
                whole[components.root(variable)] |= 3 * self.sets.size(variable) > 2 * components.size(variable);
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
        let mut row_counts = vec![0; changed.len()];
        for variable in problem.constraints().filter(|&row| self.taken[row]).filter_map(first) {
            if let Ok(index) = changed.binary_search(&self.sets.root(variable)) {
                row_counts[index] += 1;
            }
        }
        self.groups.extend(members.into_iter().zip(row_counts).map(|(variables, rows)| {
            let top = variables.iter().map(|&variable| problem.top(variable)).sum();
            Group { variables, rows, top, solved: None, block: None, is_settled: false }
        }));
    }

    fn take(&mut self, problem: &Problem, row: RowId) {
        if !std::mem::replace(&mut self.taken[row], true) {
            self.sets.join(problem, row);
        }
    }

    /// `top` is the problem's objective if no row mattered.
    fn solve_groups(&mut self, search: &mut Search, top: Option<&Rational>, budget: Work) {
        let (problem, run, target) = (search.problem, search.run, search.target());
        let mut open: Vec<_> = self.groups.iter_mut().filter(|group| !group.is_settled).collect();
        let size: usize = open.iter().map(|group| group.variables.len()).sum();
        let solve = |group: &mut &mut Group| {
            // A large group would only waste a small budget.
            let is_affordable =
                group.variables.len().min(LOOSE * group.rows) as Work * run.threshold(LEAST_WORK_EACH) <= budget;
            if is_affordable && !run.is_stopped() {
                let others = top.zip(group.top.as_ref()).map(|(top, ours)| top - ours);
                group.solve(search, others.map_or(Target::Any, |others| target.less(&others)), budget);
            }
        };
        if size < run.threshold(WORTH_THREADS) {
            open.iter_mut().for_each(solve)
        } else {
            run.each(&mut open, solve)
        }
        for Group { solved, block, .. } in open {
            let Some((solved, block)) = solved.as_ref().zip(block.take()) else { continue };
            run.count(Technique::Groups, 1);
            search.work += solved.work;
            solved.incumbent.iter().for_each(|best| block.lift(problem, &best.point, &mut self.point));
        }
    }

    /// Adds up the groups' bounds and the best of every other variable.
    fn prove(&self, search: &mut Search) {
        let (problem, mut log) = (search.problem, search.run.log());
        let mut is_grouped = vec![false; problem.variables.len()];
        let mut bounds = vec![Some(problem.rows[OBJECTIVE].constant.clone())];
        for (group, solved) in self.groups.iter().filter_map(|group| Some((group, group.solved.as_ref()?))) {
            group.variables.iter().for_each(|&variable| is_grouped[variable] = true);
            bounds.push(solved.refuted.value().cloned());
            log.append(&solved.log);
        }
        log.sum();
        let others = problem.variable_ids().filter(|&variable| !is_grouped[variable]).map(|v| problem.top(v));
        search.refute(Target::beyond(bounds.into_iter().chain(others).sum()), log);
    }
}

/// `rows`, and those that at most `hops` shared variables lead to.
fn around(problem: &Problem, mut rows: Vec<RowId>, hops: usize) -> Vec<RowId> {
    let (mut has_row, mut has_variable) = (vec![false; problem.rows.len()], vec![false; problem.variables.len()]);
    rows.iter().chain([&OBJECTIVE]).for_each(|&row| has_row[row] = true);
    let mut frontier = 0..rows.len();
    for _ in 0..hops.min(problem.rows.len()) {
        for index in frontier.clone() {
            let variables = problem.strips_in(rows[index]).map(|strip| strip.variable);
            for variable in variables.filter(|&variable| !std::mem::replace(&mut has_variable[variable], true)) {
                let linked = problem.strips_of(variable).iter().map(|strip| strip.row);
                rows.extend(linked.filter(|&row| !std::mem::replace(&mut has_row[row], true)));
            }
        }
        frontier = frontier.end..rows.len();
    }
    rows
}

impl Group {
    fn solve(&mut self, search: &Search, floor: Target, budget: Work) {
        let block = block::extract(search.problem, &self.variables, Rational::ZERO);
        let query = Query { budget, is_group: true, ..Query::maximise(floor) };
        let solved = block::solve(&block.problem, query.clone(), search.run, block::WITHIN);
        let is_optimal = solved.incumbent.as_ref().is_some_and(|best| solved.refuted.value() == Some(&best.value));
        let is_below_floor = solved.refuted.value().is_some_and(|bound| !query.floor.is_met_by(bound));
        self.is_settled = is_optimal || is_below_floor;
        self.solved = Some(solved);
        self.block = Some(block);
    }

    /// Whether the group has been shown to have no solution at any value, or a best value that none reaches.
    fn has_no_best(&self) -> bool {
        self.solved.as_ref().is_some_and(|solved| {
            solved.refuted == Target::Any
                || solved.incumbent.as_ref().is_some_and(|best| best.beyond != Beyond::Nothing)
        })
    }
}
