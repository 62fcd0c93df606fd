//! Numbers that floating point has moved. They are read as they stand, and their author is told.

use concessions_base::Brief;
use concessions_math::figure;

use super::ReadOptions;
use crate::{Rational, Setting};

/// The greatest relative difference that is put down to rounding.
const HAIR: f64 = 1e-12;

/// Whole numbers are taken to be exact, however large.
pub(super) fn is_a_hair_above(upper: &Rational, lower: &Rational) -> bool {
    let are_whole = upper.is_integer() && lower.is_integer();
    !are_whole && upper > lower && lower.is_positive() && ((upper - lower) / lower).to_f64() <= HAIR
}

/// Notes the first step that is out of reach only because it lies a hair beyond its variable's `max`.
pub(super) fn note_step_beyond_max(setting: &Setting, options: &ReadOptions) {
    let found = setting.terms().iter().find_map(|term| {
        let points = term.curve.points();
        let last = points.last().filter(|_| term.curve.is_steps())?;
        let max = setting.max(term.variable).filter(|&max| last.x > *max)?;
        let beyond = points.iter().find(|point| point.x > *max)?;
        is_a_hair_above(&beyond.x, max).then_some((term, &beyond.x, max))
    });
    if let Some((term, x, max)) = found {
        let (agent, variable) = (Brief(setting.agent_name(term.agent)), Brief(setting.variable_name(term.variable)));
        let (x, max) = (figure(x), figure(max));
        options.note(format_args!(
            "the point of \"{agent}\" at {x} lies a hair beyond {max}, the max of \"{variable}\", so it is never \
             reached: round it if it should be"
        ));
    }
}
