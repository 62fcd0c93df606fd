//! When a deal is near enough to a bound.
//!
//! A gap is a share of the deal's value. That could never be met at a best value of 0, so on curves a trace of the *stakes* is
//! enough too. They are the sum of the sizes of the objective's terms.

use concessions_model::flat::Flat;
use concessions_model::{Bound, Deal, Options, Rational, Term, Verdict};

use crate::Error;

/// The value that a gap is a share of is at least the stakes over this. A gap that is wider than the default is not.
pub(crate) const STAKES_PER_VALUE: f64 = 1000.0;

fn default_gap() -> Rational {
    Rational::new(1, 1_000_000_000)
}

/// The gap that is asked for, or the default for curves. It is positive.
pub fn gap_for_curves(options: &Options) -> Rational {
    options.gap.clone().filter(Rational::is_positive).unwrap_or_else(default_gap)
}

/// Whether `bound` is within `gap` of `value`, which may be very long.
pub fn is_within(gap: &Rational, value: &Rational, bound: &Rational) -> bool {
    *bound <= value * (Rational::ONE + gap * Rational::from(value.signum()))
}

/// The distance between `deal` and a bound that meets `gap` even at a value of 0. The rows count by these `weights`.
pub fn trace_of_stakes(flat: &Flat, weights: &[Rational], deal: &Deal, gap: &Rational) -> Rational {
    let values: Vec<_> = flat.values_at(deal.outcome()).iter().map(Rational::to_f64).collect();
    let weights: Vec<_> = weights.iter().map(Rational::to_f64).collect();
    let counted =
        flat.terms().iter().filter(|term| weights.get(term.agent.index()).is_some_and(|weight| *weight > 0.0));
    let size = |term: &Term, x: f64| weights[term.agent.index()] * term.curve.approximate(x).abs();
    let constants =
        flat.setting().agents().zip(&weights).map(|(agent, weight)| weight * flat.constant(agent).to_f64().abs());
    let mut stakes: f64 = counted.clone().map(|term| size(term, values[term.variable.index()])).chain(constants).sum();
    if stakes == 0.0 {
        // Where nothing is done, they are the least that any curve is worth at its first point, or at the `max`, or at 1.
        let amount = |term: &Term| {
            term.curve.points().first().map(|point| &point.x).or(flat.max(term.variable)).map(Rational::to_f64)
        };
        let sizes = counted.map(|term| size(term, amount(term).unwrap_or(1.0)));
        stakes = sizes.filter(|size| *size > 0.0).reduce(f64::min).unwrap_or(0.0);
    }
    Rational::from_f64(stakes / STAKES_PER_VALUE).unwrap_or_default() * gap.clone().min(default_gap())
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
