//! A search of the front, one solve at a time.

use concessions_model::{AgentId, Deal, Objective, Rational, Setting, Verdict};

use crate::Error;
use crate::floors::{self, Floor, Floors};
use crate::inquiry::{self, Inquiry};

/// A weight of 2 to this power breaks ties, and hardly moves the top of a curve.
const TRACE: i64 = -16;

/// What the deals of a [`Front`](crate::Front) stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrontKind {
    /// The front has finitely many points.
    Points,
    /// The front is the straight lines between each deal and the next.
    Corners,
    /// They are spread evenly over a front that has more.
    Sample,
}

impl FrontKind {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::Corners => "corners",
            Self::Sample => "sample",
        }
    }
}

/// A search of the front, one solve at a time.
pub(super) struct Walk<'a> {
    pub setting: &'a Setting,
    pub parties: &'a [AgentId],
    pub floors: Floors<'a>,
    pub inquiry: &'a mut Inquiry,
    /// The Pareto-optimal deals so far.
    pub deals: Vec<Deal>,
    pub is_exact: bool,
}

impl Walk<'_> {
    /// The best deal for `objective` above `floors`, unless there is none or the time is up.
    pub fn best(
        &mut self,
        objective: Objective,
        floors: &[Floor],
        start: Option<&Deal>,
    ) -> Result<Option<Deal>, Error> {
        if self.inquiry.is_out_of_time() {
            return Ok(None);
        }
        let verdict = self.floors.best(objective, floors, start, self.inquiry)?.verdict;
        self.accept(verdict)
    }

    pub fn accept(&mut self, verdict: Verdict) -> Result<Option<Deal>, Error> {
        match verdict {
            Verdict::Optimal(deal) => Ok(Some(deal)),
            Verdict::WithinGap(deal, _) | Verdict::Unattained(deal, _) => {
                self.is_exact = false;
                Ok(Some(deal))
            }
            Verdict::Unbounded(ray) => Err(Error::NeedsMax(self.setting.variable_name(ray.direction[0].0).to_owned())),
            _ => Ok(None),
        }
    }

    /// The objective with these weights for the parties, and 0 for the others.
    pub fn weights(&self, weight: impl Fn(usize) -> Rational) -> Objective {
        inquiry::objective(self.setting, |agent| self.parties.binary_search(&agent).map_or(Rational::ZERO, &weight))
    }

    /// A Pareto-optimal deal above `floors`.
    pub fn any_above(&mut self, floors: &[Floor], start: Option<&Deal>) -> Result<Option<Deal>, Error> {
        self.best(self.weights(|_| Rational::ONE), floors, start)
    }

    /// A Pareto-optimal deal that gives no party less than `deal`. On curves that is `deal`, which was found with a
    /// [trace](Self::trace) of every party's utility.
    pub fn improved(&mut self, deal: Option<Deal>) -> Result<Option<Deal>, Error> {
        match deal {
            Some(deal) if self.trace().is_zero() => self.any_above(&floors::of_deal(self.parties, &deal), Some(&deal)),
            deal => Ok(deal),
        }
    }

    /// The weight of the parties that a solve is not about. On curves, a second solve would have no room to move in.
    pub fn trace(&self) -> Rational {
        if self.inquiry.is_near(self.setting) { Rational::power_of_two(TRACE) } else { Rational::ZERO }
    }

    /// A Pareto-optimal deal that is best for one party.
    pub fn extreme(&mut self, party: usize) -> Result<Option<Deal>, Error> {
        let trace = self.trace();
        let best =
            self.best(self.weights(|other| if other == party { Rational::ONE } else { trace.clone() }), &[], None)?;
        self.improved(best)
    }

    /// Keeps a Pareto-optimal deal, unless one that gives the parties the same is kept.
    pub fn keep(&mut self, deal: Deal) {
        let is_same = |kept: &Deal| utilities(self.parties, kept).eq(utilities(self.parties, &deal));
        if !self.deals.iter().any(is_same) {
            self.deals.push(self.floors.best_for_the_rest(deal, self.inquiry));
        }
    }
}

pub(super) fn utilities<'a>(parties: &'a [AgentId], deal: &'a Deal) -> impl Iterator<Item = &'a Rational> + Clone {
    parties.iter().map(|agent| &deal.utilities()[agent.index()])
}
