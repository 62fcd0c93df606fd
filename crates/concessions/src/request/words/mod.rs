//! The words and numbers that a user gives as parameters, so that the binary and Python read them alike.
//!
//! None of this is promised to stay.

mod choices;
mod form;
mod limits;
mod settings;

pub use choices::{Choice, goals, methods, tie_breaks};
pub use form::{Form, RangedForm, forms, ranged_forms};
pub use limits::{BadNumber, Limits, not_negative, seconds, threads};
pub use settings::{DEFAULT_SEED, families, generate, starters};
