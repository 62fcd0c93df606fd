//! The terms of a setting that has no issues, and whose [`totals`](super::totals) have become variables.

use concessions_model::walk::{Uses, Utility};
use concessions_model::{AgentId, Setting, Term, VariableId};

/// The curves of `agent`, sorted by variable.
#[inline]
pub(super) fn terms_of(setting: &Setting, agent: AgentId) -> &[Term] {
    let Utility { on_variables, on_issues: _, on_totals: _, interactions: _ } = setting.utility_of(agent);
    on_variables
}

/// The curves on `variable`, sorted by agent.
#[inline]
pub(super) fn terms_on(setting: &Setting, variable: VariableId) -> impl ExactSizeIterator<Item = &Term> + Clone {
    let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of(variable);
    in_utilities
}
