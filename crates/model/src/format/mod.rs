//! File formats, kept apart from the types that they describe.

mod answer;
mod error;
mod layout;
mod literal;
mod read;
mod write;

pub use error::ReadError;

/// The version of the setting and answer formats that is written.
const VERSION: u32 = 1;
