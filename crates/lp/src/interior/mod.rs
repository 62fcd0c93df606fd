//! A primal-dual interior-point method for separable concave programs. It works in floats, and so only guesses.
//!
//! It follows the central path of Andersen and Ye's homogeneous model, by Mehrotra's predictor and corrector with Gondzio's
//! further corrections. The model needs no feasible start, and its iterates also show when a program has no solution.
//! Every rule and tolerance compares like with like, so the units of amounts and utilities do not matter.

mod bend;
mod guess;
mod method;
mod newton;
mod point;
mod program;
mod start;
mod system;

pub(crate) use bend::Bend;
pub(crate) use guess::{Guess, TELLING};
pub(crate) use method::Interior;
pub(crate) use program::{Evaluation, NOISE, Piece, Program};
