//! Reading what somebody offers for checking: a solver's answer, or an outcome that a person typed.

use concessions_formats::json::Value;

use super::decisions::{by_decision, outcome_of};
use crate::{Answer, Outcome, ReadError, Setting};

/// The content of a JSON file that is either an answer or a bare outcome.
#[derive(Clone, Debug)]
pub enum Submission {
    /// As [`Answer::from_json`] reads it.
    Answer(Box<Answer>),
    /// As [`Outcome::from_json`] reads it.
    Outcome(Outcome),
}

impl Submission {
    /// Reads either. Variables may have any name, so they are told apart by values: an outcome holds only numbers
    /// and the names of options.
    pub fn from_json(setting: &Setting, text: &str) -> Result<Self, ReadError> {
        let entries = Value::root(text)?.object()?;
        let of_answer = |key: &str, value: Value| match key {
            "status" | "goal" => value.number().is_err() && setting.issue(key).is_err(),
            "outcome" => value.is_object() && entries.len() > 1,
            "stats" | "baseline" => value.is_object(),
            _ => false,
        };
        if entries.iter().any(|(key, value)| of_answer(key, *value)) {
            Answer::from_json(setting, text).map(|answer| Self::Answer(answer.into()))
        } else {
            Outcome::from_json(setting, text).map(Self::Outcome)
        }
    }
}

impl Outcome {
    /// Reads `{"dam": 2, "park": "1/3"}`, alone or as the only field, `outcome`, of an object. A variable that is
    /// left out is 0, and each issue has the name of an option. The values are in range, but need not be feasible.
    pub fn from_json(setting: &Setting, text: &str) -> Result<Self, ReadError> {
        let root = Value::root(text)?;
        match &root.object()?[..] {
            [(key, inner)] if key == "outcome" && inner.is_object() => outcome(setting, *inner),
            _ => outcome(setting, root),
        }
    }
}

fn outcome(setting: &Setting, object: Value) -> Result<Outcome, ReadError> {
    outcome_of(setting, object, &by_decision(setting, object)?)
}
