//! Theorem 3 for quadratic curves: a bracket around the maximal outcome, which may be irrational.
//!
//! The setting is squeezed between two piecewise linear ones. The limit of the more generous one is an upper
//! bound, and that of the other is feasible. The lines are then redrawn between the two. As with Newton's
//! method, the digits usually double each time, however slowly the rounds of Algorithm 1 would shrink.

mod lines;

use concessions_model::{Deal, Outcome, Rational, Ray, Setting, VariableId, Verdict};

use self::lines::{Side, has_chords, knots, straighten};
use crate::conclusion::{Conclusion, checked_deal, conclude, is_near};
use crate::join::greater;
use crate::linear::{self, Precision};
use crate::response::{dependants, respond};
use crate::rounding::{bits_for, simplest_between};
use crate::run::Run;
use crate::sets::Sets;
use crate::{Error, Interval};

/// The refinements that are tried, beyond one for every two bits of the gap.
const SPARE_REFINEMENTS: u32 = 24;
/// The refinements after which a variable that still has no limit needs a `max`.
const REFINEMENTS_WITHOUT_LIMIT: u32 = 16;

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
            self.lower_the_bound(Precision::Above(self.bits()))?;
            if let Some(ray) = self.raise_the_deal()? {
                return Ok(Some(Verdict::Unbounded(ray)));
            }
            self.guess()?;
            let values = self.lower.outcome();
            let met = setting.variables().all(|v| is_near(setting, v, &self.upper[v], &values[v], &gap));
            if (met || gap.is_zero()) && self.is_exact()? {
                return Ok(Some(Verdict::Maximal(self.lower.clone())));
            } else if met {
                return Ok(Some(Verdict::WithinGap(self.lower.clone(), self.upper.bound())));
            } else if any_deal && !self.lower.outcome().is_trivial(setting) {
                break;
            }
            let is_loose = |&v: &VariableId| self.is_unlimited(v) && self.upper[v].best_value(setting, v).is_none();
            if let Some(variable) =
                setting.variables().find(is_loose).filter(|_| refinement >= REFINEMENTS_WITHOUT_LIMIT)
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

    fn is_unlimited(&self, variable: VariableId) -> bool {
        self.upper[variable] == Interval::Unlimited
    }

    /// Whether the lines on `side` hold for `variable` only as far as [`reach`](Self::reach).
    fn falls_short(&self, variable: VariableId, side: Side) -> bool {
        self.is_unlimited(variable) && self.setting.terms_on(variable).any(|term| has_chords(&term.curve, side))
    }

    fn straightened(&self, side: Side) -> Setting {
        let reach = self.reach();
        straighten(self.setting, side, |variable| {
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
                let set = respond(self.setting, variable, &self.upper.intervals).set;
                if set != Interval::Unlimited {
                    self.upper.step(self.setting, variable, set);
                    pending.extend(dependants(self.setting, variable).map(|(dependant, _)| dependant));
                }
            }
        }
        Ok(())
    }

    fn lower_the_bound(&mut self, precision: Precision) -> Result<(), Error> {
        if self.setting.variables().any(|variable| self.falls_short(variable, Side::Above)) {
            return Ok(());
        }
        linear::settle(&self.straightened(Side::Above), self.upper, precision, self.run)
    }

    /// Returns a ray if there is no greatest deal.
    fn raise_the_deal(&mut self) -> Result<Option<Ray>, Error> {
        let start =
            |v| if self.falls_short(v, Side::Below) { Interval::Closed(self.reach()) } else { self.upper[v].clone() };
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

    /// Whether the deal can be proven maximal. It is a knot, so the lines above may lead exactly to it.
    fn is_exact(&mut self) -> Result<bool, Error> {
        let setting = self.setting;
        let at_top = |this: &Self, v| this.upper[v].best_value(setting, v).as_ref() == Some(&this.lower.outcome()[v]);
        let below: Vec<_> = setting.variables().filter(|&variable| !at_top(self, variable)).collect();
        if !below.is_empty() && below.iter().all(|&v| self.lower.utilities()[setting.owner(v).index()].is_zero()) {
            self.lower_the_bound(Precision::Exact)?;
        }
        Ok(below.into_iter().all(|variable| at_top(self, variable)))
    }
}
