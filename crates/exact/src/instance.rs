//! A model of steps and lines with its compiled form, answering queries in values of the flat form's quantities.

use concessions_model::{AgentId, Rational, VariableId};

use crate::coarse;
use crate::compile::{Measure, Model, Range};
use crate::compiled::Compiled;
use crate::error::Error;
use crate::query::{Query, Solved};
use crate::run::Run;

/// A value for each quantity.
pub(crate) type Values = Vec<Rational>;

pub(crate) struct Instance<'a> {
    model: Model<'a>,
    /// `model`, unless that has changed in more than its floors.
    compiled: Option<Compiled>,
    /// Whether its table would be too large. Worked out at the first query.
    is_coarse: Option<bool>,
}

impl<'a> Instance<'a> {
    pub fn new(model: Model<'a>) -> Self {
        Self { model, compiled: None, is_coarse: None }
    }

    pub fn model(&self) -> &Model<'a> {
        &self.model
    }

    pub fn set_floor(&mut self, row: AgentId, floor: Rational) {
        match (self.model.floor(row), &mut self.compiled) {
            (Some(old), Some(compiled)) => compiled.raise_floor(row, &(&floor - old)),
            _ => self.compiled = None,
        }
        self.model.floors.insert(row, floor);
    }

    pub fn set_range(&mut self, variable: VariableId, range: Range) {
        if range != self.model.range(variable) {
            self.model.ranges.insert(variable, range);
            self.compiled = None;
        }
    }

    /// Sets what is maximised, in the searches of `run`.
    pub fn aim(&mut self, measure: Measure, run: &Run) {
        let flat = &self.model.flat;
        let is_coarse = *self.is_coarse.get_or_insert_with(|| coarse::is_needed(flat, run));
        let proving = run.is_proving() && (is_coarse || flat.terms().iter().any(|term| !term.curve.is_steps()));
        if (&measure, proving) != (&self.model.measure, self.model.proving) {
            self.model.measure = measure;
            self.model.proving = proving;
            self.compiled = None;
        }
    }

    /// Answers `query` on what [`aim`](Self::aim) has set. The heuristics begin at `start`.
    pub fn solve(&mut self, query: &Query, start: Option<&[Rational]>, run: &Run) -> Result<Solved<Values>, Error> {
        let solved = self.solve_compiled(query, start, run);
        match run.given_up_on() {
            Some(variable) if !solved.settles(query) => Err(Error::NeedsMax(self.model.flat.name(variable).to_owned())),
            _ => Ok(solved),
        }
    }

    fn solve_compiled(&mut self, query: &Query, start: Option<&[Rational]>, run: &Run) -> Solved<Values> {
        if self.is_coarse == Some(true) {
            return coarse::solve(&self.model, query, run);
        }
        if self.compiled.is_none() {
            self.compiled = Compiled::new(&self.model, run);
        }
        let Some(compiled) = &mut self.compiled else { return Solved::nothing(run.log()) };
        compiled.solve(&self.model, query, start, run)
    }
}
