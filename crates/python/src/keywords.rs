//! The values of keywords as typed parameters. In each, `None` stands for a keyword that was not given.

use std::fmt::Display;

use concessions::model::Printable;
use concessions::request::words::Choice;
use pyo3::prelude::*;

use crate::errors::UsageError;
use crate::written;

/// The `value` of `keyword`. `parse` gets the digits that Python prints for it, so any kind of number will do.
pub fn number<T, E: Display>(keyword: &str, value: &Bound<PyAny>, parse: fn(&str) -> Result<T, E>) -> PyResult<T> {
    let text = written::number(value)?;
    parse(&text).map_err(|cause| invalid(keyword, &text, &cause))
}

pub fn optional_number<T, E: Display>(
    keyword: &str,
    value: &Bound<PyAny>,
    parse: fn(&str) -> Result<T, E>,
) -> PyResult<Option<T>> {
    if value.is_none() { Ok(None) } else { number(keyword, value, parse).map(Some) }
}

/// What `name`, the value of `keyword`, stands for.
pub fn choice<T: Clone>(keyword: &str, name: &str, choices: &[Choice<T>]) -> PyResult<T> {
    Choice::find(choices, name).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| choice.name).collect();
        invalid(keyword, name, &format!("possible values: {}", names.join(", ")))
    })
}

pub fn optional_choice<T: Clone>(keyword: &str, value: &Bound<PyAny>, choices: &[Choice<T>]) -> PyResult<Option<T>> {
    if value.is_none() { Ok(None) } else { choice(keyword, &value.str()?.to_string_lossy(), choices).map(Some) }
}

fn invalid(keyword: &str, text: &str, cause: &dyn Display) -> PyErr {
    UsageError::new_err(format!("invalid value '{}' for {keyword}: {cause}", Printable(text)))
}
