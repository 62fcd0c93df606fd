//! A model as the problems that are searched, and their solutions as values of its variables.
//!
//! Lines that have nothing to do with most of the setting are compiled apart from it. So the steps keep their small
//! integers, and are searched just as if the lines were not there.

use concessions_model::{AgentId, Rational};

use crate::compile::{self, Model, Scope};
use crate::partition::components::{self, Optimum};
use crate::problem::{OBJECTIVE, Point, Problem};
use crate::query::{Query, Solved};
use crate::run::Run;
use crate::strategy;
use crate::technique::Technique;

struct Piece {
    scope: Scope,
    problem: Problem,
}

impl Piece {
    fn new(model: &Model, scope: Scope, run: &Run) -> Option<Self> {
        Some(Self { problem: compile::tabulate(model, &scope, None, &run.options.stop)?, scope })
    }

    /// `query`, starting from these values.
    fn with_start(&self, query: &Query, start: Option<&[Rational]>) -> Query {
        Query { start: start.and_then(|values| self.problem.point_of(values)), ..query.clone() }
    }

    /// Sets the values of its variables.
    fn write(&self, point: &Point, values: &mut [Rational]) {
        let problem = &self.problem;
        for (variable, id) in problem.variable_ids().zip(&self.scope.variables) {
            values[id.index()] = problem.x(point, variable);
        }
    }
}

pub(crate) struct Compiled {
    main: Piece,
    lines: Option<Piece>,
}

impl Compiled {
    /// `None` if the run was stopped.
    pub fn new(model: &Model, run: &Run) -> Option<Self> {
        match run.uses(Technique::Components).then(|| Scope::lines_and_rest(model)).flatten() {
            Some([lines, rest]) => {
                let mut lines = Piece::new(model, lines, run)?;
                lines.problem.rows[OBJECTIVE].constant -= model.measure.constant();
                Some(Self { lines: Some(lines), main: Piece::new(model, rest, run)? })
            }
            None => Self::whole(model, run),
        }
    }

    fn whole(model: &Model, run: &Run) -> Option<Self> {
        Some(Self { main: Piece::new(model, Scope::whole(model), run)?, lines: None })
    }

    pub fn raise_floor(&mut self, agent: AgentId, rise: &Rational) {
        for Piece { scope, problem } in std::iter::once(&mut self.main).chain(&mut self.lines) {
            scope.row_of(agent).inspect(|&row| problem.set_constant(row, &problem.rows[row].constant - rise));
        }
    }

    /// Answers `query`. The solution has a value for each variable of the model.
    pub fn solve(
        &mut self,
        model: &Model,
        query: &Query,
        start: Option<&[Rational]>,
        run: &Run,
    ) -> Solved<Vec<Rational>> {
        let mut values = vec![Rational::ZERO; model.flat.quantities().len()];
        let solved = if self.lines.is_none() {
            strategy::solve_whole(&self.main.problem, &self.main.with_start(query, start), run)
        } else if let Some(solved) = self.solve_apart(query, start, run, &mut values) {
            solved
        } else {
            let Some(whole) = Self::whole(model, run) else { return Solved::nothing(run.log()) };
            *self = whole;
            return self.solve(model, query, start, run);
        };
        solved.map(|point| {
            self.main.write(&point, &mut values);
            values
        })
    }

    /// Solves the lines, writes their `values`, and then solves the rest. `None` if they must be searched together.
    fn solve_apart(
        &mut self,
        query: &Query,
        start: Option<&[Rational]>,
        run: &Run,
        values: &mut [Rational],
    ) -> Option<Solved> {
        let (lines, main) = (self.lines.as_ref()?, &mut self.main);
        let Optimum { solution, mut log } = components::optimum(&lines.problem, run, strategy::solve_whole).0?;
        lines.write(&solution.point, values);
        let mut query = main.with_start(query, start);
        if query.enough.is_met_by(&solution.value) {
            query.start.get_or_insert_with(|| Point::at(main.problem.first_levels()));
        }
        main.problem.rows[OBJECTIVE].constant += &solution.value;
        let solved = components::solve_rest(&main.problem, query, run, strategy::solve_whole);
        main.problem.rows[OBJECTIVE].constant -= &solution.value;
        let solved = solved?;
        log.append(&solved.log);
        Some(Solved { log, ..solved })
    }
}
