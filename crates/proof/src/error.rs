//! Why a proof, or one step of it, is not accepted.

use std::io;

/// Why a proof is not accepted. The answer may still be right.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The proof could not be read.
    #[error("cannot read the proof: {0}")]
    Io(#[from] io::Error),
    /// The format has no proof for such a setting or such an answer.
    #[error("no proof can be checked: {0}")]
    Unsupported(String),
    /// The answer fails before any step is looked at.
    #[error("the answer is wrong for this setting: {0}")]
    Answer(String),
    /// The answer's duals do not show what it claims.
    #[error("the duals are wrong: {0}")]
    Duals(String),
    /// A line is not in the format.
    #[error("line {line} of the proof is malformed: {cause}")]
    Malformed {
        /// The line, counting from 1.
        line: u64,
        /// What is wrong with it.
        cause: String,
    },
    /// A step does not follow, or the steps do not add up to the claim.
    #[error("line {line} of the proof does not hold: {cause}")]
    Invalid {
        /// The line, counting from 1.
        line: u64,
        /// What fails.
        cause: String,
    },
}

/// Whether a step holds, with the cause if it does not.
pub(crate) type Checked = Result<(), String>;
