//! Errors and panics, as the package's exceptions.

use std::any::Any;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use concessions::model::ReadError;
use concessions::request;
use pyo3::prelude::*;

use crate::style::SPELLING;

pyo3::import_exception!(concessions.errors, InputError);
pyo3::import_exception!(concessions.errors, InternalError);
pyo3::import_exception!(concessions.errors, SolveError);
pyo3::import_exception!(concessions.errors, UsageError);
pyo3::import_exception!(concessions.errors, VerificationError);

/// The exception for a request that has no response. Only `verify` has its own.
pub fn refusal(error: request::Error) -> PyErr {
    use request::Error::{Member, Party, Start, Usage, Weights};
    let message = error.message(SPELLING);
    match error {
        Usage(_) | Weights(_) | Member(_) | Party(..) => UsageError::new_err(message),
        Start(_) => InputError::new_err(message),
        _ => SolveError::new_err(message),
    }
}

/// The exception for a failure of a part of a request, such as a job on a cluster.
pub fn unanswered(cause: impl Display) -> PyErr {
    SolveError::new_err(cause.to_string())
}

pub fn read_error(cause: ReadError) -> PyErr {
    unreadable(cause.to_string(), cause.line(), &cause)
}

pub fn unreadable(message: String, line: Option<usize>, cause: &ReadError) -> PyErr {
    InputError::new_err((message, line, cause.agent().map(str::to_owned), cause.variable().map(str::to_owned)))
}

/// PyO3's own exception for a panic would pass by `except Exception`, and so end most programs.
pub fn of_panic(panic: Box<dyn Any + Send>) -> PyErr {
    let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    InternalError::new_err(format!("a fault in concessions itself: {}", cause.unwrap_or("no cause was given")))
}

/// Runs `work`, which cannot be stopped, without the GIL.
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(of_panic)?
}
