//! Writing CSV in either layout, so that it reads back as the same setting and with no note about its names.

mod lines;
mod long;
mod wide;

use concessions_base::Brief;

use super::shape::{Form, Formula};
use crate::{Curve, Rational, Setting, WriteError};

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

/// Whether a sheet can hold `setting`.
fn check(setting: &Setting) -> Result<(), WriteError> {
    if setting.variables().len() + setting.issues().len() + setting.totals().len() == 0 {
        return Err(WriteError::NoVariables);
    }
    if setting.version() > 1 {
        return Ok(());
    }
    match setting.terms().iter().find(|term| Formula::of(&term.curve).is_some()) {
        Some(term) => Err(WriteError::Quadratic {
            agent: Brief(setting.agent_name(term.agent)).to_string(),
            variable: Brief(setting.variable_name(term.variable)).to_string(),
        }),
        None => Ok(()),
    }
}

fn form(curve: &Curve) -> Form {
    match Formula::of(curve) {
        Some((formula, _)) => Form::Formula(formula),
        None if curve.is_steps() => Form::Steps,
        None => Form::Linear,
    }
}

fn number(number: &Rational) -> String {
    let decimal = number.to_decimal().filter(|decimal| decimal.len() <= Rational::MAX_LENGTH);
    decimal.unwrap_or_else(|| number.to_string())
}
