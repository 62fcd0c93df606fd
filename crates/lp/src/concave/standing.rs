//! The best deal and the best bound so far, and whether they answer the question.

use concessions_model::flat::Flat;
use concessions_model::{Bound, Deal, Options, Rational, Verdict};

use super::weights::Certificate;
use crate::Error;
use crate::finding::{Finding, Weights};
use crate::form::unsigned;
use crate::gap::{gap_for_curves, is_within, near_enough, trace_of_stakes};

/// A target this near the optimum, as a power of two, may get neither a yes nor a no: the only deal that reaches it may be
/// irrational. Powers and logarithms have figures of 20 digits, and so the second.
const TIE: i64 = -100;
const TIE_OF_FIGURES: i64 = -43;

pub(super) struct Standing<'a> {
    flat: &'a Flat<'a>,
    pub options: &'a Options,
    pub target: Option<&'a Rational>,
    /// The rows' weights in the stakes.
    pub gauge: Vec<Rational>,
    /// The gap at which the search ends.
    pub gap: Rational,
    /// With its value.
    pub deal: Option<(Deal, Rational)>,
    pub certificate: Option<Certificate>,
    /// Weights under which there is no deal at all.
    pub refutation: Option<Vec<Rational>>,
}

impl<'a> Standing<'a> {
    pub fn new(flat: &'a Flat, options: &'a Options, target: Option<&'a Rational>, gauge: Vec<Rational>) -> Self {
        let gap = match target {
            _ if !flat.is_curved() => {
                options.gap.clone().filter(|gap| target.is_none() && gap.is_positive()).unwrap_or_default()
            }
            None => gap_for_curves(options),
            Some(_) if flat.setting().classify().rational().is_err() => Rational::power_of_two(TIE_OF_FIGURES),
            Some(_) => Rational::power_of_two(TIE).min(gap_for_curves(options)),
        };
        Self { flat, options, target, gauge, gap, deal: None, certificate: None, refutation: None }
    }

    pub fn offer_deal(&mut self, deal: Deal) {
        let value = self.options.objective.value(&deal);
        if self.deal.as_ref().is_none_or(|(_, best)| value > *best) {
            self.deal = Some((deal, value));
        }
    }

    pub fn offer_certificate(&mut self, certificate: Certificate) {
        if self.certificate.as_ref().is_none_or(|best| certificate.bound < best.bound) {
            self.certificate = Some(certificate);
        }
    }

    /// Whether `bound` would answer the question, beside the best deal.
    pub fn is_enough(&self, bound: &Rational) -> bool {
        let is_near = |(deal, value): &(Deal, Rational)| {
            let trace = || trace_of_stakes(self.flat, &self.gauge, deal, &self.gap);
            is_within(&self.gap, value, bound) || self.flat.is_curved() && *bound <= value + trace()
        };
        self.target.is_some_and(|target| bound < target) || self.deal.as_ref().is_some_and(is_near)
    }

    pub fn reaches_target(&self) -> bool {
        self.target.zip(self.deal.as_ref()).is_some_and(|(target, (_, value))| value >= target)
    }

    pub fn is_settled(&self) -> bool {
        let is_bounded = || self.certificate.as_ref().is_some_and(|certificate| self.is_enough(&certificate.bound));
        self.refutation.is_some() || self.reaches_target() || is_bounded()
    }

    /// The answer. It is `Stopped` unless the question is settled.
    pub fn finding(self) -> Result<Finding, Error> {
        let (is_settled, reaches_target) = (self.is_settled(), self.reaches_target());
        if let Some(weights) = self.refutation {
            return Ok((Verdict::None, Some(Weights { has_objective: false, rows: unsigned(weights) })));
        }
        let deal = self.deal.map(|(deal, _)| deal);
        let (bound, weights) = self.certificate.map(|Certificate { bound, weights }| (bound, weights)).unzip();
        let weights = weights.map(|weights| Weights::with_objective(unsigned(weights)));
        Ok(match (deal, bound, self.target) {
            (Some(deal), ..) if reaches_target => (Verdict::Found(deal), None),
            (_, Some(bound), Some(target)) if bound < *target => (Verdict::None, weights),
            (Some(deal), Some(bound), Some(_)) if is_settled => {
                (Verdict::WithinGap(deal, Bound::Value(bound)), weights)
            }
            (Some(deal), Some(bound), None) if is_settled => (near_enough(deal, bound, self.options)?, weights),
            (deal, bound, _) => (Verdict::Stopped(deal, bound.map_or(Bound::Unknown, Bound::Value)), None),
        })
    }
}
