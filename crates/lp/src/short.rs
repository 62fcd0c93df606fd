//! The first try on a setting with curves or long numbers: a deal of short decimals, and a bound near it.

use concessions_model::flat::Flat;
use concessions_model::{Bound, Deal, Options, Rational, Verdict};

use crate::Error;
use crate::finding::{Finding, Weights};
use crate::smooth::{Aim, Smooth};

/// However wide a gap is asked for, floats aim for this at least, since it costs next to nothing.
const WIDEST_AIM: f64 = 1e-6;
/// They can hardly do better than this.
const NARROWEST_AIM: f64 = 1e-11;
/// The part of that gap that may be lost by rounding the deal.
const ROUNDING: f64 = 0.3;

/// What floating point has led to. All of it has been checked exactly.
#[derive(Default)]
pub(crate) struct Start {
    pub deal: Option<Deal>,
    /// With the weights that prove it.
    pub bound: Option<(Rational, Vec<Rational>)>,
    /// Weights under which there is no deal at all.
    refutation: Option<Vec<Rational>>,
}

/// The gap that is asked for, or the default for curves. It is positive.
pub fn gap_for_curves(options: &Options) -> Rational {
    options.gap.clone().filter(Rational::is_positive).unwrap_or_else(|| Rational::new(1, 1_000_000_000))
}

/// The gap that floats aim for, and the least objective that they accept near one of `objective`.
pub fn float_gap(options: &Options) -> (f64, impl Fn(f64) -> f64 + use<>) {
    let gap = gap_for_curves(options).to_f64().clamp(NARROWEST_AIM, WIDEST_AIM);
    (gap, move |objective: f64| objective - ROUNDING * gap * objective.abs())
}

/// Whether `bound` is within `gap` of `value`, which may be very long.
pub fn is_within(gap: &Rational, value: &Rational, bound: &Rational) -> bool {
    *bound <= value * (Rational::ONE + gap * Rational::from(value.signum()))
}

/// The verdict for a deal on curves that is as near to `bound` as is reasonable. If a gap of 0 was asked for, that
/// is a stopped run where there is a time limit to stop it, and otherwise an error.
pub fn near_enough(deal: Deal, bound: Rational, options: &Options) -> Result<Verdict, Error> {
    match &options.gap {
        _ if options.objective.value(&deal) == bound => Ok(Verdict::Optimal(deal)),
        Some(gap) if !gap.is_positive() => {
            options.stop.remaining().map(|_| Verdict::Stopped(Some(deal), Bound::Value(bound))).ok_or(Error::NeedsGap)
        }
        _ => Ok(Verdict::WithinGap(deal, Bound::Value(bound))),
    }
}

impl Start {
    pub fn new(flat: &Flat, options: &Options) -> Self {
        let mut start = Self::guessed(flat, options).unwrap_or_default();
        let deals = start.deal.take().into_iter().chain(options.starting_deal(flat.setting()));
        start.deal = deals.max_by_key(|deal| options.objective.value(deal));
        start
    }

    fn guessed(flat: &Flat, options: &Options) -> Option<Self> {
        let smooth = Smooth::new(flat, &options.objective)?;
        let (ranges, (gap, least)) = (smooth.ranges(), float_gap(options));
        let attempt = |is_cautious| smooth.guess(&ranges, Aim { gap, is_cautious, ..Aim::default() }, &options.stop);
        let mut guess = attempt(false)?;
        if !guess.has_converged
            && let refutation @ Some(_) = smooth.refutation(&ranges, &guess)
        {
            return Some(Self { refutation, ..Self::default() });
        }
        if !guess.has_converged {
            guess = attempt(true).filter(|second| second.has_converged).unwrap_or(guess);
        }
        let bound = smooth.bound(&ranges, &guess);
        Some(Self { deal: smooth.deal(&guess.values, least(guess.objective)), bound, refutation: None })
    }

    /// The finding, if this settles the question.
    pub fn finding(&self, flat: &Flat, target: Option<&Rational>, options: &Options) -> Result<Option<Finding>, Error> {
        if let Some(rows) = self.refutation.clone() {
            return Ok(Some((Verdict::None, Some(Weights { has_objective: false, rows }))));
        }
        let value = self.deal.as_ref().map(|deal| options.objective.value(deal));
        let weights = || self.bound.as_ref().map(|(_, rows)| Weights::with_objective(rows.clone()));
        let gap = if flat.is_curved() { gap_for_curves(options) } else { options.gap.clone().unwrap_or_default() };
        Ok(match (target, self.deal.clone().zip(value), &self.bound) {
            (Some(target), Some((deal, value)), _) if value >= *target => Some((Verdict::Found(deal), None)),
            (Some(target), _, Some((bound, _))) if bound < target => Some((Verdict::None, weights())),
            (None, Some((deal, value)), Some((bound, _))) if is_within(&gap.max(Rational::ZERO), &value, bound) => {
                Some((near_enough(deal, bound.clone(), options)?, weights()))
            }
            _ => None,
        })
    }

    pub fn stopped(self) -> Finding {
        (Verdict::Stopped(self.deal, self.bound.map_or(Bound::Unknown, |(bound, _)| Bound::Value(bound))), None)
    }
}
