//! Conflict learning, for rows that are really logic ("one of these must hold").
//!
//! The relaxation says nothing about such rows, since halves satisfy them all. A SAT solver learns from each dead
//! end instead. It has a Boolean for each "at least this level". A row whose numbers make it a clause is given as
//! one, whatever its scale; every other row, and the objective, propagates from outside as a theory.

mod cliques;
mod encode;
mod lines;
mod theory;
mod trace;

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use concessions_model::Stop;

pub(crate) use cliques::{Cover, with_cliques};
pub(crate) use lines::as_steps;

use crate::leaf::{self, Settlement};
use crate::problem::{Ids, LevelId, OBJECTIVE, Part, Point, Problem, RowId};
use crate::query::Work;
use crate::search::Search;
use crate::technique::Technique;
use encode::{Inequality, Structure, at_least};
use theory::Rows;
use trace::Trace;

/// Counts the SAT solver's work, and ends its turn.
struct Turn<'a> {
    stop: &'a Stop,
    work: Cell<Work>,
    end: Work,
    decision_cost: Work,
    polls: Cell<u32>,
    learned: usize,
    trace: Trace<'a>,
}

impl Callbacks for Turn<'_> {
    fn on_new_clause(&mut self, literals: &[Lit], _: ClauseKind) {
        self.learned += 1;
        self.work.set(self.work.get() + 1000 + 100 * literals.len() as Work);
        self.trace.learned(literals);
    }

    fn on_delete_clause(&mut self, literals: &[Lit]) {
        self.trace.forgotten(literals);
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

/// From this share of clauses among the rows conflict learning is worth a turn, and from this share nearly all turns.
const CLAUSES: [f64; 2] = [0.3, 0.9];

/// That conflict learning is worth trying on a problem.
#[derive(Clone, Copy)]
pub(crate) struct Promise {
    /// Whether bounds have next to nothing to offer.
    pub is_pure: bool,
    /// Whether the objective gives them no guidance.
    pub is_blind: bool,
}

impl Promise {
    pub fn of(search: &Search) -> Option<Self> {
        if search.problem.rows.iter().any(|row| row.rises) {
            return None;
        }
        let Structure { clauses, blind } = Structure::of(search);
        let is_worthwhile = blind || clauses >= CLAUSES[0] || search.run.config.eager;
        is_worthwhile.then_some(Self { is_pure: blind && clauses >= CLAUSES[1], is_blind: blind })
    }
}

/// A SAT solver on one problem. It keeps what it has learnt from one turn to the next.
pub(crate) struct Logic<'a> {
    /// The problem that is encoded, which has only steps.
    problem: &'a Problem,
    steps: Option<&'a Part>,
    solver: Solver<Turn<'a>>,
    rows: Rows<'a>,
    trace: Trace<'a>,
    /// The objective's place in `rows`, once it has one.
    objective: Option<usize>,
}

