//! Where a concave setting's best deals are tied, what they must share.
//!
//! They all maximise the utilities under the same weights. A curve that bends, of an agent with a positive weight, makes
//! that sum strictly concave in its variable or total, so all of them give that one value. Holding it there leaves lines
//! in place of its curves, and so ties are broken exactly where floats would have no room.

use std::collections::BTreeMap;

use concessions_model::copy::{copy, unused_prefix};
use concessions_model::{AgentId, Curve, Deal, Rational, Setting, Subject};

/// The setting in which whatever `agents` have curves on is held at its value in `deal`, if they have any that bend.
/// Its deals are those of `setting` that have these values, with the same utilities.
pub(super) fn pinned(setting: &Setting, deal: &Deal, agents: &[AgentId]) -> Option<Setting> {
    let mut pins = BTreeMap::<Subject, &Rational>::new();
    let of_variable = |variable| (Subject::Variable(variable), &deal.outcome()[variable]);
    for &agent in agents {
        pins.extend(setting.terms_of(agent).iter().filter(|t| t.curve.bend() != 0).map(|t| of_variable(t.variable)));
        for total in setting.total_terms_of(agent).iter().filter(|term| term.curve.bend() != 0).map(|term| term.total) {
            pins.insert(Subject::Total(total), &deal.totals()[total.index()]);
        }
    }
    // A total that is held from both sides stays concave only if its parts are straight.
    let held: Vec<_> = setting.totals().filter(|&total| pins.contains_key(&Subject::Total(total))).collect();
    let parts = held.into_iter().flat_map(|total| setting.parts_of(total));
    pins.extend(parts.filter(|part| part.curve.bend() != 0).map(|part| of_variable(part.variable)));
    if pins.is_empty() {
        return None;
    }
    let straight = |subject, curve: &Curve| match pins.get(&subject) {
        Some(x) if x.is_zero() => Curve::line(Rational::ZERO),
        Some(&x) => Curve::line(curve.value(x) / x),
        None => curve.clone(),
    };
    let (mut builder, prefix) = (copy(setting, straight), unused_prefix(setting));
    setting.agents().for_each(|agent| _ = builder.agent(setting.agent_name(agent)).reserve(setting.reserve(agent)));
    for (number, (&subject, &x)) in pins.iter().enumerate() {
        match subject {
            Subject::Total(total) => _ = builder.total(setting.total_name(total)).min(x).max(x),
            _ => _ = builder.total(format!("{prefix}{number}")).weight(setting.subject_name(subject), 1).min(x).max(x),
        }
    }
    builder.build().ok()
}
