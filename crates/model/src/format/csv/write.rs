//! Writing CSV. Agents and variables take their order from where they first appear, so any that would come late
//! or never is declared by a row at amount 0.

use super::header::COLUMNS;
use super::name::{lookalikes, to_cell};
use crate::{AgentId, Point, Printable, Rational, Setting, Shape, VariableId, WriteError};

static ORIGIN: Point = Point { x: Rational::ZERO, utility: Rational::ZERO };

impl Setting {
    /// The CSV form. It reads back as this setting, but for the title and any step curve that has no points.
    pub fn to_csv(&self) -> Result<String, WriteError> {
        if self.variables().len() == 0 {
            return Err(WriteError::NoVariables);
        }
        let alike_agents = flagged(self.agents().map(|agent| self.agent_name(agent)));
        let alike_variables = flagged(self.variables().map(|variable| self.variable_name(variable)));
        let csv = csv::Writer::from_writer(Vec::new());
        let mut sheet = Sheet { setting: self, csv, written: vec![0; self.agents().len()] };
        sheet.record(COLUMNS);
        for agent in self.agents() {
            if self.terms_of(agent).is_empty() {
                sheet.row(agent, VariableId::new(0), "steps", &ORIGIN);
            }
            for term in self.terms_of(agent) {
                let variable = term.variable;
                let shape = match term.curve.shape() {
                    Shape::Steps(_) => "steps",
                    Shape::Linear(_) => "linear",
                    Shape::Quadratic(..) => {
                        let (agent, variable) = (self.agent_name(agent), self.variable_name(variable));
                        let (agent, variable) = (Printable(agent).to_string(), Printable(variable).to_string());
                        return Err(WriteError::Quadratic { agent, variable });
                    }
                };
                sheet.declare(agent, self.owner(variable), variable.index());
                if term.curve.points().is_empty() || alike_agents[agent.index()] || alike_variables[variable.index()] {
                    sheet.row(agent, variable, shape, &ORIGIN);
                }
                term.curve.points().iter().for_each(|point| sheet.row(agent, variable, shape, point));
            }
        }
        self.agents().for_each(|owner| sheet.declare(owner, owner, usize::MAX));
        let bytes = sheet.csv.into_inner().expect("writing to memory cannot fail");
        Ok(String::from_utf8(bytes).expect("every cell is UTF-8"))
    }
}

/// Which names the reader would take for a slip, unless they have a row at amount 0.
fn flagged<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> Vec<bool> {
    let mut flags = vec![false; names.len()];
    lookalikes(names).into_iter().for_each(|(a, b)| (flags[a], flags[b]) = (true, true));
    flags
}

struct Sheet<'a> {
    setting: &'a Setting,
    csv: csv::Writer<Vec<u8>>,
    /// For each owner: its variables below this index have appeared.
    written: Vec<usize>,
}

impl Sheet<'_> {
    fn record(&mut self, cells: [&str; 7]) {
        self.csv.write_record(cells).expect("writing to memory cannot fail");
    }

    /// Has `agent` mention those variables of `owner` below the index `end` that have not yet appeared.
    fn declare(&mut self, agent: AgentId, owner: AgentId, end: usize) {
        let mut controls = self.setting.controls(owner);
        let (Some(first), count) = (controls.next(), controls.len() + 1) else { return };
        for index in self.written[owner.index()].max(first.index())..end.min(first.index() + count) {
            self.row(agent, VariableId::new(index), "steps", &ORIGIN);
        }
    }

    fn row(&mut self, agent: AgentId, variable: VariableId, shape: &str, point: &Point) {
        let (setting, owner) = (self.setting, self.setting.owner(variable));
        self.written[owner.index()] = self.written[owner.index()].max(variable.index() + 1);
        let number = |number: &Rational| {
            let decimal = number.to_decimal().filter(|decimal| decimal.len() <= Rational::MAX_LENGTH);
            decimal.unwrap_or_else(|| number.to_string())
        };
        self.record([
            &to_cell(setting.agent_name(agent)),
            &to_cell(setting.variable_name(variable)),
            &number(&point.x),
            &number(&point.utility),
            &to_cell(setting.agent_name(owner)),
            shape,
            &setting.max(variable).map(number).unwrap_or_default(),
        ]);
    }
}
