//! Linear programs in floating point, and HiGHS's guesses at their optimal bases. Nothing here decides an answer.

mod definition;
mod guess;
mod highs;
mod scaling;

pub(crate) use definition::{Bounds, Floats};
pub(crate) use guess::Guess;
pub(super) use highs::{Method, maximise};
pub(super) use scaling::{Scaling, shifted};
