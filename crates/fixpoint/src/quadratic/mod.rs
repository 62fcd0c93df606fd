//! Theorem 3 for quadratic curves: a bracket around the maximal outcome, which may be irrational.
//!
//! The setting is squeezed between two piecewise linear ones. The limit of the more generous one is an upper
//! bound, and that of the other is feasible. The lines are then redrawn between the two. As with Newton's
//! method, the digits usually double each time, however slowly the rounds of Algorithm 1 would shrink.

mod lines;
mod pin;

use concessions_model::{Deal, Outcome, Rational, Ray, Setting, Term, VariableId, Verdict};

use self::lines::{Side, has_chords, knots, straighten};
use crate::conclusion::{Conclusion, checked_deal, conclude, is_near};
use crate::join::greater;
use crate::linear::{self, Precision};
use crate::response::{dependants, respond};
use crate::rounding::{bits_for, round_up, simplest_between};
use crate::run::Run;
use crate::sets::Sets;
use crate::{Error, Interval};

/// The refinements that are tried, beyond one for every two bits of the gap.
const SPARE_REFINEMENTS: u32 = 24;
/// The refinements after which a variable that still has no limit needs a `max`.
const REFINEMENTS_WITHOUT_LIMIT: u32 = 16;
/// The refinements after which a bound below 2^[`VANISHING_MAGNITUDE`], over a deal at 0, is given up.
const REFINEMENTS_NEAR_ZERO: u32 = 8;
const VANISHING_MAGNITUDE: i64 = -128;

/// Narrows `upper` and raises a deal until they meet, or if `any_deal` will do, until the deal is nontrivial.
pub(crate) fn bracket(setting: &Setting, any_deal: bool, upper: &mut Sets, run: &mut Run) -> Result<Verdict, Error> {
    let mut squeeze = Squeeze { setting, upper, lower: Deal::zero(setting), run, refinement: 0 };
    match squeeze.refine(any_deal) {
        Ok(Some(verdict)) => Ok(verdict),
        Ok(None) | Err(Error::Stopped) => Ok(Verdict::Stopped(Some(squeeze.lower), squeeze.upper.bound())),
        Err(error) => Err(error),
    }
}

struct Squeeze<'a, 'o> {
    setting: &'a Setting,
    upper: &'a mut Sets,
    lower: Deal,
    run: &'a mut Run<'o>,
    refinement: u32,
}

impl Squeeze<'_, '_> {
    fn refine(&mut self, any_deal: bool) -> Result<Option<Verdict>, Error> {
        let (setting, gap) = (self.setting, self.run.gap());
        for refinement in 0..SPARE_REFINEMENTS + bits_for(&gap) / 2 {
            self.refinement = refinement;
            self.limit_by_steps()?;
            self.lower_the_bound()?;
            if let Some(ray) = self.raise_the_deal()? {
                return Ok(Some(Verdict::Unbounded(ray)));
            }
            self.guess()?;
            pin::pin(setting, &self.lower, self.upper, self.run)?;
            let values = self.lower.outcome();
            let apart: Vec<_> =
                setting.variables().filter(|&v| !is_near(setting, v, &self.upper[v], &values[v], &gap)).collect();
            if self.upper.best_values(setting).is_some_and(|best| best == values.values()) {
                return Ok(Some(Verdict::Maximal(self.lower.clone())));
            } else if apart.is_empty() {
                return Ok(Some(Verdict::WithinGap(self.lower.clone(), self.upper.bound())));
            } else if any_deal && !values.is_trivial(setting) || apart.iter().all(|&v| self.is_vanishing(v)) {
                break;
            }
            if refinement >= REFINEMENTS_WITHOUT_LIMIT
                && let Some(&variable) = apart.iter().find(|&&variable| self.is_unlimited(variable))
            {
                return Err(Error::NeedsMax(setting.variable_name(variable).to_owned()));
            }
        }
        Ok(None)
    }

    fn bits(&self) -> u32 {
        16 + 8 * self.refinement
    }

    /// The last knot of a variable that has no limit.
    fn reach(&self) -> Rational {
        Rational::power_of_two(4 + 16 * i64::from(self.refinement))
    }

