//! The functions that ask something of a setting. Each builds a request, and most return the JSON and the text.

use concessions::Answer;
use concessions::model::Submission;
use concessions::request::{self, Channels, Request, Response};
use concessions_present as present;
use pyo3::prelude::*;

use crate::errors::{VerificationError, detached, read_error, refusal};
use crate::keywords::optional_number;
use crate::requests::{self, Question, Solve};
use crate::setting::Setting;
use crate::style::{SPELLING, STYLE};
use crate::watch::Watch;

/// The JSON of a response, if it has any, and its text or its page.
pub type Pair = (Option<String>, String);
/// The JSON of an answer, and its proof if one was asked for and it can have one.
pub type Proven = (String, Option<Vec<u8>>);

pub fn pair(setting: &Setting, response: &Response) -> Pair {
    (response.to_json(&setting.0), present::response(&setting.0, response, STYLE).into_string())
}

fn ask(py: Python, setting: &Setting, request: Request, watch: Watch) -> PyResult<Pair> {
    watch.run(py, |options| {
        let response = request::respond(&setting.0, &request, &options).map_err(refusal)?;
        Ok(pair(setting, &response))
    })
}

/// It leaves the text to [`describe`], since a sweep reads few of its answers.
#[pyfunction]
pub fn solve(py: Python, setting: &Setting, asked: Solve, start: Option<&str>, watch: Watch) -> PyResult<Proven> {
    let mut solve = asked.checked()?;
    let (proven, note) = watch.run(py, |options| {
        solve.start = requests::start(&setting.0, start)?;
        match request::respond(&setting.0, &Request::Solve(solve), &options).map_err(refusal)? {
            Response::Solve(solved) => Ok(((solved.answer.to_json(&setting.0), solved.proof), solved.note)),
            _ => unreachable!("a response is of the kind of its request"),
        }
    })?;
    warn(py, note)?;
    Ok(proven)
}

/// Gives the caller of the package's function a `Note`, if there is one.
pub fn warn(py: Python, note: Option<&str>) -> PyResult<()> {
    let Some(note) = note else { return Ok(()) };
    let class = py.import("concessions.errors")?.getattr("Note")?;
    py.import("warnings")?.call_method1("warn", (note, class, 2)).map(drop)
}

/// Fails if the request is wrong for any setting.
#[pyfunction]
pub fn check_solve(asked: Solve) -> PyResult<()> {
    asked.checked().map(drop)
}

/// The text of an answer.
#[pyfunction]
pub fn describe(py: Python, setting: &Setting, answer: &str) -> PyResult<String> {
    detached(py, || {
        let answer = Answer::from_json(&setting.0, answer).map_err(read_error)?;
        Ok(present::answer(&setting.0, &answer, STYLE).into_string())
    })
}

#[pyfunction]
pub fn verify(py: Python, setting: &Setting, answer: &str, mut proof: Option<&[u8]>) -> PyResult<String> {
    detached(py, || {
        let submission = Submission::from_json(&setting.0, answer);
        let submission = submission.map_err(|error| VerificationError::new_err(error.to_string()))?;
        let request = Request::Verify(request::Verify::new(submission));
        // A proof may fill much of the memory, so it is not copied into the request.
        let channels = Channels { proof_in: proof.as_mut().map(|proof| proof as _), ..Channels::default() };
        let response = request::respond_through(&setting.0, &request, &Default::default(), channels);
        let response = response.map_err(|error| VerificationError::new_err(error.message(SPELLING)))?;
        Ok(present::response(&setting.0, &response, STYLE).into_string())
    })
}

#[pyfunction]
pub fn explain(py: Python, setting: &Setting, question: Question, watch: Watch) -> PyResult<Pair> {
    let mut explain = request::Explain::default();
    explain.question = question.typed()?;
    ask(py, setting, Request::Explain(explain), watch)
}

#[pyfunction]
#[pyo3(signature = (
    setting, question, watch, *,
    payments = false, clubs = false, transfers = false, core = false, terms = false, party = None,
))]
#[expect(clippy::too_many_arguments, reason = "these are the keywords of the Python function")]
pub fn report(
    py: Python,
    setting: &Setting,
    question: Question,
    watch: Watch,
    payments: bool,
    clubs: bool,
    transfers: bool,
    core: bool,
    terms: bool,
    party: Option<String>,
) -> PyResult<String> {
    let mut report = request::Report::default();
    report.question = question.typed()?;
    report.payments = payments;
    report.clubs = clubs;
    report.transfers = transfers;
    report.core = core;
    report.terms = terms;
    report.party = party;
    let (page, note) = watch.run(py, |options| {
        let response = request::respond(&setting.0, &Request::Report(report), &options).map_err(refusal)?;
        let Response::Report(reported) = &response else { unreachable!("a response is of the kind of its request") };
        Ok((present::response(&setting.0, &response, STYLE).into_string(), reported.note))
    })?;
    warn(py, note)?;
    Ok(page)
}

#[pyfunction]
pub fn front(py: Python, setting: &Setting, limit: &Bound<PyAny>, watch: Watch) -> PyResult<Pair> {
    let mut front = request::Front::default();
    front.limit = optional_number("limit", limit, str::parse)?;
    ask(py, setting, Request::Front(front), watch)
}

#[pyfunction]
pub fn payments(py: Python, setting: &Setting, watch: Watch) -> PyResult<Pair> {
    ask(py, setting, Request::Payments(request::Payments::default()), watch)
}

#[pyfunction]
pub fn clubs(py: Python, setting: &Setting, transfers: bool, watch: Watch) -> PyResult<Pair> {
    ask(py, setting, Request::Clubs(requests::clubs(transfers)), watch)
}

#[pyfunction]
pub fn examine(py: Python, setting: &Setting, club: Vec<String>, transfers: bool, watch: Watch) -> PyResult<Pair> {
    let mut examine = request::Examine::default();
    examine.club = club;
    examine.transfers = transfers;
    ask(py, setting, Request::Examine(examine), watch)
}

#[pyfunction]
pub fn equilibria(py: Python, setting: &Setting, limit: &Bound<PyAny>, watch: Watch) -> PyResult<Pair> {
    let mut equilibria = request::Equilibria::default();
    equilibria.limit = optional_number("limit", limit, str::parse)?;
    ask(py, setting, Request::Equilibria(equilibria), watch)
}

#[pyfunction]
pub fn core(py: Python, setting: &Setting, watch: Watch) -> PyResult<Pair> {
    ask(py, setting, Request::Core(request::Core::default()), watch)
}
