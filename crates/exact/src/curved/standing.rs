//! The best deal and the least bound so far, and what they mean for a goal.

use concessions_lp::{WORTH_HAVING, is_within, near_enough, trace_of_stakes};
use concessions_model::flat::Flat;
use concessions_model::{Bound, Deal, Goal, Objective, Options, Rational, Verdict};

use super::spatial;
use crate::error::SlopeError;
use crate::run::Run;

pub(super) struct Standing<'a> {
    pub(super) flat: &'a Flat<'a>,
    pub(super) goal: &'a Goal,
    pub(super) options: &'a Options,
    /// The gap that ends the search.
    pub(super) gap: Rational,
    pub(super) best: Option<Deal>,
    pub(super) bound: Option<Rational>,
}

impl Standing<'_> {
    /// Takes over what the tree over ranges finds, and says whether that is that there is no deal at all.
    pub(super) fn search_ranges(&mut self, run: &Run) -> bool {
        let for_any_deal = (*self.goal == Goal::Feasible).then(|| {
            let options = Options::default().with_stop(self.options.stop.clone()).with_objective(Objective::default());
            options.with_gap(Rational::new(1, WORTH_HAVING))
        });
        let run = run.with_options(for_any_deal.as_ref().unwrap_or(self.options));
        let target = if let Goal::AtLeast(target) = self.goal { Some(target) } else { None };
        let findings = spatial::search(self.flat, target, self.best.clone(), &run);
        findings.best.into_iter().for_each(|deal| self.offer(deal));
        self.bound = findings.bound.filter(|_| for_any_deal.is_none()).and_then(|bound| Some(bound).max(self.value()));
        findings.is_empty
    }

    /// The objective at the best deal.
    pub(super) fn value(&self) -> Option<Rational> {
        self.best.as_ref().map(|deal| self.options.objective.value(deal))
    }

    /// Keeps `deal` if it is better for the goal.
    pub(super) fn offer(&mut self, deal: Deal) {
        let is_better = match self.goal {
            Goal::Feasible => self.best.is_none() || !deal.outcome().is_trivial(self.flat.setting()),
            _ => Some(self.options.objective.value(&deal)) > self.value(),
        };
        if is_better {
            self.best = Some(self.lowered(deal));
        }
    }

    /// `deal`, with each variable and issue that has only steps at the least value that gives everybody the same.
    fn lowered(&self, deal: Deal) -> Deal {
        let values = self.flat.values_at(deal.outcome());
        let lowered = self.flat.lowered(values.clone(), |_| None);
        if lowered == values { deal } else { self.flat.deal(lowered).unwrap_or(deal) }
    }

    /// The verdict, if the best deal and the bound settle one.
    pub(super) fn verdict(&self) -> Result<Option<Verdict>, SlopeError> {
        Ok(match (self.goal, self.best.clone().zip(self.value()), &self.bound) {
            (Goal::Feasible, Some((deal, _)), _) if !deal.outcome().is_trivial(self.flat.setting()) => {
                Some(Verdict::Found(deal))
            }
            (Goal::AtLeast(target), Some((deal, value)), _) if value >= *target => Some(Verdict::Found(deal)),
            (Goal::AtLeast(target), _, Some(bound)) if bound < target => Some(Verdict::None),
            (Goal::Welfare, Some((deal, value)), Some(bound)) if is_within(&self.gap, &value, bound) => {
                Some(near_enough(deal, bound.clone(), self.options)?)
            }
            _ if self.options.stop.is_due() => Some(self.stopped()),
            _ => None,
        })
    }

    /// The verdict, if the best value is 0 and the bound is negligible beside what is at stake. No relative gap can be
    /// met there.
    pub(super) fn verdict_at_zero(&self) -> Result<Option<Verdict>, SlopeError> {
        let (Goal::Welfare, Some(deal), Some(bound)) = (self.goal, &self.best, &self.bound) else { return Ok(None) };
        let objective = &self.options.objective;
        let weights: Vec<_> = self.flat.setting().agents().map(|id| objective.weight(id).clone()).collect();
        if !objective.value(deal).is_zero() || *bound > trace_of_stakes(self.flat, &weights, deal, &self.gap) {
            return Ok(None);
        }
        Ok(Some(near_enough(deal.clone(), bound.clone(), self.options)?))
    }

    pub(super) fn stopped(&self) -> Verdict {
        match self.goal {
            Goal::Feasible => Verdict::Stopped(None, Bound::Unknown),
            _ => Verdict::Stopped(self.best.clone(), self.bound.clone().map_or(Bound::Unknown, Bound::Value)),
        }
    }
}
