//! Lemma 1: the larger of two feasible outcomes, variable by variable, is feasible.
//!
//! Each agent concedes as in one of the two, and receives at least as much as it did there.

use concessions_model::{Deal, Outcome, Rational, Setting};

use crate::{Error, applies};

/// The deal in which each variable has the greater of its two values, if Algorithm 1 [`applies`].
pub fn join(setting: &Setting, first: &Deal, second: &Deal) -> Result<Deal, Error> {
    applies(setting)?;
    let [first, second] = [first, second].map(|deal| Outcome::new(setting, deal.outcome().values().to_vec()));
    Ok(Deal::new(setting, Outcome::new(setting, greater(first?.values(), second?.values()))?)?)
}

pub(crate) fn greater(first: &[Rational], second: &[Rational]) -> Vec<Rational> {
    first.iter().zip(second).map(|(first, second)| first.max(second).clone()).collect()
}
