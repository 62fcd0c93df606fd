//! The library's jobs and portions, which travel as bytes. Where they go is for Dask to say.

use std::num::NonZeroU64;

use concessions::exact::jobs::{self, Job};
use concessions::incentives::{CorePortion, Portion};
use concessions::request::{self, Response};
use concessions::{Goal, Method, exact};
use pyo3::prelude::*;

use crate::errors::{detached, refusal, unanswered};
use crate::questions::{Pair, Proven, pair};
use crate::requests::{self, Solve};
use crate::setting::Setting;
use crate::watch::{Figures, Watch, figures};

#[pyclass(module = "concessions._native")]
pub struct Division {
    /// Until it is finished.
    search: Option<jobs::Division>,
    setting: Py<Setting>,
    proves: bool,
}

const FINISHED: &str = "the search is finished";

/// The division of what `solve` would do, unless that is no single search of steps and lines.
#[pyfunction]
pub fn divide(
    py: Python,
    setting: Py<Setting>,
    asked: Solve,
    start: Option<&str>,
    watch: Watch,
) -> PyResult<Option<Division>> {
    let mut solve = asked.checked()?;
    let options = watch.options(py)?;
    let model = &setting.get().0;
    let proves = solve.proof;
    let (search, note) = detached(py, || {
        solve.start = requests::start(model, start)?;
        let (plan, options, note) = solve.prepare(model, &options).map_err(refusal)?;
        let goal = solve.whole_goal();
        let is_one_search = solve.top.is_none() && matches!(goal, Goal::Welfare | Goal::Feasible | Goal::AtLeast(_));
        if !is_one_search || plan.method() != Method::Exact {
            return Ok((None, note));
        }
        let begin = if proves { jobs::Division::with_proof } else { jobs::Division::new };
        match begin(model, &goal, &options) {
            Err(exact::Error::Quadratic(_) | exact::Error::Sloped(_)) => Ok((None, note)),
            search => search.map(|search| (Some(search), note)).map_err(unanswered),
        }
    })?;
    crate::questions::warn(py, note)?;
    Ok(search.map(|search| Division { search: Some(search), setting, proves }))
}

impl Division {
    fn with<T: Send>(
        &mut self,
        py: Python,
        work: impl FnOnce(&mut jobs::Division) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let search = self.search.as_mut().ok_or_else(|| unanswered(FINISHED))?;
        detached(py, || work(search))
    }
}

#[pymethods]
impl Division {
    fn next_job(&mut self, py: Python, workers: usize) -> PyResult<Option<Vec<u8>>> {
        self.with(py, |search| {
            search.next_job(workers).map(|job| serde_json::to_vec(&job).map_err(unanswered)).transpose()
        })
    }

    fn receive(&mut self, py: Python, report: &[u8]) -> PyResult<()> {
        self.with(py, |search| {
            let report = serde_json::from_slice(report).map_err(unanswered)?;
            search.receive(report).map_err(unanswered)
        })
    }

    fn is_over(&mut self, py: Python) -> PyResult<bool> {
        self.with(py, |search| Ok(search.is_over()))
    }

    fn progress(&mut self, py: Python) -> PyResult<Figures> {
        self.with(py, |search| Ok(figures(&search.progress())))
    }

    fn finish(&mut self, py: Python) -> PyResult<Proven> {
        let search = self.search.take().ok_or_else(|| unanswered(FINISHED))?;
        let setting = &self.setting.get().0;
        let proves = self.proves;
        detached(py, || {
            let answer = search.answer();
            let mut proof = None;
            if proves && request::can_have_proof(&answer) {
                search.write_proof(proof.insert(Vec::new())).map_err(unanswered)?;
            }
            Ok((answer.to_json(setting), proof))
        })
    }
}

#[pyfunction]
pub fn run_job(py: Python, setting: &Setting, job: &[u8], watch: Watch) -> PyResult<Vec<u8>> {
    watch.run(py, |options| {
        let job: Job = serde_json::from_slice(job).map_err(unanswered)?;
        let report = job.run(&setting.0, &options).map_err(unanswered)?;
        serde_json::to_vec(&report).map_err(unanswered)
    })
}

#[pyfunction]
pub fn examine_portion(
    py: Python,
    setting: &Setting,
    transfers: bool,
    number: u64,
    count: NonZeroU64,
    watch: Watch,
) -> PyResult<(Vec<u8>, u64)> {
    let sharing = requests::clubs(transfers).sharing();
    watch.run(py, |options| {
        let portion = Portion::examine(&setting.0, sharing, number, count, &options);
        // As on one machine, too long a list is refused with advice.
        let portion = portion.map_err(|cause| refusal(request::Error::Unanswered(cause)))?;
        Ok((serde_json::to_vec(&portion).map_err(unanswered)?, portion.examined()))
    })
}

#[pyfunction]
pub fn join_portions(
    py: Python,
    setting: &Setting,
    transfers: bool,
    portions: Vec<Vec<u8>>,
    watch: Watch,
) -> PyResult<Pair> {
    let sharing = requests::clubs(transfers).sharing();
    watch.run(py, |options| {
        let portions: Result<_, _> = portions.iter().map(|portion| serde_json::from_slice(portion)).collect();
        let clubs = Portion::join(&setting.0, sharing, portions.map_err(unanswered)?, &options).map_err(unanswered)?;
        Ok(pair(setting, &Response::Clubs(clubs.into())))
    })
}

#[pyfunction]
pub fn value_groups(
    py: Python,
    setting: &Setting,
    number: u64,
    count: NonZeroU64,
    watch: Watch,
) -> PyResult<(Vec<u8>, u64)> {
    watch.run(py, |options| {
        let portion = CorePortion::find(&setting.0, number, count, &options).map_err(unanswered)?;
        Ok((serde_json::to_vec(&portion).map_err(unanswered)?, portion.examined()))
    })
}

#[pyfunction]
pub fn join_groups(py: Python, setting: &Setting, portions: Vec<Vec<u8>>, watch: Watch) -> PyResult<Pair> {
    watch.run(py, |options| {
        let portions: Result<_, _> = portions.iter().map(|portion| serde_json::from_slice(portion)).collect();
        let core = CorePortion::join(&setting.0, portions.map_err(unanswered)?, &options).map_err(unanswered)?;
        Ok(pair(setting, &Response::Core(core.into())))
    })
}
