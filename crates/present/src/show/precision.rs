//! How much the figures of a deal mean.
//!
//! A deal on curves is exact, but it only lies near the best one, so its last digits are those of a rounding. It also
//! leaves a party that would break even a hair above that.

use concessions::incentives::Standing;
use concessions::model::long::Length;
use concessions::model::walk::{Uses, Utility};
use concessions::model::{AgentId, Domain, VariableId};
use concessions::{Deal, Rational, Setting, Unconstrained, Verdict};

use super::figure::{approximate, figure};

/// A gain below this share of all that an agent wins and loses is the room that was left for rounding.
const BREAKS_EVEN: f64 = 2e-6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// The figures are the answer.
    Exact,
    /// They are near it.
    Near,
}

impl Precision {
    pub fn of(setting: &Setting, verdict: &Verdict) -> Self {
        let class = setting.classify();
        let is_near = match verdict {
            Verdict::WithinGap(..) | Verdict::Stopped(..) | Verdict::Found(_) => {
                class.piecewise_linear().is_err() || class.steps().is_err() && Length::of(setting) != Length::Short
            }
            _ => class.rational().is_err(),
        };
        if is_near { Self::Near } else { Self::Exact }
    }

    pub fn of_unconstrained(setting: &Setting, unconstrained: &Unconstrained) -> Self {
        if unconstrained.unproven.is_some() && setting.classify().piecewise_linear().is_err() {
            Self::Near
        } else {
            Self::Exact
        }
    }

    pub fn at(equilibrium: &Standing) -> Self {
        if equilibrium.tolerance.is_zero() { Self::Exact } else { Self::Near }
    }

    /// An amount that depends on the deal.
    pub fn amount(self, amount: &Rational) -> String {
        if self == Self::Exact || amount.is_zero() { figure(amount) } else { approximate(amount) }
    }

    /// The value of a variable. One that lies where the setting itself has a number is no rounding.
    pub fn value(self, setting: &Setting, variable: VariableId, x: &Rational) -> String {
        let is_given = || {
            let Uses { in_utilities, in_totals: _, mut in_interactions } = setting.uses_of(variable);
            setting.domain(variable) != Domain::Continuous
                || setting.max(variable) == Some(x)
                || in_interactions.any(|mention| mention.steps.value_below(x) != mention.steps.value(x))
                || in_utilities.clone().any(|term| term.curve.value_below(x) != term.curve.value(x))
                || in_utilities.clone().any(|term| term.curve.slope_below(x) != term.curve.slope_above(x))
        };
        if self == Self::Exact || is_given() { figure(x) } else { self.amount(x) }
    }

    /// The gain of `agent` in `deal`.
    pub fn gain(self, setting: &Setting, deal: &Deal, agent: AgentId) -> String {
        let gain = &deal.gain(setting, agent);
        let stakes = || {
            // Scores and worths are never rounded.
            let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = setting.utility_of(agent);
            let on_variables = on_variables.iter().map(|term| (&term.curve, &deal.outcome()[term.variable]));
            let on_totals = on_totals.iter().map(|t| (&t.curve, &deal.totals()[t.total.index()]));
            let sizes = on_variables.chain(on_totals).map(|(curve, x)| curve.approximate(x.to_f64()).abs());
            sizes.sum::<f64>() + setting.reserve(agent).to_f64().abs()
        };
        let breaks_even = self == Self::Near && gain.is_positive() && gain.to_f64() <= BREAKS_EVEN * stakes();
        if breaks_even { "≈0".to_owned() } else { self.amount(gain) }
    }

    /// The utility of `agent` in `deal`.
    pub fn utility(self, setting: &Setting, deal: &Deal, agent: AgentId) -> String {
        if setting.reserve(agent).is_zero() {
            self.gain(setting, deal, agent)
        } else {
            self.amount(&deal.utilities()[agent.index()])
        }
    }
}
