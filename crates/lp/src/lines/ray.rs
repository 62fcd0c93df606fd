//! An objective that grows without limit.
//!
//! From any value, a concave curve rises at least as its last slope does. So where the last slopes suit every row in some
//! direction, every step that way from a solution is a deal.

use concessions_model::{Rational, Ray, Term, VariableId, Verdict};

use crate::Error;
use crate::finding::checked_deal;
use crate::form::Form;

impl Form<'_> {
    /// The verdict, given the quantities' values at a solution and the `rates` at which they can grow from there.
    pub(super) fn unbounded(
        &self,
        mut start: Vec<Rational>,
        rates: &[Rational],
        target: Option<&Rational>,
    ) -> Result<Verdict, Error> {
        let flat = self.flat;
        if flat.setting().classify().plain().is_ok() {
            start.fill(Rational::ZERO);
        }
        let gain = self.checked_gain(rates).ok_or(Error::Internal("a direction failed its exact check"))?;
        let at = |length: Rational| {
            checked_deal(flat, start.iter().zip(rates).map(|(x, rate)| x + rate * &length).collect())
        };
        if let Some(target) = target {
            let at_start: Rational =
                flat.rows().zip(&self.objective).map(|(row, weight)| flat.sum(row, &start) * weight).sum();
            let lacking = target - at_start - &self.constant;
            return at(lacking.max(Rational::ZERO) / gain).map(Verdict::Found);
        }
        let growing = flat.quantities().zip(rates.iter().cloned()).filter(|(_, rate)| !rate.is_zero());
        let direction: Vec<_> = growing.collect();
        // The ray starts beyond the last point of every curve that it follows.
        let passing = |(quantity, rate): &(VariableId, Rational)| Some(flat.breakpoints(*quantity).last()? / rate);
        let from = at(direction.iter().filter_map(passing).max().unwrap_or_default())?;
        Ok(Verdict::Unbounded(Ray::new(from, flat.direction(direction))))
    }

    /// The rate at which the objective rises along the last slopes, if it does and nothing stands in the way.
    fn checked_gain(&self, rates: &[Rational]) -> Option<Rational> {
        let flat = self.flat;
        let change = |term: &Term| {
            let index = term.variable.index();
            self.axes[index].breakpoints.last().map(|end| term.curve.slope_above(end) * &rates[index])
        };
        let changes: Vec<Rational> =
            flat.rows().map(|row| flat.terms_of(row).iter().filter_map(change).sum()).collect();
        let gain: Rational = changes.iter().zip(&self.objective).map(|(change, weight)| change * weight).sum();
        let is_barred =
            |(quantity, rate): (_, &Rational)| rate.is_negative() || rate.is_positive() && flat.max(quantity).is_some();
        let falls = |(row, change): (_, &Rational)| change.is_negative() && flat.floor(row).is_some();
        let is_clear = !flat.quantities().zip(rates).any(is_barred) && !flat.rows().zip(&changes).any(falls);
        (is_clear && gain.is_positive()).then_some(gain)
    }
}
