//! Questions about ranges. The loop that puts them is in Python, so that answers are given on the caller's thread.

use concessions::elicitation::ask_besides;
use concessions::request::words;
use concessions::{Rational, model};
use concessions_present as present;
use pyo3::prelude::*;

use crate::errors::{UsageError, unanswered};
use crate::keywords::number;
use crate::setting::RangedSetting;
use crate::style::STYLE;
use crate::watch::Watch;

#[pyclass(frozen, module = "concessions._native")]
pub struct Range(model::FigureRange);

/// The JSON, the text, and each question with its words.
type Assessed = (String, String, Vec<(Range, String)>);

#[pyfunction]
pub fn ask(
    py: Python,
    setting: &RangedSetting,
    tolerance: &Bound<PyAny>,
    passed: Vec<PyRef<Range>>,
    watch: Watch,
) -> PyResult<Assessed> {
    let RangedSetting(setting) = setting;
    let tolerance = number("tolerance", tolerance, words::not_negative)?;
    let passed: Vec<_> = passed.iter().map(|range| range.0.clone()).collect();
    watch.run(py, |options| {
        let found = ask_besides(setting, &tolerance, &passed, &options).map_err(unanswered)?;
        let in_words = |range: &model::FigureRange| (Range(range.clone()), present::question(setting.low(), range));
        let questions = found.questions.iter().map(in_words).collect();
        Ok((found.to_json(setting), present::assessment(setting, &found, STYLE).into_string(), questions))
    })
}

/// The setting after an answer about `range`, unless that narrows nothing.
#[pyfunction]
pub fn narrow(
    setting: &RangedSetting,
    range: &Range,
    low: &Bound<PyAny>,
    high: &Bound<PyAny>,
) -> PyResult<Option<RangedSetting>> {
    let low: Rational = number("the answer", low, str::parse)?;
    let high: Rational = number("the answer", high, str::parse)?;
    let mut narrowed = setting.0.clone();
    narrowed.narrow(&range.0, low, high).map_err(|cause| UsageError::new_err(format!("invalid answer: {cause}")))?;
    Ok((narrowed.ranges() != setting.0.ranges()).then_some(RangedSetting(narrowed)))
}
