//! Variables that can only be 0, though their author counts them in a total.

use concessions_base::Brief;

use super::ReadOptions;
use crate::{Domain, Rational, Setting};

/// Notes the first variable that has a weight, but that nothing makes continuous and nothing gives a step.
pub(super) fn note_weight_without_values(setting: &Setting, options: &ReadOptions) {
    let found = setting.variables().find_map(|variable| {
        let part = setting.parts_on(variable).find(|part| part.weight().is_some_and(|weight| !weight.is_zero()))?;
        let may_move = !setting.max(variable).is_some_and(Rational::is_zero);
        let is_stuck = setting.domain(variable) == Domain::Breakpoints && setting.breakpoints(variable).len() == 1;
        (may_move && is_stuck).then_some(part)
    });
    if let Some(part) = found {
        let (variable, total) = (Brief(setting.variable_name(part.variable)), Brief(setting.total_name(part.total)));
        options.note(format_args!(
            "\"{variable}\" has a weight in \"{total}\", but no line and no step within its range, so it can only be \
             0: make it whole, or give it a linear curve"
        ));
    }
}
