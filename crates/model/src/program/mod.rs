//! The best welfare as a linear or mixed-integer program, for other solvers.

mod block;
mod form;
mod formulation;
mod sums;
mod unit;

pub(crate) use formulation::of;
