//! Writing the wide layout. A variable has a row for each amount and shape at which some agent has a point.

use std::collections::BTreeMap;
use std::mem::take;

use super::{Csv, LINEAR, STEPS, Undeclared, check, number, shape};
use crate::format::sheet::header::Column;
use crate::format::sheet::name::to_cell;
use crate::format::sheet::wide::to_title;
use crate::{AgentId, Rational, Setting, VariableId, WriteError};

/// The table grows as agents times rows, however few of its cells are filled.
const MOST_CELLS: usize = 100_000_000;
static ZERO: Rational = Rational::ZERO;

/// The rows of one variable by their shape and amount, each with its utilities.
type Rows<'a> = BTreeMap<(&'static str, &'a Rational), Vec<(AgentId, &'a Rational)>>;

impl Setting {
    /// The CSV form with a column for each agent. It reads back as [`to_csv`](Self::to_csv) does.
    pub fn to_wide_csv(&self) -> Result<String, WriteError> {
        check(self)?;
        let mut undeclared = Undeclared::new(self);
        let tables: Vec<_> = self.variables().map(|variable| rows(self, variable, &mut undeclared)).collect();
        let cells = tables.iter().map(Rows::len).sum::<usize>().saturating_mul(self.agents().len());
        if cells > MOST_CELLS {
            return Err(WriteError::TooWide { cells, limit: MOST_CELLS });
        }

        let has_lines = self.terms().iter().any(|term| shape(term) == LINEAR);
        let has_max = self.variables().any(|variable| self.max(variable).is_some());
        let mut columns = vec![Column::Variable, Column::Owner, Column::Amount];
        columns.extend(has_lines.then_some(Column::Shape));
        columns.extend(has_max.then_some(Column::Max));
        let mut csv = Csv::new();
        let agents = self.agents().map(|agent| to_title(self.agent_name(agent)).into_owned());
        csv.record(columns.iter().map(|column| column.title().to_owned()).chain(agents));

        for (variable, rows) in self.variables().zip(tables) {
            let names = [self.variable_name(variable), self.agent_name(self.owner(variable))];
            for ((shape, amount), utilities) in rows {
                let mut cells = Vec::from(names.map(|name| to_cell(name).into_owned()));
                cells.push(number(amount));
                cells.extend(has_lines.then(|| shape.to_owned()));
                cells.extend(has_max.then(|| self.max(variable).map(number).unwrap_or_default()));
                cells.resize(columns.len() + self.agents().len(), String::new());
                for (agent, utility) in utilities {
                    cells[columns.len() + agent.index()] = number(utility);
                }
                csv.record(cells);
            }
        }
        Ok(csv.finish())
    }
}

fn rows<'a>(setting: &'a Setting, variable: VariableId, undeclared: &mut Undeclared) -> Rows<'a> {
    let mut rows = Rows::new();
    for term in setting.terms_on(variable) {
        let mut add = |amount, utility| rows.entry((shape(term), amount)).or_default().push((term.agent, utility));
        if take(&mut undeclared.agents[term.agent.index()]) || term.curve.points().is_empty() {
            add(&ZERO, &ZERO);
        }
        term.curve.points().iter().for_each(|point| add(&point.x, &point.utility));
    }
    // An agent with no curves is declared at the first variable.
    if variable.index() == 0 {
        let idle = setting.agents().filter(|&agent| setting.terms_of(agent).is_empty());
        for agent in idle.filter(|agent| undeclared.agents[agent.index()]) {
            rows.entry((STEPS, &ZERO)).or_default().push((agent, &ZERO));
        }
    }
    if rows.is_empty() || undeclared.variables[variable.index()] {
        rows.entry((STEPS, &ZERO)).or_default();
    }
    rows
}
