//! Which quantities have curves that bend, and whether straight lines can stand in for those.

use std::borrow::Cow;

use concessions_model::flat::{Flat, Role, Values};
use concessions_model::{Rational, Term, VariableId};

use crate::error::SlopeError;

const FEW_VALUES: i64 = 256;

/// Whether some curve on `quantity` bends.
pub(super) fn bends(flat: &Flat, quantity: VariableId) -> bool {
    flat.terms_on(quantity).any(|term| term.curve.bend() != 0)
}

/// `flat`, with a `max` for each quantity whose curves bend, where limits or vetoes imply one.
pub(super) fn with_implied_ends<'f, 'a>(flat: &'f Flat<'a>) -> Cow<'f, Flat<'a>> {
    flat.with_implied_ends(|quantity| bends(flat, quantity))
}

/// A number of which every value of `quantity` in a deal is a whole multiple, if there is one.
fn spacing(flat: &Flat, quantity: VariableId) -> Option<Rational> {
    match flat.role(quantity) {
        Role::Above(total, origin) => {
            let span = flat.setting().span(*total);
            let step = span.step.or_else(|| (span.least == span.most).then_some(Rational::ONE))?;
            Some(step.gcd(&(span.least? - origin)))
        }
        _ => (*flat.values(quantity) == Values::Whole).then_some(Rational::ONE),
    }
}

/// All the values that `quantity` can have in a deal, if they are so few that its curves are best read at each.
pub(super) fn few_values(flat: &Flat, quantity: VariableId) -> Option<Vec<Rational>> {
    let step = spacing(flat, quantity)?;
    let last = (flat.max(quantity)? / &step).floor().to_i64().filter(|&last| last <= FEW_VALUES)?;
    Some((0..=last).map(|count| &step * Rational::from(count)).collect())
}

/// Whether every curve that bends is rational and is read at finitely many values, all of which a grid can hold.
pub(super) fn can_be_exact(flat: &Flat) -> bool {
    let mut bending = flat.quantities().filter(|&quantity| bends(flat, quantity));
    flat.setting().classify().rational().is_ok()
        && bending.all(|quantity| flat.max(quantity).is_some() && spacing(flat, quantity).is_some())
}

/// A curve that bends upwards lies below no line unless it ends.
pub(super) fn check_ends(flat: &Flat) -> Result<(), SlopeError> {
    let is_endless = |term: &&Term| term.curve.bend() > 0 && flat.max(term.variable).is_none();
    let Some(term) = flat.terms().iter().find(is_endless) else { return Ok(()) };
    let holder = match flat.link(term.agent) {
        Some((total, _)) => flat.setting().total_name(total),
        None => flat.setting().agent_name(term.agent),
    };
    Err(SlopeError::Convex { agent: holder.to_owned(), variable: flat.name(term.variable).to_owned() })
}
