//! Definition 8 as a mixed-integer or linear program, with one row for each agent's participation.
//!
//! With steps, a variable has a binary column for each breakpoint, of which at most one is 1. With concave curves
//! it has a column for each segment between breakpoints, and filling these out of order helps nobody (Theorem 7).

use crate::{Printable, Rational, Setting, VariableId, WriteError};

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
        let mut program = Self { comments: Vec::new(), rows: Vec::new(), columns: Vec::new() };
        program.row("welfare".to_owned(), RowKind::Objective);
        if let Some(title) = setting.name() {
            program.comment("setting", title);
        }
        for agent in setting.agents() {
            let name = program.identifier('u', agent.index(), setting.agent_name(agent));
            program.row(name, RowKind::AtLeastZero);
        }
        for variable in setting.variables() {
            let out_of_range = || WriteError::OutOfRange(Printable(setting.variable_name(variable)).to_string());
            program.add_variable(setting, variable, binary).ok_or_else(out_of_range)?;
        }
        Ok(program)
    }

    fn row(&mut self, name: String, kind: RowKind) -> usize {
        self.rows.push(Row { name, kind });
        self.rows.len() - 1
    }

    /// `None` if a number is out of range.
    fn add_variable(&mut self, setting: &Setting, variable: VariableId, binary: bool) -> Option<()> {
        let (v, breakpoints) = (variable.index(), setting.breakpoints(variable));
        let name = self.identifier('x', v, setting.variable_name(variable));
        let link = self.row(format!("sum{v}"), RowKind::Zero);
        self.columns.push(Column { name, binary: false, upper: None, entries: vec![(link, "-1".to_owned())] });
        let choice = binary.then(|| self.row(format!("one{v}"), RowKind::AtMostOne));
        for (level, x) in breakpoints.iter().enumerate().skip(binary.into()) {
            let end = breakpoints.get(level + 1).or(setting.max(variable));
            let length = end.filter(|_| !binary).map(|end| end - x);
            if length.as_ref().is_some_and(Rational::is_zero) {
                continue;
            }
            let mut entries = vec![(0, Rational::ZERO)];
            for term in setting.terms_on(variable) {
                let utility = if binary { term.curve.value(x) } else { term.curve.slope_above(x) };
                entries[0].1 += &utility;
                entries.push((1 + term.agent.index(), utility));
            }
            entries.push((link, if binary { x.clone() } else { Rational::ONE }));
            entries.extend(choice.map(|row| (row, Rational::ONE)));
            entries.retain(|(_, value)| !value.is_zero());
            self.columns.push(Column {
                name: format!("{}{v}_{level}", if binary { 'y' } else { 's' }),
                binary,
                upper: length.map_or(Some(None), |length| decimal(&length).map(Some))?,
                entries: entries.iter().map(|(row, value)| Some((*row, decimal(value)?))).collect::<Option<_>>()?,
            });
        }
        Some(())
    }

    /// An identifier that every solver takes. The index keeps it unique, and a comment keeps the name.
    fn identifier(&mut self, prefix: char, index: usize, name: &str) -> String {
        let plain: String = name.chars().take(32).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        let identifier = format!("{prefix}{index}_{plain}");
        self.comment(&identifier, name);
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

/// The exact decimal if it is short, or else a nearby float, unless there is none.
fn decimal(number: &Rational) -> Option<String> {
    let float = number.to_f64();
    float.is_normal().then(|| number.to_decimal().filter(|exact| exact.len() <= 24).unwrap_or(format!("{float:e}")))
}
