//! Where an agent's utility comes from.

use concessions_model::walk::Utility;
use concessions_model::{AgentId, Deal, Rational, Setting, Total};

/// An agent's utility, split by who decides.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Account {
    /// The utility from its own variables. A cost is negative.
    pub own: Rational,
    /// The utility from all other variables.
    pub from_others: Rational,
    /// The utility from the issues.
    pub from_issues: Rational,
    /// The utility from the totals, to which its own variables may add.
    pub from_totals: Rational,
    /// The worth of the interactions that the deal earns.
    pub from_interactions: Rational,
    /// The sum of those, which is its utility.
    pub net: Rational,
    /// `net` less its reserve.
    pub gain: Rational,
}

impl Account {
    pub(super) fn of(setting: &Setting, deal: &Deal, agent: AgentId) -> Self {
        let outcome = deal.outcome();
        let Utility { on_variables, on_issues, on_totals, interactions } = setting.utility_of(agent);
        let (mut own, mut from_others) = (Total::default(), Total::default());
        for term in on_variables {
            let sum = if setting.controller(term.variable) == Some(agent) { &mut own } else { &mut from_others };
            sum.add(&term.curve.value(&outcome[term.variable]));
        }
        let issues = on_issues.iter().map(|term| term.scores.value(outcome.choice(term.issue)));
        let totals = on_totals.iter().map(|term| term.curve.value(&deal.totals()[term.total.index()]));
        Self {
            own: own.value(),
            from_others: from_others.value(),
            from_issues: issues.sum(),
            from_totals: totals.sum(),
            from_interactions: interactions.iter().filter(|one| one.holds(outcome)).map(|one| &one.worth).sum(),
            net: deal.utilities()[agent.index()].clone(),
            gain: deal.gain(setting, agent),
        }
    }
}