    /// Whether the bound seems to tend to 0. No relative gap is ever met there, and the numbers only get longer.
    fn is_vanishing(&self, variable: VariableId) -> bool {
        self.refinement >= REFINEMENTS_NEAR_ZERO
            && self.lower.outcome()[variable].is_zero()
            && self.upper[variable].supremum().is_some_and(|end| end.magnitude() < VANISHING_MAGNITUDE)
    }

    fn is_unlimited(&self, variable: VariableId) -> bool {
        self.upper[variable] == Interval::Unlimited
    }

    /// Whether the lines on `side` of `term` hold only as far as [`reach`](Self::reach).
    fn falls_short(&self, term: &Term, side: Side) -> bool {
        self.is_unlimited(term.variable) && has_chords(&term.curve, side)
    }

    fn straightened(&self, side: Side) -> Setting {
        let reach = self.reach();
        // No line lies above a convex gain for ever, so whoever has one is taken to accept anything.
        let accepts_all =
            |agent| side == Side::Above && self.setting.terms_of(agent).iter().any(|term| self.falls_short(term, side));
        straighten(self.setting, side, accepts_all, |variable| {
            let top = self.upper[variable].supremum().unwrap_or(&reach);
            let bottom = top.min(&self.lower.outcome()[variable]);
            knots(bottom, top, self.setting.max(variable), 3 + self.refinement, self.bits())
        })
    }

    /// Step 7, on the true curves, for each variable to which it gives a first limit.
    fn limit_by_steps(&mut self) -> Result<(), Error> {
        let mut pending: Vec<_> = self.setting.variables().collect();
        while let Some(variable) = pending.pop() {
            if self.is_unlimited(variable) {
                self.run.step()?;
                let set = respond(self.setting, variable, &self.upper.intervals).shortened(&Interval::Unlimited).set;
                if set != Interval::Unlimited {
                    self.upper.step(self.setting, variable, set);
                    pending.extend(dependants(self.setting, variable).map(|(dependant, _)| dependant));
                }
            }
        }
        Ok(())
    }

    fn lower_the_bound(&mut self) -> Result<(), Error> {
        let (before, bits) = (self.upper.intervals.clone(), self.bits());
        linear::settle(&self.straightened(Side::Above), self.upper, Precision::Above(bits), self.run)?;
        // A slide leaves long numbers, whose last digits say nothing about the true curves.
        for (set, before) in self.upper.intervals.iter_mut().zip(before) {
            if let Some(end) = set.supremum().filter(|end| !set.is_open() && end.to_words().is_none()) {
                *set = before.min(Interval::Closed(round_up(end, bits)));
            }
        }
        Ok(())
    }

    /// Returns a ray if there is no greatest deal.
    fn raise_the_deal(&mut self) -> Result<Option<Ray>, Error> {
        let start = |variable| {
            let capped = self.setting.terms_on(variable).any(|term| self.falls_short(term, Side::Below));
            if capped { Interval::Closed(self.reach()) } else { self.upper[variable].clone() }
        };
        let (inner, mut sets) =
            (self.straightened(Side::Below), Sets::new(self.setting.variables().map(start).collect()));
        linear::settle(&inner, &mut sets, Precision::Below(self.bits()), self.run)?;
        match conclude(&inner, &sets, self.run)? {
            Conclusion::Unbounded(from, rates) => return Ok(Some(Ray::new(checked_deal(self.setting, from)?, rates))),
            Conclusion::Attained(values) | Conclusion::Near(values) => self.join(&values)?,
        }
        Ok(None)
    }

    fn join(&mut self, feasible: &[Rational]) -> Result<(), Error> {
        self.lower = checked_deal(self.setting, greater(self.lower.outcome().values(), feasible))?;
        Ok(())
    }

    /// Tries the simplest fractions near the bound. This finds a rational maximal outcome, even one at which the
    /// agents only just break even, so that lines below the curves miss it.
    fn guess(&mut self) -> Result<(), Error> {
        let share = Rational::ONE - Rational::power_of_two(-i64::from(self.refinement));
        let simple = |(set, low): (&Interval, &Rational)| match set.supremum() {
            Some(top) => simplest_between(low.max(&(top * &share)), top),
            None => low.clone(),
        };
        let values = self.upper.intervals.iter().zip(self.lower.outcome().values()).map(simple).collect();
        let outcome = Outcome::new(self.setting, values)?;
        if outcome.is_feasible(self.setting) { self.join(outcome.values()) } else { Ok(()) }
    }
}
