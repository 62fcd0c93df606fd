//! What a cell holds, as the text that a CSV file would have.

use std::rc::Rc;

use crate::sheet::name::is_error_value;

/// How many digits of a result a spreadsheet shows. Those beyond are the error of its arithmetic.
const DIGITS_SHOWN: usize = 15;
/// What stands for a failed formula whose own message could pass for a name.
const ANY_ERROR: &str = "#ERROR!";

#[derive(Clone)]
pub(super) struct Value {
    pub(super) text: Rc<str>,
    pub(super) is_number: bool,
}

impl Value {
    pub(super) fn text(text: &str) -> Self {
        Self { text: text.into(), is_number: false }
    }

    /// A number as a workbook saves it. A cell holds a float, and Excel saves 0.7 as 0.69999999999999996. What was
    /// typed is the shortest decimal that gives the same float.
    pub(super) fn number(saved: &str) -> Self {
        Self { text: float(saved).map_or(saved.into(), |float| float.to_string().into()), is_number: true }
    }

    /// The result of a formula that failed with this message.
    pub(super) fn failure(message: &str) -> Self {
        Self::text(if is_error_value(message) { message } else { ANY_ERROR })
    }

    /// The value as a spreadsheet shows it, if a formula gave it.
    pub(super) fn rounded(&self) -> Self {
        match float(&self.text).filter(|_| self.is_number) {
            Some(result) => Self::number(&format!("{result:.*e}", DIGITS_SHOWN - 1)),
            None => self.clone(),
        }
    }
}

pub(super) fn float(saved: &str) -> Option<f64> {
    saved.trim().parse().ok().filter(|float: &f64| float.is_finite())
}