impl<'a> Logic<'a> {
    /// `steps` stands for a problem with lines.
    pub fn new<'s: 'a>(search: &mut Search<'s>, steps: Option<&'a Part>) -> Self {
        let problem = steps.map_or(search.problem, |steps| &steps.problem);
        let options =
            SolverOpts { luby_restart: false, restart_inc: 1.5, min_learnts_lim: 1000, ..SolverOpts::default() };
        let (stop, trace) = (&search.run.options.stop, Trace::new(problem, search.run.log()));
        let turn = Turn {
            stop,
            work: 0.into(),
            end: 0,
            decision_cost: 100,
            polls: 0.into(),
            learned: 0,
            trace: trace.clone(),
        };
        let mut solver = Solver::new(options, turn);
        for variable in problem.variable_ids() {
            let (levels, best) = (problem.levels_of(variable), problem.best_level(variable));
            for level in levels.clone().skip(1) {
                // Only a search for better and better solutions gains from leaning towards the objective.
                let lean = if search.query.is_decision() { lbool::UNDEF } else { lbool::new(level <= best) };
                solver.new_var(lean, true);
                if level > levels.start() + 1 {
                    let in_order = [at_least(problem, level - 1), !at_least(problem, level)];
                    trace.weighed(in_order, &[]);
                    solver.add_clause_reuse(&mut in_order.into());
                }
            }
        }
        let rows = Rows::new(solver.num_vars() as usize, trace.clone());
        let mut logic = Self { problem, steps, rows, trace, solver, objective: None };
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
            self.add_clause(inequality.terms.iter().map(|term| term.literal).collect(), inequality.row);
            return None;
        }
        (!inequality.is_redundant()).then(|| self.rows.add(inequality))
    }

    /// Adds a clause without which `row` cannot be kept.
    fn add_clause(&mut self, mut clause: Vec<Lit>, row: RowId) {
        self.trace.implied(clause.iter().copied(), row);
        self.solver.add_clause_reuse(&mut clause);
    }

    /// Looks for better solutions until the search is over.
    pub fn advance(&mut self, search: &mut Search) {
        let problem = self.problem;
        while !search.is_over() {
            let target = search.target();
            let objective = Inequality::new(problem, OBJECTIVE, -problem.fixed_target(&target));
            match self.objective {
                Some(place) => self.rows.tighten(place, objective.slack),
                None => self.objective = self.add(objective),
            }
            let turn = self.solver.cb_mut();
            (turn.work, turn.end) = (0.into(), (search.query.budget - search.work).min(50_000_000));
            turn.decision_cost = 100 + self.rows.mean_work();
            let result = self.solver.solve_limited_th(&mut self.rows, &[]);
            search.work += self.solver.cb().work.get() + 4 * problem.size() as Work;
            search.run.count(Technique::Logic, std::mem::take(&mut self.solver.cb_mut().learned));
            if result == lbool::FALSE {
                search.refute(target, self.trace.conclusion());
            } else if result == lbool::TRUE {
                self.take_model(search);
            }
        }
    }

    /// Rounded rows can let through levels that the exact ones do not. These are then ruled out by a clause.
    fn take_model(&mut self, search: &mut Search) {
        let problem = self.problem;
        let reached = |&level: &LevelId| self.solver.value_lit(at_least(problem, level)) == lbool::TRUE;
        let levels = problem.variable_ids().map(|variable| problem.levels_of(variable));
        let levels: Vec<_> =
            levels.map(|levels| levels.clone().skip(1).rfind(reached).unwrap_or(levels.start())).collect();
        if let Some(steps) = self.steps {
            return self.solve_lines(search, steps, &levels);
        }
        let short = match problem.check(Point::at(levels.clone())) {
            Ok(solution) => {
                search.offer(solution);
                OBJECTIVE
            }
            Err(row) => row,
        };
        if problem.rows[short].rounded || short == OBJECTIVE && search.lattice.step().is_none() {
            let is_better = |level| {
                let variable = problem.variable_of(level);
                problem.strip(variable, short).is_some_and(|s| problem.compare(s, level, levels[variable]).is_gt())
            };
            self.add_clause(some_move(problem, &levels, is_better), short);
        }
    }

    fn solve_lines(&mut self, search: &mut Search, steps: &Part, levels: &[LevelId]) {
        let (problem, mut meter) = (search.problem, search.run.meter());
        let stretches: Vec<_> = levels.iter().flat_map(|&level| problem.stretch_of(steps.origins[level])).collect();
        let settlement = leaf::settle(problem, &stretches, None, &search.remaining_query(), search.run, &mut meter);
        search.work += meter.work + 50 * problem.size() as Work;
        if let Some(Settlement::Closed(found, weights)) = settlement {
            found.map(|solution| search.offer(solution));
            search.run.count(Technique::Logic, 1);
            let escapes = lines::escapes(problem, steps, levels, &weights);
            let mut clause = some_move(self.problem, levels, |level| escapes[level]);
            self.trace.weighed(clause.iter().copied(), &weights);
            self.solver.add_clause_reuse(&mut clause);
        }
    }
}

/// A clause that holds whenever some variable has moved from `levels` to a level that `is_better`.
fn some_move(problem: &Problem, levels: &[LevelId], is_better: impl Fn(LevelId) -> bool) -> Vec<Lit> {
    let mut clause = Vec::new();
    for (variable, &here) in problem.variable_ids().zip(levels) {
        let all = problem.levels_of(variable);
        let below = Ids::new(all.start(), here).rfind(|&level| is_better(level));
        let above = Ids::new(here + 1, all.end()).find(|&level| is_better(level));
        clause.extend(below.map(|level| !at_least(problem, level + 1)));
        clause.extend(above.map(|level| at_least(problem, level)));
    }
    clause
}
