//! Settings with slopes, against brute force, the proof checker and answers known by hand.

pub(super) mod brute_force;
pub(super) mod draw;
mod known;
mod lines;
mod quadratic;
