//! The ranges that limits and vetoes imply (bound propagation).
//!
//! In a row with a floor, no curve can fall further than the others make up for. So a curve that falls for ever ends the range
//! of its quantity, once the rest of its row has a highest value.

use std::borrow::Cow;

use concessions_model::flat::Flat;
use concessions_model::{AgentId, Curve, Rational, Term, VariableId};

use super::bending::bends;

/// An implied `max` is 2 to a power within this of 0. The search narrows it further.
const WIDEST: i64 = 64;
/// One `max` may imply the next. So many passes over the rows follow such chains.
const MOST_PASSES: usize = 16;

/// `flat`, with a `max` for each quantity with curves that bend and an implied end. It has the same solutions.
pub(super) fn with_implied_ends<'f, 'a>(flat: &'f Flat<'a>) -> Cow<'f, Flat<'a>> {
    let wants_end = |quantity: VariableId| flat.max(quantity).is_none() && bends(flat, quantity);
    if !flat.quantities().any(wants_end) {
        return Cow::Borrowed(flat);
    }
    let mut ends: Vec<_> = flat.quantities().map(|quantity| flat.max(quantity).cloned()).collect();
    for _ in 0..MOST_PASSES {
        let found: usize = flat.rows().map(|row| propagate(flat, row, &mut ends)).sum();
        if found == 0 {
            break;
        }
    }
    // Deals are compared with the baseline, which stays in range even if it breaks a limit.
    let baseline = flat.setting().baseline().map(|outcome| flat.values_at(&outcome));
    let max = |quantity: VariableId| match wants_end(quantity) {
        true => ends[quantity.index()]
            .clone()
            .map(|end| baseline.iter().fold(end, |end, at| end.max(at[quantity.index()].clone()))),
        false => flat.max(quantity).cloned(),
    };
    Cow::Owned(flat.with_curves(|term| (Rational::ZERO, term.curve.clone()), max))
}

/// Fills in the `ends` that `row` implies, and returns how many those are.
fn propagate(flat: &Flat, row: AgentId, ends: &mut [Option<Rational>]) -> usize {
    let terms = flat.terms_of(row);
    let is_open = |term: &&Term| ends[term.variable.index()].is_none() && term.curve.trend().is_lt();
    let open: Vec<_> = terms.iter().filter(is_open).collect();
    let Some(floor) = flat.floor(row).filter(|_| !open.is_empty()) else { return 0 };
    let top = |term: &Term| highest(&term.curve, &Rational::ZERO, ends[term.variable.index()].as_ref());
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
        |&exponent: &i64| highest(curve, &Rational::power_of_two(exponent), None).is_none_or(|top| top >= *least);
    exponents.get(exponents.partition_point(may_reach)).map(|&exponent| Rational::power_of_two(exponent))
}

/// A figure that `curve` does not exceed between `from` and `to`, unless it rises for ever.
fn highest(curve: &Curve, from: &Rational, to: Option<&Rational>) -> Option<Rational> {
    if to.is_none() && curve.trend().is_gt() {
        return None;
    }
    let turns = curve.points().iter().map(|point| point.x.clone()).chain(curve.vertex());
    let inside = turns.filter(|x| x > from && to.is_none_or(|to| x < to));
    let upper_figure = |x: Rational| curve.enclosure(&x).into_iter().max();
    inside.chain([from.clone()]).chain(to.cloned()).filter_map(upper_figure).max()
}
