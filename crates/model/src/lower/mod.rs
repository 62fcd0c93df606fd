//! A setting of version 3 in the few terms that the solvers know: single curves, and totals over variables and issues.
//!
//! This module serves the project's own crates, and is no part of the promised interface.
//!
//! Every deal gives the helpers values that make it one of the lowered setting, with the same utilities. Every deal of that
//! is a deal without them, in which nobody has less.

mod direct;
mod helped;

use crate::flat::Links;
use crate::setting::{EndlessStake, Helper};
use crate::{AgentId, Answer, Bound, Deal, Objective, Options, Outcome, Rational, Ray, Setting, VariableId, Verdict};
use direct::Extent;

/// The stocks of a setting are too long to be written out as sums over its variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the stocks are too long to be written out as sums over the variables")]
pub struct LongStocks;

/// A setting beside its lowered form.
#[derive(Clone, Copy)]
pub struct Lowered<'a> {
    given: &'a Setting,
    /// What the solvers take. It may be the given setting itself.
    pub setting: &'a Setting,
    helpers: &'a [Helper],
}

#[doc(hidden)]
impl Setting {
    /// Whether it has no interactions, stocks, sums of curves or quorums.
    pub fn is_lowered(&self) -> bool {
        self.is_direct() && !self.has_sums && self.quorums().is_empty()
    }

    /// Whether it has no interactions or stocks.
    pub fn is_direct(&self) -> bool {
        self.interactions.is_empty() && !self.has_stocks()
    }

    /// The form that the solvers take. With [`Links::Both`], its deals have just the utilities of the setting's.
    pub fn lowered(&self, links: Links) -> Result<Lowered<'_>, EndlessStake> {
        if self.is_lowered() {
            return Ok(Lowered { given: self, setting: self, helpers: &[] });
        }
        let lower = || {
            let source = (!self.interactions.is_empty()).then(|| direct::rewrite(self, Extent::Interactions)).flatten();
            match source {
                Some(source) if source.is_lowered() => Ok(Box::new((source, Vec::new()))),
                source => helped::lower(self, source.as_ref().unwrap_or(self), links).map(Box::new),
            }
        };
        let kept = self.derived.lowered[usize::from(links == Links::Both)].get_or_init(lower);
        let (setting, helpers) = &**kept.as_ref().map_err(Clone::clone)?;
        Ok(Lowered { given: self, setting, helpers })
    }

    /// A setting with the same outcomes, utilities and deals, whose interactions are steps on further totals.
    pub(crate) fn without_interactions(&self) -> &Self {
        if self.interactions.is_empty() {
            return self;
        }
        let rewrite = || direct::rewrite(self, Extent::Interactions).expect("only stocks can be too long");
        self.derived.without_interactions.get_or_init(|| Box::new(rewrite()))
    }

    /// A setting with the same outcomes, utilities and deals, but no interactions or stocks. It has further totals, and
    /// a stock that only others hold loses its meaning.
    pub fn direct(&self) -> Result<&Self, LongStocks> {
        if self.is_direct() {
            return Ok(self);
        }
        self.derived
            .direct
            .get_or_init(|| direct::rewrite(self, Extent::Stocks).map(Box::new))
            .as_deref()
            .ok_or(LongStocks)
    }

    /// As [`direct`](Self::direct), with totals that move one way wherever the interactions lie within section 5.
    pub fn one_way(&self) -> Result<&Self, LongStocks> {
        if self.interactions.is_empty() {
            return self.direct();
        }
        self.derived
            .one_way
            .get_or_init(|| direct::rewrite(self, Extent::OneWay).map(Box::new))
            .as_deref()
            .ok_or(LongStocks)
    }

    /// The agents that the user gave. In a lowered setting, others follow that only state rows.
    pub fn real_agents(&self) -> impl Iterator<Item = AgentId> + use<> {
        self.agents().take(self.real_agents)
    }

    /// The sum of their utilities.
    pub fn real_welfare(&self) -> Objective {
        let mut objective = Objective::default();
        self.agents().skip(self.real_agents).for_each(|agent| objective.set_weight(agent, Rational::ZERO));
        objective
    }

    /// `deal`, which is of a setting that was made from this one and has its variables first, as a deal of this one.
    pub fn adopt(&self, deal: &Deal) -> Option<Deal> {
        let (values, choices) = (deal.outcome().values()[..self.variables().len()].to_vec(), deal.outcome().choices());
        Deal::new(self, Outcome::with_choices(self, values, choices.to_vec()).ok()?).ok()
    }

    /// The same for an answer, which then has this `objective`.
    pub fn adopt_answer(&self, mut answer: Answer, objective: &Objective) -> Answer {
        let deal = |deal: Deal| self.adopt(&deal).expect("a deal stays one without its helpers");
        let count = self.variables().len();
        let bound = |bound: Bound| match bound {
            Bound::Outcome(upper) => Bound::Outcome(upper.into_iter().take(count).collect()),
            other => other,
        };
        answer.verdict = match answer.verdict {
            Verdict::Optimal(found) => Verdict::Optimal(deal(found)),
            Verdict::Maximal(found) => Verdict::Maximal(deal(found)),
            Verdict::Found(found) => Verdict::Found(deal(found)),
            Verdict::None => Verdict::None,
            Verdict::WithinGap(found, most) => Verdict::WithinGap(deal(found), bound(most)),
            Verdict::Unattained(found, most) => Verdict::Unattained(deal(found), bound(most)),
            Verdict::Stopped(found, most) => Verdict::Stopped(found.map(deal), bound(most)),
            Verdict::Unbounded(Ray { from, mut direction }) => {
                direction.retain(|(variable, _)| variable.index() < count);
                Verdict::Unbounded(Ray::new(deal(from), direction))
            }
        };
        answer.objective = objective.clone();
        answer.alternatives = answer.alternatives.map(|deals| deals.into_iter().map(deal).collect());
        answer.duals.iter_mut().for_each(|duals| duals.truncate(self.agents().len()));
        answer.prices.iter_mut().for_each(|prices| prices.retain(|(total, _)| total.index() < self.totals().len()));
        answer.prices.take_if(|prices| prices.is_empty());
        answer
    }
}

