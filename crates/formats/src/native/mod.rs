//! RON and JSON, which have the same fields. One serde visitor streams either into a draft, with no tree in between.

mod agent;
mod conditional;
mod curve;
mod fields;
mod figure;
mod infinity;
mod joint;
mod literal;
mod parse;
mod quick;
mod reader;
mod root;
mod write;

pub(crate) use literal::means_no_limit;
pub use parse::{Parser, read_json, read_ron};
