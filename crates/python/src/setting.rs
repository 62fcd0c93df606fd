//! A setting, and the ways to make one. Each reader also returns its notes.

use std::sync::{Arc, Mutex, PoisonError};

use concessions::Stop;
use concessions::model::{self, DecimalMark, Format, ReadError, ReadOptions};
use concessions::request::words;
use concessions_present as present;
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::errors::{InputError, InternalError, UsageError, detached, read_error, unreadable};
use crate::keywords::{choice, optional_number};
use crate::style::{SPELLING, STYLE};
use crate::watch::Pause;
use crate::written;

#[pyclass(frozen, eq, module = "concessions._native")]
#[derive(PartialEq)]
pub struct Setting(pub concessions::Setting);

#[pymethods]
impl Setting {
    fn name(&self) -> Option<&str> {
        self.0.name()
    }

    fn agents(&self) -> Vec<&str> {
        self.0.agents().map(|agent| self.0.agent_name(agent)).collect()
    }

    fn variables(&self) -> Vec<&str> {
        self.0.variables().map(|variable| self.0.variable_name(variable)).collect()
    }

    fn issues(&self) -> Vec<&str> {
        self.0.issues().map(|issue| self.0.issue_name(issue)).collect()
    }

    fn totals(&self) -> Vec<&str> {
        self.0.totals().map(|total| self.0.total_name(total)).collect()
    }

    fn reserves(&self) -> Vec<String> {
        self.0.agents().map(|agent| self.0.reserve(agent).to_string()).collect()
    }

    fn check(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(present::check(&self.0, STYLE).into_string()))
    }

    /// The rows of the long sheet, the titles first.
    fn sheet(&self, py: Python) -> PyResult<Vec<Vec<String>>> {
        let text = self.convert(py, "csv")?;
        let rows = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes()).into_deserialize();
        rows.collect::<Result<_, _>>().map_err(|error| InternalError::new_err(error.to_string()))
    }

    fn convert(&self, py: Python, to: &str) -> PyResult<String> {
        let write = choice("to", to, &words::forms())?;
        detached(py, || write(&self.0).map_err(|error| InputError::new_err(error.to_string())))
    }
}

/// A setting that may have ranges.
#[pyclass(frozen, module = "concessions._native")]
pub struct RangedSetting(pub model::RangedSetting);

#[pymethods]
impl RangedSetting {
    #[new]
    fn new(setting: &Setting) -> Self {
        Self(setting.0.clone().into())
    }

    fn low(&self) -> Setting {
        Setting(self.0.low().clone())
    }

    fn range_count(&self) -> usize {
        self.0.ranges().len()
    }

    fn check(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(present::check_ranged(&self.0, STYLE).into_string()))
    }

    fn convert(&self, py: Python, to: &str) -> PyResult<String> {
        let write = choice("to", to, &words::ranged_forms())?;
        detached(py, || write(&self.0).map_err(|error| InputError::new_err(error.to_string())))
    }
}

/// An instance of the class that a reader was given.
#[derive(IntoPyObject)]
pub enum Read {
    Exact(Setting),
    Ranged(RangedSetting),
}

type Reader = fn(&[u8], &ReadOptions) -> Result<Read, ReadError>;

fn reader(class: &Bound<PyType>) -> Reader {
    if class.is(class.py().get_type::<RangedSetting>()) {
        |bytes, options| model::RangedSetting::read(bytes, options).map(RangedSetting).map(Read::Ranged)
    } else {
        |bytes, options| concessions::Setting::read(bytes, options).map(Setting).map(Read::Exact)
    }
}

type Noted<T> = (T, Vec<String>);

fn noting<T: Send>(
    py: Python,
    options: ReadOptions,
    read: impl FnOnce(&ReadOptions) -> PyResult<T> + Send,
) -> PyResult<Noted<T>> {
    let notes = Arc::new(Mutex::new(Vec::new()));
    let kept = notes.clone();
    let mut options = options
        .with_spelling(SPELLING)
        .with_notes(move |note| kept.lock().unwrap_or_else(PoisonError::into_inner).push(note.to_owned()));
    let pause = Arc::new(Pause::default());
    let polled = pause.clone();
    options.stop = Stop::default().when(move || polled.is_due());
    let setting = detached(py, || read(&options));
    pause.finish(setting.as_ref().err())?;
    let setting = setting?;
    let notes = std::mem::take(&mut *notes.lock().unwrap_or_else(PoisonError::into_inner));
    Ok((setting, notes))
}

