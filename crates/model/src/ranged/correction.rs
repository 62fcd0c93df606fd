//! A setting whose welfare counts other figures than those by which its agents accept a deal.

use std::collections::BTreeMap;

use super::figure::{Figure, next_step};
use crate::copy::{conditions, copy, unused_prefix};
use crate::{AgentId, Curve, IssueId, OptionId, Rational, Setting, Subject};

impl Setting {
    /// The same setting, but for one more agent, who has no veto. It gets each amount of `corrections` wherever that
    /// figure of that agent is earned.
    #[doc(hidden)]
    pub fn with_corrections<'a>(&self, corrections: impl Iterator<Item = (AgentId, &'a Figure, Rational)>) -> Self {
        let mut builder = copy(self, |_, curve| curve.clone());
        let mut corrector = builder.agent(unused_prefix(self));
        corrector.veto(false);

        let mut scores = BTreeMap::<IssueId, BTreeMap<OptionId, Rational>>::new();
        let mut steps = BTreeMap::<Subject, Vec<Curve>>::new();
        for (agent, figure, amount) in corrections {
            match figure {
                Figure::Reserve => {}
                Figure::Option(issue, option) => {
                    *scores.entry(*issue).or_default().entry(*option).or_default() += &amount
                }
                Figure::Step(subject, from) => {
                    let end = next_step(self, agent, *subject, from).map(|next| (next.clone(), Rational::ZERO));
                    let points = std::iter::once((from.clone(), amount)).chain(end);
                    steps.entry(*subject).or_default().push(Curve::sorted_steps(points));
                }
                Figure::Interaction(position) => {
                    conditions(self, &self.interactions_of(agent)[*position], &mut corrector.interaction(amount));
                }
            }
        }
        for (issue, scores) in scores {
            let named = scores.into_iter().map(|(option, score)| (self.option_name(issue, option), score));
            corrector.options(self.issue_name(issue), named);
        }
        for (subject, curves) in steps {
            corrector.curve(self.subject_name(subject), Curve::sum(curves));
        }
        builder.build().expect("the new agent has only what others have")
    }
}
