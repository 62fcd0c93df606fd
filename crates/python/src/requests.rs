//! The requests that several functions build, most of them from the classes of `concessions._requests`.

use concessions::Setting;
use concessions::model::Submission;
use concessions::request::{self, Request, words};
use pyo3::prelude::*;

use crate::errors::{refusal, unreadable};
use crate::keywords::{number, optional_choice, optional_number};

#[derive(FromPyObject)]
pub struct Question<'py> {
    goal: Bound<'py, PyAny>,
    then: Bound<'py, PyAny>,
    weights: Vec<(String, Bound<'py, PyAny>)>,
}

impl Question<'_> {
    pub fn typed(&self) -> PyResult<request::Question> {
        let mut question = request::Question::default();
        question.goal = optional_choice("goal", &self.goal, &words::goals())?.unwrap_or_default();
        question.then = optional_choice("then", &self.then, &words::tie_breaks())?;
        for (agent, weight) in &self.weights {
            let keyword = format!("the weight of {agent:?}");
            question.weights.push((agent.clone(), number(&keyword, weight, words::not_negative)?));
        }
        Ok(question)
    }
}

#[derive(FromPyObject)]
pub struct Solve<'py> {
    question: Question<'py>,
    at_least: Bound<'py, PyAny>,
    top: Bound<'py, PyAny>,
    method: Bound<'py, PyAny>,
    proof: bool,
}

impl Solve<'_> {
    /// The request with no start, if its parameters go together.
    pub fn checked(&self) -> PyResult<request::Solve> {
        let mut solve = request::Solve::default();
        solve.question = self.question.typed()?;
        solve.at_least = optional_number("at_least", &self.at_least, str::parse)?;
        solve.top = optional_number("top", &self.top, str::parse)?;
        solve.method = optional_choice("method", &self.method, &words::methods())?.flatten();
        solve.proof = self.proof;
        Request::Solve(solve.clone()).check().map_err(refusal)?;
        Ok(solve)
    }
}

pub fn clubs(transfers: bool) -> request::Clubs {
    let mut clubs = request::Clubs::default();
    clubs.transfers = transfers;
    clubs
}

/// The answer or the outcome to start from, given its JSON.
pub fn start(setting: &Setting, json: Option<&str>) -> PyResult<Option<Submission>> {
    let start = json.map(|json| Submission::from_json(setting, json)).transpose();
    start.map_err(|cause| unreadable(format!("start: {cause}"), cause.line(), &cause))
}
