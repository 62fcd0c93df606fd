//! The best outcome if nobody could refuse, who would refuse it, and the payments that would win them over.

use concessions_model::{AgentId, Answer, Deal, Outcome, Rational, Setting, VariableId, Verdict};

use super::peak::Peak;

/// The most welfare that any outcome brings, feasible or not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ceiling {
    /// An outcome reaches it.
    Reached(Rational),
    /// It is approached but never reached, because the welfare drops at a step of each of these variables.
    Approached(Rational, Vec<VariableId>),
    /// The welfare grows without limit with each of these variables.
    Unbounded(Vec<VariableId>),
}

impl Ceiling {
    /// The welfare, if it is finite.
    pub fn welfare(&self) -> Option<&Rational> {
        match self {
            Self::Reached(welfare) | Self::Approached(welfare, _) => Some(welfare),
            Self::Unbounded(_) => None,
        }
    }

    fn of(peaks: &[Peak]) -> Self {
        let those = |wanted: fn(&Peak) -> bool| -> Vec<_> {
            (0..peaks.len()).filter(|&index| wanted(&peaks[index])).map(VariableId::new).collect()
        };
        match (peaks.iter().map(Peak::welfare).sum(), those(|peak| matches!(peak, Peak::Below { .. }))) {
            (None, _) => Self::Unbounded(those(|peak| matches!(peak, Peak::Infinite(_)))),
            (Some(welfare), below) if below.is_empty() => Self::Reached(welfare),
            (Some(welfare), below) => Self::Approached(welfare, below),
        }
    }
}

/// What could be had without voluntary participation (Definition 2).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unconstrained {
    /// The best welfare.
    pub ceiling: Ceiling,
    /// An outcome that brings it. Among ties, variables keep their value in the best deal where they can,
    /// and take the least one otherwise.
    ///
    /// Where no outcome reaches the ceiling, this one is within a millionth of it, or far out if it is
    /// infinite, and it beats any bound on the deals that is below the ceiling. Where the best deal is as
    /// good as any outcome, it is that deal.
    pub outcome: Outcome,
    /// Every agent's utility at `outcome`, in order.
    pub utilities: Vec<Rational>,
    /// What each agent receives (or pays, if negative), in order. These sum to 0. Each loser gets exactly
    /// its loss, and every winner gives up the same share of its gain, so that nobody ends below 0.
    pub payments: Vec<Rational>,
}

impl Unconstrained {
    /// `best` answers the welfare goal.
    pub(super) fn beside(setting: &Setting, best: &Answer) -> Self {
        let peaks: Vec<_> = setting.variables().map(|variable| Peak::of(setting, variable)).collect();
        let ceiling = Ceiling::of(&peaks);
        let outcome = match (&best.verdict, ceiling.welfare()) {
            (Verdict::Unbounded(ray), _) => ray.from.outcome().clone(),
            (Verdict::Unattained(deal, _), Some(top))
                if best.bound().as_ref() == Some(top) && !is_reached(&ceiling) =>
            {
                deal.outcome().clone()
            }
            _ => outcome_at(setting, &peaks, &ceiling, best),
        };
        let utilities = outcome.utilities(setting);
        Self { ceiling, outcome, payments: payments(&utilities), utilities }
    }

    /// The agents who would be worse off at [`outcome`](Self::outcome), the one who would lose most first.
    pub fn holdouts(&self) -> Vec<AgentId> {
        let mut losers: Vec<_> = (0..self.utilities.len()).filter(|&i| self.utilities[i].is_negative()).collect();
        losers.sort_by_key(|&index| &self.utilities[index]);
        losers.into_iter().map(AgentId::new).collect()
    }

    /// The outcome as a deal, if it reaches the ceiling and nobody would refuse it. No deal is better.
    pub(super) fn deal(&self, setting: &Setting) -> Option<Deal> {
        is_reached(&self.ceiling).then(|| Deal::new(setting, self.outcome.clone()).ok())?
    }
}

fn is_reached(ceiling: &Ceiling) -> bool {
    matches!(ceiling, Ceiling::Reached(_))
}

fn outcome_at(setting: &Setting, peaks: &[Peak], ceiling: &Ceiling, best: &Answer) -> Outcome {
    let to_beat = best.bound().or_else(|| best.value()).unwrap_or_default().max(Rational::ZERO);
    let slack = Rational::new(1, 1_000_000);
    let slack = match ceiling.welfare() {
        Some(top) if *top > to_beat => slack.min((top - &to_beat) / (top + top)),
        _ => slack,
    };
    let value = |(variable, peak): (VariableId, &Peak)| {
        let welfare = |x| setting.terms_on(variable).map(|term| term.curve.value(x)).sum();
        let agreed = best.deal().map(|deal| &deal.outcome()[variable]);
        agreed.filter(|x| peak.welfare() == Some(welfare(x))).cloned().unwrap_or_else(|| peak.value(&slack, &to_beat))
    };
    Outcome::new(setting, setting.variables().zip(peaks).map(value).collect()).expect("every peak is in range")
}

/// The utilities must not sum to less than 0.
fn payments(utilities: &[Rational]) -> Vec<Rational> {
    let total = |sign| utilities.iter().filter(|utility| utility.signum() == sign).sum::<Rational>();
    let losses = total(-1);
    let share = if losses.is_zero() { losses } else { losses / total(1) };
    utilities.iter().map(|utility| if utility.is_negative() { -utility } else { utility * &share }).collect()
}
