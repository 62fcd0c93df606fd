//! Programs for other solvers, in the LP and MPS formats.

mod lp;
mod mps;
mod record;

pub use record::{Column, Entries, OBJECTIVE, Program, Range, Relation, Row};
