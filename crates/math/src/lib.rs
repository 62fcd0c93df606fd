//! Exact arithmetic for the `concessions` crates: rationals, curves and their enclosures, and linear systems.
//!
//! Only what `concessions-model` exports from here is promised to stay.

mod curve;
mod domain;
#[cfg(feature = "float")]
pub mod float;
pub mod modular;
mod number;
pub mod piecewise;
pub mod short;

pub use curve::{Curve, CurveError, Kind, LOWERED, Point, Shape, lines, shapes, sort_and_find_repeat};
pub use domain::Domain;
pub use num_bigint::BigInt;
pub use number::{Estimate, Leading, NumberError, Rational, Total, figure, in_full, with_plain_numbers};
