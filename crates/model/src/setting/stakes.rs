//! The least and the most that an agent can have in any deal, as far as each of its terms alone shows.

use concessions_math::shapes::highest;

use super::helpers::EndlessStake;
use crate::walk::Utility;
use crate::{AgentId, Curve, Limit, Rational, Setting, Span, Subject};

#[doc(hidden)]
impl Setting {
    /// A whole number by which the gain of `agent` surely stays above its negative (`Min`), or below itself (`Max`). It is
    /// at least 1.
    pub fn stake(&self, agent: AgentId, side: Limit) -> Result<Rational, EndlessStake> {
        let sign = Rational::from(if side == Limit::Max { 1 } else { -1 });
        let top = |curve: &Curve, subject: Subject, from: Option<&Rational>, to: Option<&Rational>| {
            highest(&curve.times(&sign), from, to).ok_or_else(|| EndlessStake {
                agent: self.agent_name(agent).to_owned(),
                subject: self.subject_name(subject).to_owned(),
            })
        };
        let Utility { on_variables, on_issues, on_totals, interactions } = self.utility_of(agent);
        let mut stake = -&sign * self.reserve(agent);
        for term in on_variables {
            let max = self.greatest(term.variable);
            stake += top(&term.curve, Subject::Variable(term.variable), Some(&Rational::ZERO), max.as_ref())?;
        }
        for term in on_totals {
            let Span { least, most, .. } = self.span(term.total);
            stake += top(&term.curve, Subject::Total(term.total), least.as_ref(), most.as_ref())?;
        }
        for term in on_issues {
            stake += self.options(term.issue).map(|option| &sign * term.scores.value(option)).max().unwrap_or_default();
        }
        for interaction in interactions {
            stake += (&sign * &interaction.worth).max(Rational::ZERO);
        }
        Ok(stake.max(Rational::ZERO).ceil() + Rational::ONE)
    }

    /// A utility that `agent`, who is a party, reaches in every deal.
    pub fn least_utility(&self, agent: AgentId) -> Result<Rational, EndlessStake> {
        let loss = if self.has_veto(agent) { Rational::ZERO } else { self.stake(agent, Limit::Min)? };
        Ok(self.reserve(agent) - loss)
    }
}
