//! Python's values as JSON and CSV for the readers, with every number as the digits that Python prints for it.

use std::fmt::Write;

use concessions::model::BigInt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyMapping, PySet, PyString, PyTuple};

use crate::errors::InputError;

/// A setting needs fewer than half as many levels.
const DEEPEST: usize = 32;
/// Up to this length a float has one shortest form. Of two that are equally near, Rust and Python choose differently.
const UNIQUE_DIGITS: usize = f64::DIGITS as usize;

/// Why a value cannot be written, and the keys that lead to it from the inside out.
struct Fault {
    cause: String,
    keys: Vec<String>,
}

impl From<PyErr> for Fault {
    fn from(cause: PyErr) -> Self {
        Self { cause: cause.to_string(), keys: Vec::new() }
    }
}

impl Fault {
    fn of_type(value: &Bound<PyAny>, wanted: &str) -> Self {
        let kind = value.get_type().name().map(|name| name.to_string()).unwrap_or_default();
        Self { cause: format!("expected {wanted}, but this is a {kind}"), keys: Vec::new() }
    }

    fn under(mut self, key: impl std::fmt::Debug) -> Self {
        self.keys.push(format!("[{key:?}]"));
        self
    }

    fn exception(self) -> PyErr {
        let place: String = self.keys.into_iter().rev().collect();
        InputError::new_err(if place.is_empty() { self.cause } else { format!("at {place}: {}", self.cause) })
    }
}

/// Python's own truth values, and NumPy's.
fn truth(value: &Bound<PyAny>) -> Option<bool> {
    let is_plain_number = value.is_instance_of::<PyFloat>() || value.is_exact_instance_of::<PyInt>();
    (!is_plain_number).then(|| value.extract().ok()).flatten()
}

/// Writes `value` if it is a number, and says whether it was.
fn write_number(out: &mut String, value: &Bound<PyAny>) -> PyResult<bool> {
    if let Ok(float) = value.cast::<PyFloat>() {
        let start = out.len();
        _ = write!(out, "{:?}", float.value());
        if out.len() - start > UNIQUE_DIGITS {
            out.truncate(start);
            out.push_str(&PyFloat::new(value.py(), float.value()).repr()?.to_cow()?);
        }
        // A whole number may be a name that pandas has made a float.
        out.truncate(out.len() - if out.ends_with(".0") { ".0".len() } else { 0 });
    } else if value.is_instance_of::<PyBool>() {
        return Ok(false);
    } else if let Some(small) = value.is_instance_of::<PyInt>().then(|| value.extract::<i64>().ok()).flatten() {
        _ = write!(out, "{small}");
    } else if let (Some(above), Some(below)) = (value.getattr_opt("numerator")?, value.getattr_opt("denominator")?) {
        let (above, below) = (above.extract::<BigInt>()?, below.extract::<BigInt>()?);
        _ = if below == BigInt::from(1) { write!(out, "{above}") } else { write!(out, "{above}/{below}") };
    } else if value.hasattr("as_integer_ratio")? {
        // A Decimal, or one of NumPy's other floats.
        out.push_str(&value.str()?.to_cow()?);
    } else {
        return Ok(false);
    }
    Ok(true)
}

fn write_string(out: &mut String, text: &Bound<PyString>) -> PyResult<()> {
    let text = text.to_cow()?;
    if text.bytes().any(|byte| byte < b' ' || byte == b'"' || byte == b'\\') {
        out.push_str(&serde_json::Value::from(text).to_string());
    } else {
        out.extend(["\"", &text, "\""]);
    }
    Ok(())
}

fn write_object<'py>(
    out: &mut String,
    entries: impl Iterator<Item = (Bound<'py, PyAny>, Bound<'py, PyAny>)>,
    depth: usize,
) -> Result<(), Fault> {
    out.push('{');
    for (index, (key, value)) in entries.enumerate() {
        out.push_str(if index > 0 { "," } else { "" });
        write_string(out, key.cast().map_err(|_| Fault::of_type(&key, "a name").under(&key))?)?;
        out.push(':');
        write_value(out, &value, depth + 1).map_err(|fault| fault.under(&key))?;
    }
    out.push('}');
    Ok(())
}

fn write_array<'py>(
    out: &mut String,
    items: impl Iterator<Item = PyResult<Bound<'py, PyAny>>>,
    depth: usize,
) -> Result<(), Fault> {
    out.push('[');
    for (index, item) in items.enumerate() {
        out.push_str(if index > 0 { "," } else { "" });
        write_value(out, &item?, depth + 1).map_err(|fault| fault.under(index))?;
    }
    out.push(']');
    Ok(())
}

