//! Reserves, under which an agent may refuse even to concede nothing.
//!
//! Such an agent's set stays at `[0, 0]` instead of becoming empty. Algorithm 1 then finds the top of the outcomes that
//! satisfy everybody who concedes anything, and these include all feasible ones. An agent at 0 has no more anywhere
//! than at that top. So either the top satisfies everybody, or no outcome does.

use concessions_model::{AgentBuilder, AgentId, Rational, Setting};

use crate::additive::terms_of;
use crate::response::agent_budget;
use crate::sets::Sets;

/// Whether somebody refuses every outcome within `sets`.
pub(crate) fn is_hopeless(setting: &Setting, sets: &Sets) -> bool {
    let falls_short = |agent| !agent_budget(setting, agent, &sets.intervals).contains(&Rational::ZERO);
    demanding(setting).any(falls_short)
}

/// Whether `values`, which satisfy everybody who concedes anything, satisfy the others too.
pub(crate) fn satisfies_all(setting: &Setting, values: &[Rational]) -> bool {
    demanding(setting).all(|agent| accepts(setting, agent, values))
}

/// Whether `values` satisfy everybody who concedes anything.
pub(crate) fn satisfies_conceders(setting: &Setting, values: &[Rational]) -> bool {
    setting.variables().all(|own| values[own.index()].is_zero() || accepts(setting, setting.owner(own), values))
}

/// Gives `copy` the veto and the reserve of `agent`.
pub(crate) fn copy_participation(setting: &Setting, agent: AgentId, copy: &mut AgentBuilder) {
    if !setting.has_veto(agent) {
        copy.veto(false);
    } else if !setting.reserve(agent).is_zero() {
        copy.reserve(setting.reserve(agent));
    }
}

/// The agents whose reserve is above the 0 that they are sure of when they concede nothing.
fn demanding(setting: &Setting) -> impl Iterator<Item = AgentId> {
    setting.agents().filter(|&agent| setting.reserve(agent).is_positive())
}

fn accepts(setting: &Setting, agent: AgentId, values: &[Rational]) -> bool {
    let utilities = terms_of(setting, agent).iter().map(|term| term.curve.value(&values[term.variable.index()]));
    !setting.has_veto(agent) || utilities.sum::<Rational>() >= *setting.reserve(agent)
}
