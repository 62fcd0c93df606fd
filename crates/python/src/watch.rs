//! Long work on a thread of its own, while the caller's thread hears signals and passes on progress.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use concessions::request::words;
use concessions::{Options, Progress};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::errors::{of_panic, unanswered};
use crate::keywords::optional_number;

/// The time from one look at signals and progress to the next.
const TICK: Duration = Duration::from_millis(50);
/// As much as a main thread usually has.
const STACK: usize = 8 << 20;

/// `concessions._limits.Watch`, which has the limits, and hears of progress and of Ctrl-C.
#[derive(FromPyObject)]
#[pyo3(transparent)]
pub struct Watch(Py<PyAny>);

/// The best value, the bound and the steps.
pub type Figures = (Option<String>, Option<String>, u64);

pub fn figures(progress: &Progress) -> Figures {
    let [best, bound] = [&progress.best, &progress.bound].map(|figure| figure.as_ref().map(ToString::to_string));
    (best, bound, progress.steps)
}

/// Fails if the limits are wrong. It returns the seconds of the time limit, if there is one.
#[pyfunction]
pub fn check_limits(py: Python, watch: Watch) -> PyResult<Option<f64>> {
    Ok(watch.options(py)?.stop.remaining().map(|limit| limit.as_secs_f64()))
}

impl Watch {
    /// The options that the limits ask for. The time counts from now.
    pub fn options(&self, py: Python) -> PyResult<Options> {
        let watch = self.0.bind(py);
        let limits = words::Limits {
            time_limit: optional_number("time_limit", &watch.getattr("time_limit")?, words::seconds)?,
            gap: optional_number("gap", &watch.getattr("gap")?, words::not_negative)?,
            threads: optional_number("threads", &watch.getattr("threads")?, words::threads)?,
        };
        Ok(limits.options(Duration::ZERO))
    }

    /// Runs `work` without the GIL. Ctrl-C stops it, and its result is returned unless the watch raises. Any other
    /// exception stops it too, and is raised.
    pub fn run<T: Send>(&self, py: Python, work: impl FnOnce(Options) -> PyResult<T> + Send) -> PyResult<T> {
        let (is_stopped, latest) = (Arc::new(AtomicBool::new(false)), Arc::new(Mutex::new(Progress::default())));
        let (flag, listener) = (is_stopped.clone(), latest.clone());
        let mut options = self.options(py)?;
        options.stop = options.stop.when(move || flag.load(Ordering::Relaxed));
        let options = options.with_progress(move |progress| {
            listener.lock().unwrap_or_else(PoisonError::into_inner).clone_from(progress)
        });
        py.detach(|| {
            thread::scope(|scope| {
                // The channel carries nothing. It closes when the work ends, in whatever way.
                let (running, ended) = mpsc::channel::<()>();
                let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                    let _running = running;
                    work(options)
                })?;
                let mut failure = None;
                while failure.is_none() && ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    let progress = latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
                    // An interpreter that is shutting down has no use for the result.
                    let must_stop = Python::try_attach(|py| self.tick(py, &progress)).unwrap_or(Ok(true));
                    is_stopped.fetch_or(!matches!(must_stop, Ok(false)), Ordering::Relaxed);
                    failure = must_stop.err();
                }
                let result = worker.join().map_err(of_panic)?;
                failure.map_or(result, Err)
            })
        })
    }

    /// Says whether the work must stop.
    fn tick(&self, py: Python, progress: &Progress) -> PyResult<bool> {
        match py.check_signals().and_then(|()| self.0.call_method1(py, "tick", figures(progress))) {
            Err(error) if error.is_instance_of::<PyKeyboardInterrupt>(py) => {
                self.0.call_method0(py, "interrupt").map(|_| true)
            }
            must_stop => must_stop?.extract(py),
        }
    }
}

/// Lets a search for an equilibrium, which runs on the caller's thread while a setting is read, hear of signals and of the
/// limits of the call that it is part of.
#[derive(Default)]
pub struct Pause(Mutex<Heard>);

#[derive(Default)]
struct Heard {
    latest: Option<Instant>,
    is_due: bool,
    exception: Option<PyErr>,
}

impl Pause {
    pub fn is_due(&self) -> bool {
        let mut heard = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !heard.is_due && heard.latest.get_or_insert_with(Instant::now).elapsed() >= TICK {
            let ask = |py: Python| -> PyResult<bool> {
                py.check_signals()?;
                py.import("concessions._limits")?.call_method0("must_stop_reading")?.extract()
            };
            let answer = Python::try_attach(ask).unwrap_or(Ok(true));
            *heard =
                Heard { latest: Some(Instant::now()), is_due: !matches!(answer, Ok(false)), exception: answer.err() };
        }
        heard.is_due
    }

    /// Raises what was heard. A `failure` that the limits caused is no fault of the input.
    pub fn finish(&self, failure: Option<&PyErr>) -> PyResult<()> {
        let mut heard = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match heard.exception.take() {
            Some(exception) => Err(exception),
            None if heard.is_due && failure.is_some() => {
                Err(unanswered("the time ran out before an equilibrium was found"))
            }
            None => Ok(()),
        }
    }
}