impl Lowered<'_> {
    fn is_given(&self) -> bool {
        std::ptr::eq(self.given, self.setting)
    }

    /// `outcome` with the values of the helpers. `None` if it is not one of the given setting.
    pub fn outcome(&self, outcome: &Outcome) -> Option<Outcome> {
        let own = Outcome::with_choices(self.given, outcome.values().to_vec(), outcome.choices().to_vec()).ok()?;
        let helpers = helped::values(self.given, self.helpers, &own);
        let values = own.values().iter().cloned().chain(helpers).collect();
        Outcome::with_choices(self.setting, values, own.choices().to_vec()).ok()
    }

    /// The helper that is 1 only if `agent`, who may be outvoted, reaches its reserve.
    pub fn vote(&self, agent: AgentId) -> Option<VariableId> {
        let place = self.helpers.iter().position(|helper| matches!(helper, Helper::Vote(voter) if *voter == agent))?;
        Some(VariableId::new(self.given.variables().len() + place))
    }

    /// `options` for the lowered setting, in which the further agents count for nothing.
    pub fn options(&self, options: &Options) -> Options {
        let mut options = options.clone();
        if !self.is_given() {
            let further = self.setting.agents().skip(self.given.agents().len());
            further.for_each(|agent| options.objective.set_weight(agent, Rational::ZERO));
            options.start = options.start.and_then(|start| self.outcome(&start));
        }
        options
    }

    /// An `answer` of the lowered setting, as one of the given setting to the question with these `options`.
    pub fn answer(&self, answer: Answer, options: &Options) -> Answer {
        if self.is_given() { answer } else { self.given.adopt_answer(answer, &options.objective) }
    }
}