/// What `function` of `concessions._columns` makes of `value`, which may be one of pandas's containers.
fn from_pandas<'py>(function: &str, value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    value.py().import("concessions._columns")?.call_method1(function, (value,))
}

fn write_value(out: &mut String, value: &Bound<PyAny>, depth: usize) -> Result<(), Fault> {
    if depth > DEEPEST {
        return Err(Fault { cause: format!("this lies over {DEEPEST} levels deep"), keys: Vec::new() });
    } else if let Ok(list) = value.cast::<PyList>() {
        return write_array(out, list.iter().map(Ok), depth);
    } else if let Ok(tuple) = value.cast::<PyTuple>() {
        return write_array(out, tuple.iter().map(Ok), depth);
    } else if let Ok(dict) = value.cast::<PyDict>() {
        return write_object(out, dict.iter(), depth);
    } else if let Ok(text) = value.cast::<PyString>() {
        return Ok(write_string(out, text)?);
    }
    let start = out.len();
    if value.is_none() {
        out.push_str("null");
    } else if write_number(out, value)? {
        // A fraction and an infinity are strings to JSON.
        if out[start..].contains(['/', 'n', 'N']) {
            out.insert(start, '"');
            out.push('"');
        }
    } else if let Some(truth) = truth(value) {
        _ = write!(out, "{truth}");
    } else if value.is_instance_of::<PyMapping>() || value.hasattr("to_dict")? {
        // A Series is a mapping in all but name.
        let entries: Vec<_> = from_pandas("entries", value)?.extract()?;
        write_object(out, entries.into_iter(), depth)?;
    } else if value.hasattr("__len__")? && !value.is_instance_of::<PyBytes>() && !value.is_instance_of::<PySet>() {
        write_array(out, from_pandas("items", value)?.try_iter()?, depth)?;
    } else {
        return Err(Fault::of_type(value, "a number, a name, a list or a dict"));
    }
    Ok(())
}

#[pyfunction]
pub fn json(value: &Bound<PyAny>) -> PyResult<String> {
    let mut out = String::new();
    write_value(&mut out, value, 0).map(|()| out).map_err(Fault::exception)
}

/// A number as the binary would be given it.
#[pyfunction]
pub fn number(value: &Bound<PyAny>) -> PyResult<String> {
    let mut out = String::new();
    // Some things only look like numbers, such as NumPy's durations. Whoever reads their text will refuse it.
    Ok(if write_number(&mut out, value).unwrap_or(false) { out } else { value.str()?.to_string_lossy().into_owned() })
}

/// The two sides of a figure, which may have more digits than Python would read.
#[pyfunction]
pub fn ratio(figure: &str) -> PyResult<(BigInt, BigInt)> {
    let (above, below) = figure.split_once('/').unwrap_or((figure, "1"));
    above.parse().ok().zip(below.parse().ok()).ok_or_else(|| InputError::new_err("a figure must be p or p/q"))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Text is quoted, so that a country may be called `NA`.
fn write_cell(out: &mut String, cell: &Bound<PyAny>) -> PyResult<()> {
    if let Ok(text) = cell.cast::<PyString>() {
        *out += &quoted(&text.to_cow()?);
    } else if let Some(truth) = truth(cell) {
        *out += if truth { "yes" } else { "no" };
    } else if !write_number(out, cell).unwrap_or(false) {
        // A date or a list is its text, as in a CSV file. Only the reader knows whether its column counts.
        *out += &quoted(&cell.str()?.to_cow()?);
    }
    Ok(())
}

/// A table with these titles, in which `None` is an empty cell.
pub fn csv(titles: &[String], columns: &[Vec<Bound<PyAny>>]) -> PyResult<String> {
    let title = |title: &String| match title.contains([',', ';', '|', '\t', '"', '\n', '\r']) {
        true => quoted(title),
        false => title.clone(),
    };
    let mut out = titles.iter().map(title).collect::<Vec<_>>().join(",");
    for row in 0..columns.first().map_or(0, Vec::len) {
        for (index, (column, title)) in columns.iter().zip(titles).enumerate() {
            out.push(if index > 0 { ',' } else { '\n' });
            let Some(cell) = column.get(row).filter(|cell| !cell.is_none()) else { continue };
            write_cell(&mut out, cell).map_err(|cause| Fault::from(cause).under(row).under(title).exception())?;
        }
    }
    Ok(out + "\n")
}
