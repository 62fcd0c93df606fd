//! File formats, kept apart from the types that they describe.

mod answer;
mod decode;
mod error;
mod export;
mod hair;
mod layout;
mod literal;
mod options;
mod read;
mod sheet;
mod submission;
mod write;

pub use decode::{Encoding, decode};
pub use error::ReadError;
pub use export::WriteError;
pub use options::{DecimalMark, Format, ReadOptions};
pub use submission::Submission;

/// The version of the setting and answer formats that is written.
const VERSION: u32 = 1;

/// The line of `text`, counting from 1, that holds the byte at `offset`.
fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
