//! File formats, kept apart from the types that they describe.

mod answer;
mod decode;
mod error;
mod export;
mod hair;
#[cfg(feature = "import")]
mod import;
mod layout;
mod literal;
mod options;
mod read;
mod sheet;
mod spelling;
mod stuck;
mod submission;
mod write;

pub use answer::json_in_rows;
pub use decode::{Encoding, decode};
pub use error::ReadError;
pub use export::WriteError;
pub use options::{DecimalMark, Format, ReadOptions};
pub use spelling::Spelling;
pub use submission::Submission;

/// The version that a setting or an answer states, unless this release does not read it.
fn known_version(stated: &crate::Rational) -> Result<u32, String> {
    match stated.to_i64() {
        Some(version @ (1 | 2)) => Ok(version as u32),
        _ => Err(format!("the format version is {}, but this release reads 1 and 2", concessions_math::figure(stated))),
    }
}

/// The line of `text`, counting from 1, that holds the byte at `offset`.
fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
