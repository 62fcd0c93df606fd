//! What both layouts write: records, shapes and numbers.

use concessions_math::{Curve, Rational};

use crate::sheet::shape::{Form, Formula};

pub(super) struct Csv(csv::Writer<Vec<u8>>);

impl Csv {
    pub(super) fn new() -> Self {
        Self(csv::Writer::from_writer(Vec::new()))
    }

    pub(super) fn record(&mut self, cells: impl IntoIterator<Item = impl AsRef<[u8]>>) {
        self.0.write_record(cells).expect("writing to memory cannot fail");
    }

    pub(super) fn finish(self) -> String {
        let bytes = self.0.into_inner().expect("writing to memory cannot fail");
        String::from_utf8(bytes).expect("every cell is UTF-8")
    }
}

pub(super) fn form(curve: &Curve) -> Form {
    match Formula::of(curve) {
        Some((formula, _)) => Form::Formula(formula),
        None if curve.is_steps() => Form::Steps,
        None => Form::Linear,
    }
}

pub(super) fn number(number: &Rational) -> String {
    let decimal = number.to_decimal().filter(|decimal| decimal.len() <= Rational::MAX_LENGTH);
    decimal.unwrap_or_else(|| number.to_string())
}
