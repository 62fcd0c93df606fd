//! An outcome that many subproblems share.

use concessions_model::copy::unused_prefix;
use concessions_model::{Outcome, Rational, Setting};

/// An outcome, with all that takes a pass over the whole setting. There may be a subproblem for each agent, so one
/// must cost no more than its own size.
pub(in crate::incentives) struct Backdrop<'a> {
    pub outcome: &'a Outcome,
    /// The value of each total at `outcome`.
    pub totals: Vec<Rational>,
    /// No name in the setting starts with this.
    pub unused_prefix: String,
}

impl<'a> Backdrop<'a> {
    pub fn new(setting: &Setting, outcome: &'a Outcome) -> Self {
        Self { outcome, totals: outcome.totals(setting), unused_prefix: unused_prefix(setting) }
    }
}
