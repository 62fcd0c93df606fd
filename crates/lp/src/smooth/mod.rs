//! Relaxations over ranges, for the search among curves that are not all concave.
//!
//! This module serves the project's own crates, and is no part of the promised interface.
//!
//! Each curve is replaced by its concave envelope over the ranges. A light interior-point method, which suits many small
//! programs, solves that with every row tightened a little. Its point is rounded to short decimals and checked exactly, and its
//! weights are rounded and give an exact bound on the real curves.

mod bound;
mod first_point;
mod floats;
mod guess;
mod interior;
mod prepared;
mod range;
mod relaxation;
mod rounding;
mod skyline;

use concessions_model::{Deal, Rational, Stop, VariableId};
pub use floats::Excess;
pub use guess::{Aim, Guess, float_gap};
pub use prepared::Smooth;
pub use range::Range;

impl Smooth<'_> {
    /// Solves the relaxation. `None` if floats cannot hold it, if it is too large, or if `stop` came due.
    pub fn guess(&self, ranges: &[Range], aim: Aim, stop: &Stop) -> Option<Guess> {
        let relaxation = relaxation::Relaxation::new(&self.floats, ranges, aim.tangents_at)?;
        interior::solve(&relaxation, aim, stop)
    }

    /// By how much the relaxation overrates `quantity` at the guess, under its weights.
    pub fn excess(&self, quantity: VariableId, range: &Range, guess: &Guess) -> Excess {
        self.floats.excess(quantity, range, guess)
    }

    /// A deal of short numbers near `values`, whose objective floats put at `least` or more.
    pub fn deal(&self, values: &[f64], least: f64) -> Option<Deal> {
        rounding::deal(self, values, least)
    }

    /// What the objective of no solution within `ranges` exceeds, with the weights near those of `guess` that show it.
    pub fn bound(&self, ranges: &[Range], guess: &Guess) -> Option<(Rational, Vec<Rational>)> {
        let mut candidates = vec![rounding::simple_weights(guess), rounding::decimal_weights(guess)];
        candidates.dedup();
        let by = |weights: Vec<Rational>| Some((bound::highest(self, ranges, &weights, true, &guess.values)?, weights));
        candidates.into_iter().flatten().filter_map(by).min_by(|a, b| a.0.cmp(&b.0))
    }

    /// Weights near those of `guess` that show that there is no solution within `ranges`, if they do.
    pub fn refutation(&self, ranges: &[Range], guess: &Guess) -> Option<Vec<Rational>> {
        let weights = rounding::decimal_weights(guess)?;
        bound::highest(self, ranges, &weights, false, &guess.values)?.is_negative().then_some(weights)
    }
}