fn parsed<T: std::str::FromStr<Err: std::fmt::Display>>(name: Option<&str>) -> PyResult<Option<T>> {
    name.map(str::parse).transpose().map_err(|error: T::Err| UsageError::new_err(error.to_string()))
}

fn in_file(name: &str) -> impl Fn(ReadError) -> PyErr {
    move |error| read_error(error.in_file(name))
}

#[pyfunction]
pub fn read(
    class: &Bound<PyType>,
    content: &[u8],
    name: &str,
    format: Option<&str>,
    encoding: Option<&str>,
    decimal: Option<&str>,
    sheet: Option<String>,
) -> PyResult<Noted<Read>> {
    let mut options = ReadOptions::default();
    (options.format, options.encoding) = (parsed(format)?, parsed(encoding)?);
    (options.decimal, options.sheet) = (parsed(decimal)?, sheet);
    let read = reader(class);
    noting(class.py(), options, |options| read(content, options).map_err(in_file(name)))
}

#[pyfunction]
pub fn read_dict(class: &Bound<PyType>, setting: &Bound<PyAny>) -> PyResult<Noted<Read>> {
    let (text, mut options) = (written::json(setting)?, ReadOptions::default());
    options.format = Some(Format::Json);
    // The user never saw this text, so a line and a column of it would name no place.
    let without_line = |error: ReadError| {
        let message = error.to_string();
        let rest = message.strip_prefix("line 1").map(|rest| rest.trim_start_matches(", column "));
        let rest = rest.map(|rest| rest.trim_start_matches(char::is_numeric).trim_start_matches([',', ':', ' ']));
        unreadable(rest.unwrap_or(&message).to_owned(), None, &error)
    };
    let read = reader(class);
    noting(class.py(), options, |options| read(text.as_bytes(), options).map_err(without_line))
}

#[pyfunction]
pub fn read_table(
    class: &Bound<PyType>,
    titles: Vec<String>,
    columns: Vec<Vec<Bound<PyAny>>>,
) -> PyResult<Noted<Read>> {
    let (text, mut options) = (written::csv(&titles, &columns)?, ReadOptions::default());
    (options.format, options.decimal) = (Some(Format::Csv), Some(DecimalMark::Point));
    options.encoding = parsed(Some("utf-8"))?;
    let read = reader(class);
    noting(class.py(), options, |options| read(text.as_bytes(), options).map_err(in_file("the DataFrame")))
}

#[pyfunction]
pub fn import_profiles(
    py: Python,
    files: Vec<(String, Vec<u8>)>,
    encoding: Option<&str>,
    negmas: bool,
) -> PyResult<Noted<Setting>> {
    let mut options = ReadOptions::default().with_negmas(negmas);
    options.encoding = parsed(encoding)?;
    noting(py, options, |options| concessions::Setting::import(files, options).map(Setting).map_err(read_error))
}

#[pyfunction]
pub fn example(name: &str) -> PyResult<&'static str> {
    choice("name", name, &words::starters())
}

#[pyfunction]
pub fn generate(
    py: Python,
    family: &str,
    agents: &Bound<PyAny>,
    size: &Bound<PyAny>,
    seed: &Bound<PyAny>,
) -> PyResult<Setting> {
    let family = choice("family", family, &words::families())?;
    let agents = optional_number("agents", agents, str::parse)?;
    let size = optional_number("size", size, str::parse)?;
    let seed = optional_number("seed", seed, str::parse)?.unwrap_or(words::DEFAULT_SEED);
    detached(py, || {
        let setting = words::generate(family, agents, size, seed);
        setting.map(Setting).map_err(|error| UsageError::new_err(error.to_string()))
    })
}
