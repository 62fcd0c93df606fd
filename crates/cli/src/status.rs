//! The ways in which a command ends, which its exit status tells apart.

use anyhow::anyhow;
use concessions::model::Spelling;
use concessions::request::{self, Sources};

/// How a command that did not fail ended.
#[derive(Clone, Copy)]
pub enum Status {
    Answered = 0,
    Stopped = 3,
}

impl Status {
    pub fn stopped_if(is_stopped: bool) -> Self {
        if is_stopped { Self::Stopped } else { Self::Answered }
    }
}

/// Arguments that make no sense together, whatever the input.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Usage(pub String);

/// The time ran out before there was anything to print.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Stopped(pub String);

/// The failure of a request, in terms of flags and of the files that are its `sources`.
pub fn refusal(error: &request::Error, sources: Sources) -> anyhow::Error {
    let message = error.message_about(Spelling::Flags, sources);
    if matches!(error, request::Error::Usage(_)) { Usage(message).into() } else { anyhow!(message) }
}
