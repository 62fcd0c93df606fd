//! Definition 8 as a mixed-integer or linear program, with one row for each agent's participation.

use super::block::{Block, OBJECTIVE, blocks};
use super::unit::{ORDINARY, ORDINARY_OBJECTIVE, Unit, order};
use crate::brief::Brief;
use crate::{Rational, Setting, VariableId, WriteError};

pub(super) struct Program {
    /// Lines of printable ASCII that give the full names.
    pub(super) comments: Vec<String>,
    /// The objective comes first.
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column>,
}

pub(super) struct Row {
    pub(super) name: String,
    pub(super) kind: RowKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowKind {
    Objective,
    AtLeastZero,
    AtMostOne,
    Zero,
}

/// A column that is at least 0.
pub(super) struct Column {
    pub(super) name: String,
    pub(super) binary: bool,
    pub(super) upper: Option<String>,
    /// Rows with their coefficients.
    pub(super) entries: Vec<(usize, String)>,
}

impl Program {
    pub(super) fn new(setting: &Setting) -> Result<Self, WriteError> {
        let class = setting.classify();
        let binary = match class.steps() {
            Ok(()) => true,
            Err(steps) => match class.piecewise_linear().and_then(|()| class.concave()) {
                Ok(()) => false,
                Err(concave) => return Err(WriteError::NoProgram { steps: steps.into(), concave: concave.into() }),
            },
        };
        let blocks = blocks(setting, binary);
        let units = row_units(&blocks, 1 + setting.agents().len());
        let mut program = Self { comments: Vec::new(), rows: Vec::new(), columns: Vec::new() };
        if let Some(title) = setting.name() {
            program.comment("setting", title);
        }
        let objective = program.in_unit("welfare".to_owned(), units[OBJECTIVE]);
        program.row(objective, RowKind::Objective);
        for agent in setting.agents() {
            let name = setting.agent_name(agent);
            let name = program.identifier('u', agent.index(), name, units[OBJECTIVE + 1 + agent.index()]);
            program.row(name, RowKind::AtLeastZero);
        }
        for (variable, block) in setting.variables().zip(&blocks) {
            let name = setting.variable_name(variable);
            let out_of_range = || WriteError::OutOfRange(Brief(name).to_string());
            program.add_variable((variable, name), block, &units, binary).ok_or_else(out_of_range)?;
        }
        Ok(program)
    }

    fn row(&mut self, name: String, kind: RowKind) -> usize {
        self.rows.push(Row { name, kind });
        self.rows.len() - 1
    }

    /// `units` are those of the rows of utilities. `None` if a number is out of range.
    fn add_variable(
        &mut self,
        (variable, name): (VariableId, &str),
        block: &Block,
        units: &[Unit],
        binary: bool,
    ) -> Option<()> {
        let v = variable.index();
        let name = self.identifier('x', v, name, block.unit);
        let link = self.row(format!("sum{v}"), RowKind::Zero);
        self.columns.push(Column { name, binary: false, upper: None, entries: vec![(link, "-1".to_owned())] });
        let choice = binary.then(|| self.row(format!("one{v}"), RowKind::AtMostOne));
        for piece in &block.pieces {
            let coefficient = |value, row: Unit| decimal(&Unit(row.0 - piece.unit.0).measure(value));
            let utilities = piece.utilities.iter().map(|(row, value)| Some((*row, coefficient(value, units[*row])?)));
            let mut entries: Vec<_> = utilities.collect::<Option<_>>()?;
            let amount = if binary { piece.x.clone() } else { Rational::ONE };
            entries.push((link, coefficient(&amount, block.unit)?));
            entries.extend(choice.map(|row| (row, "1".to_owned())));
            let upper = match &piece.length {
                Some(length) => Some(decimal(&piece.unit.measure(length))?),
                None => None,
            };
            let name = format!("{}{v}_{}{}", if binary { 'y' } else { 's' }, piece.level, piece.unit.suffix());
            self.columns.push(Column { name, binary, upper, entries });
        }
        Some(())
    }

    /// An identifier that every solver takes. The index keeps it unique, and a comment keeps the name.
    fn identifier(&mut self, prefix: char, index: usize, name: &str, unit: Unit) -> String {
        let plain: String = name.chars().take(32).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        let identifier = self.in_unit(format!("{prefix}{index}_{plain}"), unit);
        self.comment(&identifier, name);
        identifier
    }

    /// The identifier for a figure in `unit`, which a comment states unless it is 1.
    fn in_unit(&mut self, identifier: String, unit: Unit) -> String {
        let identifier = identifier + &unit.suffix();
        if unit != Unit::ONE {
            self.comments.push(format!("{identifier} is in units of {unit}"));
        }
        identifier
    }

    /// Gives `name` as JSON strings. Solvers limit their lines, so a long one takes several.
    fn comment(&mut self, identifier: &str, name: &str) {
        let mut parts = vec![String::new()];
        for c in name.chars() {
            if parts[parts.len() - 1].len() >= 160 {
                parts.push(String::new());
            }
            let last = parts.len() - 1;
            match c {
                ' '..='~' if c != '"' && c != '\\' => parts[last].push(c),
                _ => parts[last].extend(c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}"))),
            }
        }
        self.comments.extend(parts.iter().map(|part| format!("{identifier} \"{part}\"")));
    }
}

/// The unit of the objective and of each agent's row, which are `count` in all.
fn row_units(blocks: &[Block], count: usize) -> Vec<Unit> {
    let mut orders = vec![Vec::new(); count];
    for piece in blocks.iter().flat_map(|block| &block.pieces) {
        for (row, utility) in &piece.utilities {
            orders[*row].extend(order(utility).map(|order| order + piece.unit.0));
        }
    }
    let ordinary = |row| if row == OBJECTIVE { ORDINARY_OBJECTIVE } else { ORDINARY };
    orders.iter().enumerate().map(|(row, orders)| Unit::fitting(orders.iter().copied(), ordinary(row))).collect()
}

/// The exact decimal if it is short, or else a nearby float, unless there is none.
fn decimal(number: &Rational) -> Option<String> {
    let float = number.to_f64();
    float.is_normal().then(|| number.to_decimal().filter(|exact| exact.len() <= 24).unwrap_or(format!("{float:e}")))
}
