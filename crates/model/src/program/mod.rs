//! The best welfare as a linear or mixed-integer program, for other solvers.

mod balance;
mod block;
mod form;
mod formulation;
mod scaling;
mod sums;
mod unit;

pub(crate) use formulation::of;
