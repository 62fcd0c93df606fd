//! What a search hands back: a verdict whose deal was checked, and the weights that prove it.

use concessions_model::flat::Flat;
use concessions_model::{Deal, Rational, Reason, Verdict};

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

/// A finding, and how it came about.
pub(crate) struct Outcome {
    pub finding: Finding,
    /// Why the search ended, if it did so unsettled and with time to spare.
    pub reason: Option<Reason>,
    /// The quantities that were left out of the bound, in order, since every deal gives them one value.
    pub pinned: Vec<usize>,
    /// Of the interior-point method.
    pub steps: u64,
    /// Of exact linear programs.
    pub rounds: u64,
}

impl Outcome {
    /// Of so many rounds of exact linear programs alone.
    pub fn of_lines((finding, rounds): (Finding, u64)) -> Self {
        Self { finding, reason: None, pinned: Vec::new(), steps: 0, rounds }
    }
}

pub(crate) fn checked_deal(flat: &Flat, values: Vec<Rational>) -> Result<Deal, Error> {
    flat.deal(values).map_err(|_| Error::Internal("an outcome failed its exact check"))
}
