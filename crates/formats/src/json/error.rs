//! The errors of `serde_json`, as those of a reader.

use crate::error::ReadError;

pub(crate) fn json_error(error: serde_json::Error) -> ReadError {
    ReadError::new(json_cause(&error)).at(error.line(), Some(error.column().max(1)))
}

/// The message without its place.
pub(crate) fn json_cause(error: &serde_json::Error) -> String {
    let (message, place) = (error.to_string(), format!(" at line {} column {}", error.line(), error.column()));
    message.strip_suffix(&place).unwrap_or(&message).to_owned()
}
