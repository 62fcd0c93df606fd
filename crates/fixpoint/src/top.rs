//! What each technique hands back to be worded as a verdict.

use concessions_model::{Rational, VariableId};

/// What the sets came to, with values for the variables and then for the totals.
pub(crate) enum Top {
    /// No outcome is feasible.
    Empty,
    Attained(Vec<Rational>),
    Near(Vec<Rational>),
    WithinGap(Vec<Rational>),
    Unbounded(Vec<Rational>, Vec<(VariableId, Rational)>),
    /// With reserves or limits, these values need not be feasible.
    Stopped(Vec<Rational>),
}
