//! Writing CSV in either layout, so that it reads back as the same setting and with no note about its names.

mod long;
mod wide;

use super::slips::to_declare;
use crate::brief::Brief;
use crate::{Rational, Setting, Shape, Term, WriteError};

const STEPS: &str = "steps";
const LINEAR: &str = "linear";

struct Csv(csv::Writer<Vec<u8>>);

impl Csv {
    fn new() -> Self {
        Self(csv::Writer::from_writer(Vec::new()))
    }

    fn record(&mut self, cells: impl IntoIterator<Item = impl AsRef<[u8]>>) {
        self.0.write_record(cells).expect("writing to memory cannot fail");
    }

    fn finish(self) -> String {
        let bytes = self.0.into_inner().expect("writing to memory cannot fail");
        String::from_utf8(bytes).expect("every cell is UTF-8")
    }
}

/// The agents and variables that the reader would take for slips, and that have not yet had a row at amount 0.
struct Undeclared {
    agents: Vec<bool>,
    variables: Vec<bool>,
}

impl Undeclared {
    fn new(setting: &Setting) -> Self {
        Self {
            agents: to_declare(setting.agents().map(|agent| setting.agent_name(agent))),
            variables: to_declare(setting.variables().map(|variable| setting.variable_name(variable))),
        }
    }
}

/// Whether a sheet can hold `setting`.
fn check(setting: &Setting) -> Result<(), WriteError> {
    if setting.variables().len() == 0 {
        return Err(WriteError::NoVariables);
    }
    match setting.terms().iter().find(|term| matches!(term.curve.shape(), Shape::Quadratic(..))) {
        Some(term) => Err(WriteError::Quadratic {
            agent: Brief(setting.agent_name(term.agent)).to_string(),
            variable: Brief(setting.variable_name(term.variable)).to_string(),
        }),
        None => Ok(()),
    }
}

/// The word for the shape of a curve that has passed [`check`].
fn shape(term: &Term) -> &'static str {
    if matches!(term.curve.shape(), Shape::Linear(_)) { LINEAR } else { STEPS }
}

fn number(number: &Rational) -> String {
    let decimal = number.to_decimal().filter(|decimal| decimal.len() <= Rational::MAX_LENGTH);
    decimal.unwrap_or_else(|| number.to_string())
}
