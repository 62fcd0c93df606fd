//! The terms of a setting in which every utility is a sum of curves on variables (Definition 3).
//!
//! Algorithm 1 sees no other kind: issues are refused, and [`totals`](crate::totals) have become variables. Nor does
//! it see powers, logarithms, sums of curves or interactions.

use concessions_math::Kind;
use concessions_model::walk::{Uses, Utility};
use concessions_model::{AgentId, Curve, Rational, Setting, Term, VariableId};

/// The curves of `agent`, sorted by variable.
#[inline]
pub(crate) fn terms_of(setting: &Setting, agent: AgentId) -> &[Term] {
    let Utility { on_variables, on_issues: _, on_totals: _, interactions: _ } = setting.utility_of(agent);
    on_variables
}

/// The curves on `variable`, sorted by agent.
#[inline]
pub(crate) fn terms_on(setting: &Setting, variable: VariableId) -> impl ExactSizeIterator<Item = &Term> + Clone {
    let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of(variable);
    in_utilities
}

/// The factor of x² in a parabola. Any other curve is straight between its breakpoints.
#[inline]
pub(crate) fn square_factor(curve: &Curve) -> Option<&Rational> {
    match curve.kind() {
        Kind::Steps(_) | Kind::Linear(_) => None,
        Kind::Quadratic(_, b) => Some(b).filter(|b| !b.is_zero()),
        Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => {
            unreachable!("Algorithm 1 refuses powers, logarithms and sums")
        }
    }
}
