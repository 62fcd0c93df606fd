//! The JSON of answers and outcomes. One is checked against its setting as it is read, field by field.

mod answer;
mod decisions;
mod fair;
mod range;
mod submission;
mod write;

pub use submission::Submission;
