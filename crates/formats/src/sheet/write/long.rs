//! Writing the long layout. Agents and variables take their order from where they first appear, so any that would
//! come late or never is declared by a row at amount 0.

use std::mem::take;

use concessions_base::{AgentId, Subject, VariableId};
use concessions_math::{Point, Rational};

use super::cells::{Csv, form, number};
use super::check::{Unwritable, check};
use super::lines::{Line, Lines};
use crate::document::{Document, Worth};
use crate::sheet::header::COLUMNS;
use crate::sheet::name::to_cell;
use crate::sheet::shape::{Form, RowShape};
use crate::sheet::slips::to_declare;

static ORIGIN: Point = Point { x: Rational::ZERO, utility: Rational::ZERO };

impl Document<'_> {
    /// The CSV form, with one point a row.
    pub fn to_csv(&self) -> Result<String, Unwritable> {
        check(self)?;
        Ok(if self.version == 1 { of_version_1(self) } else { of_version_2(self) })
    }
}

fn of_version_1(document: &Document) -> String {
    let mut undeclared = Undeclared::new(document);
    let mut sheet = Sheet { document, csv: Csv::new(), written: vec![0; document.agents.len()] };
    sheet.csv.record(COLUMNS);
    let agents = (0..document.agents.len()).map(AgentId::new);
    for agent in agents.clone() {
        let utility = &document.agents[agent.index()].utility;
        if utility.is_empty() {
            sheet.row(agent, VariableId::new(0), Form::Steps, &ORIGIN);
        }
        for &entry in utility {
            let (Subject::Variable(variable), Worth::Curve(curve)) = entry else {
                unreachable!("version 1 has only curves on variables")
            };
            sheet.declare(agent, owner(document, variable), variable.index());
            let declares_agent = take(&mut undeclared.agents[agent.index()]);
            let declares_variable = take(&mut undeclared.variables[variable.index()]);
            if curve.points().is_empty() || declares_agent || declares_variable {
                sheet.row(agent, variable, form(curve), &ORIGIN);
            }
            curve.points().iter().for_each(|point| sheet.row(agent, variable, form(curve), point));
        }
    }
    agents.for_each(|owner| sheet.declare(owner, owner, usize::MAX));
    sheet.csv.finish()
}

fn owner(document: &Document, variable: VariableId) -> AgentId {
    document.variables[variable.index()].owner.expect("in version 1, every variable has an owner")
}

/// First come the rows that declare each name and option in order, and those that state facts. Each agent's rows
/// follow, and then each total's.
fn of_version_2(document: &Document) -> String {
    let Lines { holders, lines, .. } = Lines::new(document);
    let mut csv = Csv::new();
    csv.record(COLUMNS);
    let mut write = |line: &Line, holder: Option<usize>, figure: &str| {
        let [variable, owner, shape, max] = line.cells(document);
        let holder = holder.map(|holder| to_cell(&holders[holder])).unwrap_or_default();
        csv.record([&*holder, &variable, &line.amount, figure, &owner, &shape, &max]);
    };
    (0..document.variables.len())
        .map(VariableId::new)
        .for_each(|variable| write(&Line::origin(Some(Subject::Variable(variable)), []), None, ""));
    let mut rows = vec![Vec::new(); holders.len()];
    for line in &lines {
        line.figures.iter().for_each(|(holder, figure)| rows[*holder].push((line, figure)));
    }
    let mut heads: Vec<_> = lines
        .iter()
        .filter(|line| {
            matches!(
                line.shape,
                RowShape::Fact(_) | RowShape::Condition(_) | RowShape::Quorum | RowShape::Form(Form::Option)
            )
        })
        .collect();
    heads.dedup_by_key(|line| (line.subject, line.shape, &line.amount, &line.label));
    heads.into_iter().for_each(|line| write(line, None, ""));
    for (holder, rows) in rows.into_iter().enumerate() {
        if rows.iter().all(|(line, _)| matches!(line.shape, RowShape::Stance(_) | RowShape::Quorum | RowShape::Binds)) {
            write(&Line::origin(None, []), Some(holder), &number(&Rational::ZERO));
        }
        rows.into_iter().for_each(|(line, figure)| write(line, Some(holder), figure));
    }
    csv.finish()
}

/// The agents and variables that the reader would take for slips, and that have not yet had a row at amount 0.
struct Undeclared {
    agents: Vec<bool>,
    variables: Vec<bool>,
}

impl Undeclared {
    fn new(document: &Document) -> Self {
        Self {
            agents: to_declare(document.agents.iter().map(|agent| agent.name)),
            variables: to_declare(document.variables.iter().map(|variable| variable.name)),
        }
    }
}

struct Sheet<'a> {
    document: &'a Document<'a>,
    csv: Csv,
    /// For each owner: its variables below this index have appeared.
    written: Vec<usize>,
}

impl Sheet<'_> {
    /// Has `agent` mention those variables of `owner` below the index `end` that have not yet appeared.
    fn declare(&mut self, agent: AgentId, owner: AgentId, end: usize) {
        let controls = &self.document.agents[owner.index()].controls;
        let Some(first) = controls.first() else { return };
        for index in self.written[owner.index()].max(first.index())..end.min(first.index() + controls.len()) {
            self.row(agent, VariableId::new(index), Form::Steps, &ORIGIN);
        }
    }

    fn row(&mut self, agent: AgentId, variable: VariableId, form: Form, point: &Point) {
        let Document { agents, variables, .. } = self.document;
        let owner = owner(self.document, variable);
        self.written[owner.index()] = self.written[owner.index()].max(variable.index() + 1);
        self.csv.record([
            &*to_cell(agents[agent.index()].name),
            &to_cell(variables[variable.index()].name),
            &number(&point.x),
            &number(&point.utility),
            &to_cell(agents[owner.index()].name),
            form.word(),
            &variables[variable.index()].max.map(number).unwrap_or_default(),
        ]);
    }
}
