//! Conflict learning, for rows that are really logic ("one of these must hold").
//!
//! The relaxation says nothing about such rows, since halves satisfy them all. A SAT solver learns from each dead
//! end instead. It has a Boolean for each "at least this level". A row whose numbers make it a clause is given as
//! one, whatever its scale; every other row, and the objective, propagates from outside as a theory.

mod cliques;
mod encode;
mod theory;

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use concessions_model::Stop;

pub(crate) use cliques::with_cliques;
pub(crate) use encode::Structure;

use crate::problem::{LevelId, OBJECTIVE, Problem, RowId};
use crate::run::Work;
use crate::search::Search;
use encode::{Inequality, at_least};
use theory::Rows;

/// Counts the SAT solver's work, and ends its turn.
struct Turn<'a> {
    stop: &'a Stop,
    work: Cell<Work>,
    end: Work,
    decision_cost: Work,
    polls: Cell<u32>,
}

impl Callbacks for Turn<'_> {
    fn on_new_clause(&mut self, literals: &[Lit], _: ClauseKind) {
        self.work.set(self.work.get() + 1000 + 100 * literals.len() as Work);
    }

    fn stop(&self) -> bool {
        self.work.set(self.work.get() + self.decision_cost);
        self.polls.set(self.polls.get().wrapping_add(1));
        if self.polls.get().is_multiple_of(16) && self.stop.is_due() {
            self.work.set(self.work.get().max(self.end));
        }
        self.work.get() >= self.end
    }
}

/// A SAT solver on one problem. It keeps what it has learnt from one turn to the next.
pub(crate) struct Logic<'a> {
    solver: Solver<Turn<'a>>,
    rows: Rows,
    /// The objective's place in `rows`, once it has one.
    objective: Option<usize>,
}

impl<'a> Logic<'a> {
    pub fn new(search: &mut Search<'a>) -> Self {
        let problem = search.problem;
        let options =
            SolverOpts { luby_restart: false, restart_inc: 1.5, min_learnts_lim: 1000, ..SolverOpts::default() };
        let (stop, decision_cost) = (&search.run.options.stop, 100);
        let mut solver = Solver::new(options, Turn { stop, work: 0.into(), end: 0, decision_cost, polls: 0.into() });
        for variable in problem.variable_ids() {
            let (levels, best) = (problem.levels_of(variable), problem.best_level(variable));
            for level in levels.clone().skip(1) {
                // Only a search for better and better solutions gains from leaning towards the objective.
                let lean = if search.quest.decision { lbool::UNDEF } else { lbool::new(level <= best) };
                solver.new_var(lean, true);
                if level > levels.start + 1 {
                    solver.add_clause_reuse(&mut vec![at_least(problem, level - 1), !at_least(problem, level)]);
                }
            }
        }
        let mut logic = Self { rows: Rows::new(solver.num_vars() as usize), solver, objective: None };
        for row in problem.constraints() {
            let inequality = Inequality::new(problem, row, problem.rows[row].fixed_constant);
            logic.add(inequality);
        }
        search.work += 10 * problem.size() as Work;
        logic
    }

    /// Returns the inequality's place in the theory, unless it needed none.
    fn add(&mut self, inequality: Inequality) -> Option<usize> {
        if inequality.is_clause() {
            self.solver.add_clause_reuse(&mut inequality.terms.iter().map(|term| term.literal).collect());
            return None;
        }
        (!inequality.is_redundant()).then(|| self.rows.add(inequality))
    }

    /// Looks for better solutions until the search is over.
    pub fn advance(&mut self, search: &mut Search) {
        let problem = search.problem;
        while !search.is_over() {
            let target = search.target();
            let objective = Inequality::new(problem, OBJECTIVE, -problem.fixed_target(&target));
            match self.objective {
                Some(place) => self.rows.tighten(place, objective.slack),
                None => self.objective = self.add(objective),
            }
            let turn = self.solver.cb_mut();
            (turn.work, turn.end) = (0.into(), (search.quest.budget - search.work).min(50_000_000));
            turn.decision_cost = 100 + self.rows.mean_work();
            let result = self.solver.solve_limited_th(&mut self.rows, &[]);
            search.work += self.solver.cb().work.get() + 4 * problem.size() as Work;
            if result == lbool::FALSE {
                search.prove_below(&target, search.run.tape());
            } else if result == lbool::TRUE {
                self.take_model(search);
            }
        }
    }

    /// Rounded rows can let through levels that the exact ones do not. These are then ruled out by a clause.
    fn take_model(&mut self, search: &mut Search) {
        let problem = search.problem;
        let reached = |&level: &LevelId| self.solver.value_lit(at_least(problem, level)) == lbool::TRUE;
        let levels = problem.variable_ids().map(|variable| problem.levels_of(variable));
        let levels: Vec<_> =
            levels.map(|levels| levels.clone().skip(1).rfind(reached).unwrap_or(levels.start)).collect();
        let short = match problem.check(levels.clone()) {
            Ok(solution) => {
                search.offer(solution);
                OBJECTIVE
            }
            Err(row) => row,
        };
        if problem.rows[short].rounded {
            self.solver.add_clause_reuse(&mut improvement(problem, short, &levels));
        }
    }
}

/// A clause that holds whenever `row` has a greater total than at `levels`: some variable moves in a direction
/// where it has more for the row.
fn improvement(problem: &Problem, row: RowId, levels: &[LevelId]) -> Vec<Lit> {
    let mut clause = Vec::new();
    for strip in problem.strips_in(row) {
        let (here, all) = (levels[strip.variable()], problem.levels_of(strip.variable()));
        let better = |&level: &LevelId| problem.compare(strip, level, here).is_gt();
        clause.extend((all.start..here).rfind(better).map(|level| !at_least(problem, level + 1)));
        clause.extend((here..all.end).find(better).map(|level| at_least(problem, level)));
    }
    clause
}
