//! Which kind of columns can stand for each quantity, or why none can.

use concessions_base::Brief;
use concessions_math::shapes::bends_up;

use crate::flat::{Flat, Role, Values};
use crate::{Curve, Domain, Rational, VariableId, WriteError};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// A binary column for each breakpoint or option.
    Choice,
    /// A column for each segment between breakpoints.
    Segments,
    /// As `Segments`, for a whole variable whose curves the flat form gives as a step at each whole number.
    Counted,
}

/// The form of each quantity. In version 1 all have the same.
pub(super) fn forms(flat: &Flat) -> Result<Vec<Form>, WriteError> {
    if flat.setting().version() > 1 {
        return flat.quantities().map(|quantity| form(flat, quantity)).collect();
    }
    let class = flat.setting().classify();
    let form = match class.steps() {
        Ok(()) => Form::Choice,
        Err(steps) => match class.piecewise_linear().and_then(|()| class.concave()) {
            Ok(()) => Form::Segments,
            Err(concave) => return Err(WriteError::NoProgram { steps: steps.into(), concave: concave.into() }),
        },
    };
    Ok(vec![form; flat.quantities().len()])
}

pub(super) fn is_whole(flat: &Flat, quantity: VariableId) -> bool {
    *flat.role(quantity) == Role::Variable && flat.setting().domain(quantity) == Domain::Whole
}

/// What `curve` gains from `x` to the next whole number.
pub(super) fn rise(curve: &Curve, x: &Rational) -> Rational {
    curve.value(&(x + Rational::ONE)) - curve.value(x)
}

/// Every row of the flat form is a sum with a floor, so segments will do wherever all of a quantity's curves are concave.
fn form(flat: &Flat, quantity: VariableId) -> Result<Form, WriteError> {
    let (terms, max) = (flat.terms_on(quantity), flat.max(quantity));
    if let Values::Listed(xs) = flat.values(quantity) {
        let has_each_number = is_whole(flat, quantity) && max == Some(&(xs.len() - 1).into());
        let is_concave = |curve| xs.windows(3).all(|xs| rise(curve, &xs[0]) >= rise(curve, &xs[1]));
        let is_counted = has_each_number && terms.clone().all(|term| is_concave(&term.curve));
        return Ok(if is_counted { Form::Counted } else { Form::Choice });
    }
    if terms.clone().all(|term| term.curve.is_steps()) {
        return Ok(Form::Choice);
    }
    let Some(term) = terms.clone().find(|term| term.curve.bend() != 0 || bends_up(&term.curve, max).is_some()) else {
        return Ok(Form::Segments);
    };
    let (setting, name, link) = (flat.setting(), Brief(flat.name(quantity)), flat.link(term.agent));
    let curve = match link {
        None => format!("{}'s curve for {name}", Brief(setting.agent_name(term.agent))),
        Some((total, _)) => format!("what {name} adds to {}", Brief(setting.total_name(total))),
    };
    let fault = match flat.values(quantity) {
        _ if !term.curve.is_rational() => "is a power or a logarithm".to_owned(),
        _ if term.curve.bend() != 0 => "is quadratic".to_owned(),
        Values::Whole if term.curve.is_steps() => format!("has steps, and {name} has too many whole values to list"),
        _ if term.curve.is_steps() => format!("has steps, and {name} also takes the values between them"),
        _ if link.is_some() => "bends the wrong way for that total's curves or limits".to_owned(),
        _ => "is not concave".to_owned(),
    };
    Err(WriteError::Nonlinear { cause: format!("{curve} {fault}") })
}
