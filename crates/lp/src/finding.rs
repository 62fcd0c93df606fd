//! What a search hands back: a verdict whose deal was checked, and the weights that prove it.

use concessions_model::flat::Flat;
use concessions_model::{Deal, Rational, Verdict};

use crate::Error;

/// Weights under which no deal meets a target.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Weights {
    /// Whether the objective has the weight 1. If it has 0, there is no deal at all.
    pub has_objective: bool,
    /// One for each row of the flat form.
    pub rows: Vec<Rational>,
}

impl Weights {
    pub(crate) fn with_objective(rows: Vec<Rational>) -> Self {
        Self { has_objective: true, rows }
    }
}

/// A verdict, and the weights that prove it.
pub(crate) type Finding = (Verdict, Option<Weights>);

pub(crate) fn checked_deal(flat: &Flat, values: Vec<Rational>) -> Result<Deal, Error> {
    flat.deal(values).map_err(|_| Error::Internal("an outcome failed its exact check"))
}
