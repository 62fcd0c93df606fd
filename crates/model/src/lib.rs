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
mod builder;
mod certificate;
mod classify;
#[doc(hidden)]
pub mod copy;
mod files;
#[doc(hidden)]
pub mod flat;
mod game;
mod json;
#[doc(hidden)]
pub mod long;
#[doc(hidden)]
pub mod lower;
mod objective;
mod options;
mod outcome;
mod program;
mod ranged;
mod reason;
mod setting;
#[doc(hidden)]
pub mod walk;
mod write_error;

pub use answer::{Answer, Bound, Goal, Method, Ray, Stats, Verdict};
pub use builder::{SettingBuilder, SettingError};
pub use certificate::{Candidates, OacArgument};
pub use classify::{Classification, TableRow, Witness};
pub use concessions_base::{AgentId, IssueId, OptionId, Printable, Stop, Subject, TotalId, UnknownName, VariableId};
pub use concessions_formats::draft::{
    AgentBuilder, BaselineBuilder, InteractionBuilder, TotalBuilder, VariableBuilder,
};
#[doc(hidden)]
pub use concessions_formats::json::in_rows as json_in_rows;
#[cfg(feature = "workbooks")]
#[doc(hidden)]
pub use concessions_formats::xlsx_from_csv;
pub use concessions_formats::{DecimalMark, Encoding, Format, ReadError, ReadOptions, Spelling, decode};
pub use concessions_math::{
    BigInt, Curve, CurveError, Domain, NumberError, Point, Rational, Shape, Total, with_plain_numbers,
};
pub use json::Submission;
pub use objective::{Objective, ObjectiveError};
pub use options::{Options, Progress};
pub use outcome::{Deal, Outcome, Rejection};
pub use ranged::{Figure, FigureRange, RangeError, RangedSetting};
#[doc(hidden)]
pub use reason::Reason;
pub use setting::{
    BaselineKind, EndlessStake, Interaction, IssuePart, IssueTerm, Limit, Part, Quorum, Scores, Setting, Span, Term,
    TotalPart, TotalTerm, When,
};
pub use write_error::WriteError;
