//! Writing the long layout. Agents and variables take their order from where they first appear, so any that would
//! come late or never is declared by a row at amount 0.

use std::mem::take;

use super::{Csv, STEPS, Undeclared, check, number, shape};
use crate::format::sheet::header::COLUMNS;
use crate::format::sheet::name::to_cell;
use crate::{AgentId, Point, Rational, Setting, VariableId, WriteError};

static ORIGIN: Point = Point { x: Rational::ZERO, utility: Rational::ZERO };

impl Setting {
    /// The CSV form, with one point a row. It reads back as this setting, but for the title and any step curve that
    /// has no points.
    pub fn to_csv(&self) -> Result<String, WriteError> {
        check(self)?;
        let mut undeclared = Undeclared::new(self);
        let mut sheet = Sheet { setting: self, csv: Csv::new(), written: vec![0; self.agents().len()] };
        sheet.csv.record(COLUMNS);
        for agent in self.agents() {
            if self.terms_of(agent).is_empty() {
                sheet.row(agent, VariableId::new(0), STEPS, &ORIGIN);
            }
            for term in self.terms_of(agent) {
                let variable = term.variable;
                sheet.declare(agent, self.owner(variable), variable.index());
                let declares_agent = take(&mut undeclared.agents[agent.index()]);
                let declares_variable = take(&mut undeclared.variables[variable.index()]);
                if term.curve.points().is_empty() || declares_agent || declares_variable {
                    sheet.row(agent, variable, shape(term), &ORIGIN);
                }
                term.curve.points().iter().for_each(|point| sheet.row(agent, variable, shape(term), point));
            }
        }
        self.agents().for_each(|owner| sheet.declare(owner, owner, usize::MAX));
        Ok(sheet.csv.finish())
    }
}

struct Sheet<'a> {
    setting: &'a Setting,
    csv: Csv,
    /// For each owner: its variables below this index have appeared.
    written: Vec<usize>,
}

impl Sheet<'_> {
    /// Has `agent` mention those variables of `owner` below the index `end` that have not yet appeared.
    fn declare(&mut self, agent: AgentId, owner: AgentId, end: usize) {
        let mut controls = self.setting.controls(owner);
        let (Some(first), count) = (controls.next(), controls.len() + 1) else { return };
        for index in self.written[owner.index()].max(first.index())..end.min(first.index() + count) {
            self.row(agent, VariableId::new(index), STEPS, &ORIGIN);
        }
    }

    fn row(&mut self, agent: AgentId, variable: VariableId, shape: &str, point: &Point) {
        let (setting, owner) = (self.setting, self.setting.owner(variable));
        self.written[owner.index()] = self.written[owner.index()].max(variable.index() + 1);
        self.csv.record([
            &*to_cell(setting.agent_name(agent)),
            &to_cell(setting.variable_name(variable)),
            &number(&point.x),
            &number(&point.utility),
            &to_cell(setting.agent_name(owner)),
            shape,
            &setting.max(variable).map(number).unwrap_or_default(),
        ]);
    }
}
