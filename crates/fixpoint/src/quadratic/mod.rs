//! Theorem 3 for quadratic curves: a bracket around the maximal outcome, which may be irrational.
//!
//! The setting is squeezed between two piecewise linear ones. The limit of the more generous one is an upper
//! bound, and that of the other is feasible. The lines are then redrawn between the two. As with Newton's
//! method, the digits usually double each time, however slowly the rounds of Algorithm 1 would shrink.

mod lines;
mod pin;

use concessions_math::lines::Side;
use concessions_math::short::simplest_between;
use concessions_model::{Outcome, Rational, Setting, Term, VariableId};

use self::lines::{knots, straighten};
use crate::additive::{terms_of, terms_on};
use crate::conclusion::{Conclusion, conclude, is_near, least_outcome};
use crate::join::greater;
use crate::linear::{self, Precision};
use crate::reserves::{is_hopeless, satisfies_all, satisfies_conceders};
use crate::response::{dependants, respond};
use crate::rounding::{bits_for, round_up};
use crate::run::Run;
use crate::sets::Sets;
use crate::top::Top;
use crate::{Error, Interval};

/// The refinements that are tried, beyond one for every two bits of the gap.
const SPARE_REFINEMENTS: u32 = 24;
/// The refinements after which a variable that still has no limit needs a `max`.
const REFINEMENTS_WITHOUT_LIMIT: u32 = 16;
/// The refinements after which a bound below 2^[`VANISHING_MAGNITUDE`], over a deal at 0, is given up.
const REFINEMENTS_NEAR_ZERO: u32 = 8;
const VANISHING_MAGNITUDE: i64 = -128;

/// Narrows `upper` and raises a deal until they meet, or until the deal's values are `enough`. Only the first `parties`
/// agents have utilities that count.
pub(crate) fn bracket(
    setting: &Setting,
    parties: usize,
    enough: Enough,
    upper: &mut Sets,
    run: &mut Run,
) -> Result<Top, Error> {
    let mut squeeze = Squeeze { setting, parties, upper, lower: Outcome::zero(setting), run, refinement: 0 };
    match squeeze.refine(enough) {
        Ok(Some(top)) => Ok(top),
        Ok(None) | Err(Error::Stopped) => Ok(Top::Stopped(squeeze.lower.values().to_vec())),
        Err(error) => Err(error),
    }
}

type Enough<'a> = &'a dyn Fn(&[Rational]) -> bool;

struct Squeeze<'a, 'o> {
    setting: &'a Setting,
    parties: usize,
    upper: &'a mut Sets,
    /// It satisfies everybody who concedes anything. Without reserves, that makes it feasible.
    lower: Outcome,
    run: &'a mut Run<'o>,
    refinement: u32,
}

impl Squeeze<'_, '_> {
    fn refine(&mut self, enough: Enough) -> Result<Option<Top>, Error> {
        let (setting, gap) = (self.setting, self.run.gap());
        for refinement in 0..SPARE_REFINEMENTS + bits_for(&gap) / 2 {
            self.refinement = refinement;
            self.limit_by_steps()?;
            self.lower_the_bound()?;
            if is_hopeless(setting, self.upper) {
                return Ok(Some(Top::Empty));
            }
            if let Some(ray) = self.raise_the_deal()? {
                return Ok(Some(ray));
            }
            self.guess()?;
            pin::pin(setting, &self.lower, self.upper, self.run)?;
            let values = &self.lower;
            let rising: Vec<_> = setting.variables().filter(|&variable| !self.is_spent(variable)).collect();
            let apart: Vec<_> =
                rising.iter().copied().filter(|&v| !is_near(setting, v, &self.upper[v], &values[v], &gap)).collect();
            if is_hopeless(setting, self.upper) {
                return Ok(Some(Top::Empty));
            } else if apart.is_empty() {
                if satisfies_all(setting, values.values()) {
                    let is_top = |&v: &VariableId| self.upper[v].best_value(setting, v).as_ref() == Some(&values[v]);
                    let top = if rising.iter().all(is_top) { Top::Attained } else { Top::WithinGap };
                    return Ok(Some(top(values.values().to_vec())));
                }
            } else if enough(values.values()) || apart.iter().all(|&v| self.is_vanishing(v)) {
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
            && self.lower[variable].is_zero()
            && self.upper[variable].supremum().is_some_and(|end| end.magnitude() < VANISHING_MAGNITUDE)
    }

    fn is_unlimited(&self, variable: VariableId) -> bool {
        self.upper[variable] == Interval::Unlimited
    }

    /// Whether `variable` has no limit, but more of it than the deal has would change only totals.
    fn is_spent(&self, variable: VariableId) -> bool {
        let is_level =
            |term: &Term| Interval::Unlimited.limit(&term.curve) == Some(term.curve.value(&self.lower[variable]));
        self.is_unlimited(variable)
            && terms_on(self.setting, variable).filter(|term| term.agent.index() < self.parties).all(is_level)
    }

    /// Whether the lines on `side` of `term` hold only as far as [`reach`](Self::reach).
    fn falls_short(&self, term: &Term, side: Side) -> bool {
        self.is_unlimited(term.variable) && term.curve.has_chords(side)
    }

    fn straightened(&self, side: Side) -> Setting {
        let reach = self.reach();
        // No line lies above a convex gain for ever, so whoever has one is taken to accept anything.
        let accepts_all = |agent| {
            side == Side::Above && terms_of(self.setting, agent).iter().any(|term| self.falls_short(term, side))
        };
        straighten(self.setting, side, accepts_all, |variable| {
            let top = self.upper[variable].supremum().unwrap_or(&reach);
            let bottom = top.min(&self.lower[variable]);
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
    fn raise_the_deal(&mut self) -> Result<Option<Top>, Error> {
        let start = |variable| {
            let capped = terms_on(self.setting, variable).any(|term| self.falls_short(term, Side::Below));
            if capped { Interval::Closed(self.reach()) } else { self.upper[variable].clone() }
        };
        let (inner, mut sets) =
            (self.straightened(Side::Below), Sets::new(self.setting.variables().map(start).collect()));
        linear::settle(&inner, &mut sets, Precision::Below(self.bits()), self.run)?;
        match conclude(&inner, self.parties, &sets, self.run)? {
            Conclusion::Unbounded(from, rates) if satisfies_all(self.setting, &from) => {
                return Ok(Some(Top::Unbounded(least_outcome(self.setting, from)?.values().to_vec(), rates)));
            }
            Conclusion::Attained(values) | Conclusion::Near(values) | Conclusion::Unbounded(values, _) => {
                self.join(&values)?
            }
        }
        Ok(None)
    }

    fn join(&mut self, feasible: &[Rational]) -> Result<(), Error> {
        self.lower = least_outcome(self.setting, greater(self.lower.values(), feasible))?;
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
        let values: Vec<_> = self.upper.intervals.iter().zip(self.lower.values()).map(simple).collect();
        if satisfies_conceders(self.setting, &values) { self.join(&values) } else { Ok(()) }
    }
}
