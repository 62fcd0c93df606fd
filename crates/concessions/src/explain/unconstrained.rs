//! The best outcome if nobody could refuse, who would refuse it, and the payments that would win them over.

use concessions_model::{AgentId, Answer, Bound, Deal, Outcome, Rational, Setting, VariableId};

use super::amount::Supremum;

/// The most welfare that any outcome within the totals' limits brings, whoever would refuse it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ceiling {
    /// An outcome reaches it.
    Reached(Rational),
    /// It is approached but never reached, because the welfare drops at a step of each of these variables.
    /// With totals or whole variables, none is named.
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
}

/// What could be had without voluntary participation (Definition 2). The totals keep their limits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unconstrained {
    /// The best welfare, unless that is [`unproven`](Self::unproven).
    pub ceiling: Ceiling,
    /// With totals or whole variables the best is searched for. If the search left a gap, this is its bound, and
    /// `ceiling` is only the welfare of `outcome`.
    pub unproven: Option<Bound>,
    /// An outcome that brings it. Where the best deal is as good as any outcome, it is that deal.
    ///
    /// With no totals or whole variables, a tie keeps each variable and issue as in the best deal where it can, and
    /// takes the least value or the first option otherwise.
    ///
    /// Where no outcome reaches the ceiling, this one is near it (within a millionth, if there was no search), or far
    /// out if it is infinite, and it beats any bound on the deals that is below the ceiling.
    pub outcome: Outcome,
    /// Every agent's utility at `outcome`, in order.
    pub utilities: Vec<Rational>,
    /// Each of those utilities less the agent's reserve.
    pub gains: Vec<Rational>,
    /// What each agent receives (or pays, if negative), in order. These sum to 0. Each holdout is lifted exactly to
    /// its reserve, and every winner gives up the same share of its gain. With a `shortfall` they are all 0.
    pub payments: Vec<Rational>,
    /// How much more the holdouts lose than the winners gain, or else 0. In version 1 it is 0.
    pub shortfall: Rational,
    holdouts: Vec<AgentId>,
}

impl Unconstrained {
    pub(super) fn new(setting: &Setting, ceiling: Ceiling, outcome: Outcome) -> Self {
        let utilities = outcome.utilities(setting);
        let gains: Vec<_> = setting.agents().map(|agent| &utilities[agent.index()] - setting.reserve(agent)).collect();
        let refuses = |agent: &AgentId| gains[agent.index()].is_negative() && setting.has_veto(*agent);
        let mut holdouts: Vec<_> = setting.agents().filter(refuses).collect();
        add_votes(setting, &gains, &mut holdouts);
        holdouts.sort_by_key(|agent| &gains[agent.index()]);
        let (payments, shortfall) = match payments(&gains, &holdouts) {
            Ok(payments) => (payments, Rational::ZERO),
            Err(shortfall) => (vec![Rational::ZERO; gains.len()], shortfall),
        };
        Self { ceiling, unproven: None, outcome, utilities, gains, payments, shortfall, holdouts }
    }

    pub(super) fn unless_proven(self, unproven: Option<Bound>) -> Self {
        Self { unproven, ..self }
    }

    /// The agents with a veto who would be below their reserves at [`outcome`](Self::outcome), the one who would lose
    /// most first.
    pub fn holdouts(&self) -> Vec<AgentId> {
        self.holdouts.clone()
    }

    /// The outcome as a deal, if it is proven best and nobody would refuse it. No deal is better.
    pub(super) fn deal(&self, setting: &Setting) -> Option<Deal> {
        let is_best = matches!(self.ceiling, Ceiling::Reached(_)) && self.unproven.is_none();
        is_best.then(|| Deal::new(setting, self.outcome.clone()).ok())?
    }

    pub(super) fn supremum(&self) -> Supremum {
        let at_least = self.ceiling.welfare().cloned();
        let at_most = match &self.unproven {
            None => at_least.clone(),
            Some(Bound::Value(bound)) => Some(bound.clone()),
            Some(_) => None,
        };
        Supremum { at_least, at_most }
    }
}

/// The welfare that an outcome should exceed to stand for a `ceiling` that none reaches: that of every deal, and if
/// there is no end to it, enough to pay for every reserve.
pub(super) fn welfare_to_beat(setting: &Setting, best: &Answer, ceiling: &Ceiling) -> Option<Rational> {
    let reserves = || setting.agents().map(|agent| setting.reserve(agent)).sum();
    best.bound().or_else(|| best.value()).max(ceiling.welfare().is_none().then(reserves))
}

/// The payments that make good the losses of `holdouts`, or else what the winners lack for that.
fn payments(gains: &[Rational], holdouts: &[AgentId]) -> Result<Vec<Rational>, Rational> {
    let lost = -holdouts.iter().map(|agent| &gains[agent.index()]).sum::<Rational>();
    let won: Rational = gains.iter().filter(|gain| gain.is_positive()).sum();
    if lost > won {
        return Err(lost - won);
    }
    let share = if lost.is_zero() { lost } else { lost / won };
    let paid = |gain: &Rational| if gain.is_positive() { -(gain * &share) } else { Rational::ZERO };
    let mut payments: Vec<_> = gains.iter().map(paid).collect();
    holdouts.iter().for_each(|agent| payments[agent.index()] = -&gains[agent.index()]);
    Ok(payments)
}

/// Adds to `holdouts` losers whose votes the quorums need, those who lose least for each vote first.
fn add_votes(setting: &Setting, gains: &[Rational], holdouts: &mut Vec<AgentId>) {
    for quorum in setting.quorums() {
        let is_won = |agent: &AgentId| !gains[agent.index()].is_negative() || holdouts.contains(agent);
        let (won, mut against): (Vec<_>, Vec<_>) = quorum.votes.iter().partition(|(agent, _)| is_won(agent));
        let mut lacking = &quorum.min - won.iter().map(|(_, votes)| votes).sum::<Rational>();
        against.retain(|(_, votes)| votes.is_positive());
        against.sort_by_cached_key(|(agent, votes)| -&gains[agent.index()] / votes);
        for (agent, votes) in against {
            if lacking.is_positive() {
                holdouts.push(*agent);
                lacking -= votes;
            }
        }
    }
}
