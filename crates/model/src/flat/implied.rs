//! The ranges that limits and vetoes imply (bound propagation).
//!
//! In a row with a floor, no curve can fall further than the others make up for. So a curve that falls for ever ends the range
//! of its quantity, once the rest of its row has a highest value.

use std::borrow::Cow;

use concessions_math::shapes::highest;

use super::{Flat, Links};
use crate::{AgentId, Curve, Domain, Rational, Setting, Term, VariableId};

/// An implied `max` is 2 to a power within this of 0.
const WIDEST: i64 = 64;
/// One `max` may imply the next. So many passes over the rows follow such chains.
const MOST_PASSES: usize = 16;

impl Flat<'_> {
    /// The same form, with a `max` for each quantity that `wants_one` and has an implied end. It has the same solutions.
    pub fn with_implied_ends(&self, wants_one: impl Fn(VariableId) -> bool) -> Cow<'_, Self> {
        let lacks_one = |quantity: VariableId| self.max(quantity).is_none() && wants_one(quantity);
        if !self.quantities().any(lacks_one) {
            return Cow::Borrowed(self);
        }
        let ends = self.ends();
        let max = |id: VariableId| if lacks_one(id) { ends[id.index()].clone() } else { self.max(id).cloned() };
        Cow::Owned(self.with_curves(|term| (Rational::ZERO, term.curve.clone()), max))
    }

    /// For each quantity, a value that it passes in no solution, if one is known.
    fn ends(&self) -> Vec<Option<Rational>> {
        let mut ends: Vec<_> = self.quantities().map(|quantity| self.max(quantity).cloned()).collect();
        for _ in 0..MOST_PASSES {
            let found: usize = self.rows().map(|row| propagate(self, row, &mut ends)).sum();
            if found == 0 {
                break;
            }
        }
        // Deals are compared with the baseline, which stays in range even if it breaks a limit.
        let baseline = self.setting().baseline().map(|outcome| self.values_at(&outcome));
        let at_least_baseline = |(end, x): (Option<Rational>, Rational)| end.map(|end| end.max(x));
        match baseline {
            Some(baseline) => ends.into_iter().zip(baseline).map(at_least_baseline).collect(),
            None => ends,
        }
    }
}

impl Setting {
    /// The setting with a `max` for each whole variable that has an implied end. It has the same deals.
    #[doc(hidden)]
    pub fn with_implied_ends(&self) -> Cow<'_, Self> {
        let lacks_one = |&variable: &VariableId| self.domain(variable) == Domain::Whole && self.max(variable).is_none();
        let endless: Vec<_> = self.variables().filter(lacks_one).collect();
        let flat = || Flat::new(self.lowered(Links::Needed).ok()?.setting, Links::Needed).ok();
        let Some(flat) = (!endless.is_empty()).then(flat).flatten() else {
            return Cow::Borrowed(self);
        };
        let (mut ends, mut ended) = (flat.ends(), self.clone());
        for variable in endless {
            ended.set_max(variable, ends[variable.index()].take().map(|end| end.ceil()));
        }
        Cow::Owned(ended)
    }
}

/// Fills in the `ends` that `row` implies, and returns how many those are.
fn propagate(flat: &Flat, row: AgentId, ends: &mut [Option<Rational>]) -> usize {
    let terms = flat.terms_of(row);
    let is_open = |term: &&Term| ends[term.variable.index()].is_none() && term.curve.trend().is_lt();
    let open: Vec<_> = terms.iter().filter(is_open).collect();
    let Some(floor) = flat.floor(row).filter(|_| !open.is_empty()) else { return 0 };
    let top = |term: &Term| highest(&term.curve, Some(&Rational::ZERO), ends[term.variable.index()].as_ref());
    let Some(sum) = terms.iter().map(top).sum::<Option<Rational>>() else { return 0 };
    let found = |term: &Term| Some((term.variable, end_of(&term.curve, &(floor - &sum + top(term)?))?));
    let found: Vec<_> = open.into_iter().filter_map(found).collect();
    let count = found.len();
    found.into_iter().for_each(|(quantity, end)| ends[quantity.index()] = Some(end));
    count
}

/// A power of two from which on `curve` stays below `least`.
fn end_of(curve: &Curve, least: &Rational) -> Option<Rational> {
    let exponents: Vec<_> = (-WIDEST..=WIDEST).collect();
    let may_reach =
        |&exponent: &i64| highest(curve, Some(&Rational::power_of_two(exponent)), None).is_none_or(|top| top >= *least);
    exponents.get(exponents.partition_point(may_reach)).map(|&exponent| Rational::power_of_two(exponent))
}
