//! Settings with externalities, as Conitzer and Sandholm define them, in exact arithmetic.
//!
//! Each agent controls some variables and has a [`Curve`] of utility for any variable it cares about.
//! Agents may also decide issues jointly, care about totals, and have reserves.
//! This crate describes such a [`Setting`], reads and writes it, classifies it and checks outcomes.
//! It finds no deals.
//!
//! ```
//! use concessions_model::{Deal, Outcome, Setting};
//!
//! let mut river = Setting::builder();
//! river.agent("Upton").controls("filters").steps("filters", [(1, -40)]).steps("road", [(1, 55)]);
//! river.agent("Lowford").controls("road").steps("filters", [(1, 90)]).steps("road", [(1, -60)]);
//! let river = river.build()?;
//!
//! let both = Outcome::named(&river, [("filters", 1), ("road", 1)])?;
//! assert_eq!(Deal::new(&river, both)?.welfare().to_string(), "45");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod brief;
mod builder;
mod certificate;
mod classify;
#[doc(hidden)]
pub mod copy;
mod curve;
#[doc(hidden)]
pub mod equilibrium;
#[doc(hidden)]
pub mod flat;
mod format;
#[doc(hidden)]
pub mod long;
#[doc(hidden)]
pub mod modular;
mod names;
mod number;
mod objective;
mod options;
mod outcome;
mod setting;
#[doc(hidden)]
pub mod short;

pub use answer::{Answer, Bound, Goal, Method, Ray, Stats, Verdict};
pub use builder::{AgentBuilder, BaselineBuilder, SettingBuilder, SettingError, TotalBuilder};
pub use certificate::{Candidates, OacArgument};
pub use classify::{Classification, TableRow, Witness};
#[doc(hidden)]
pub use curve::lines;
pub use curve::{Curve, CurveError, Point, Shape};
#[doc(hidden)]
pub use format::json_in_rows;
pub use format::{DecimalMark, Encoding, Format, ReadError, ReadOptions, Spelling, Submission, WriteError, decode};
pub use names::{Printable, UnknownName};
pub use num_bigint::BigInt;
pub use number::{NumberError, Rational, Total, with_plain_numbers};
pub use objective::{Objective, ObjectiveError};
pub use options::{Options, Progress, Stop};
pub use outcome::{Deal, Outcome, Rejection};
pub use setting::{
    AgentId, BaselineKind, Domain, IssueId, IssuePart, IssueTerm, Limit, OptionId, Part, Scores, Setting, Span,
    Subject, Term, TotalId, TotalTerm, VariableId,
};
