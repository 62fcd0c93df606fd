//! Which quantities have curves that bend, and whether straight lines can stand in for those.

use concessions_model::flat::{Flat, Role, Values};
use concessions_model::{Term, VariableId};

use crate::error::SlopeError;

/// Whether some curve on `quantity` bends.
pub(super) fn bends(flat: &Flat, quantity: VariableId) -> bool {
    flat.terms_on(quantity).any(|term| term.curve.bend() != 0)
}

/// Whether every curve that bends is rational and is read at finitely many values, all of which a grid can hold.
pub(super) fn can_be_exact(flat: &Flat) -> bool {
    let is_spaced = |quantity: VariableId| match flat.role(quantity) {
        Role::Above(total, _) => {
            let span = flat.setting().span(*total);
            span.least.is_some() && (span.step.is_some() || span.least == span.most)
        }
        _ => *flat.values(quantity) == Values::Whole,
    };
    let mut bending = flat.quantities().filter(|&quantity| bends(flat, quantity));
    flat.setting().classify().rational().is_ok()
        && bending.all(|quantity| flat.max(quantity).is_some() && is_spaced(quantity))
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
