//! What the author of a file should know of a setting that is valid, but probably not what was meant.

use concessions_base::Brief;
use concessions_formats::is_a_hair_above;
use concessions_math::figure;

use crate::walk::{Uses, Utility};
use crate::{Domain, Rational, ReadOptions, Setting};

/// Notes the first step that is out of reach only because it lies a hair beyond its variable's `max`.
pub(super) fn note_step_beyond_max(setting: &Setting, options: &ReadOptions) {
    let Utility { on_variables, on_issues: _, on_totals: _, interactions: _ } = setting.all_utilities();
    let found = on_variables.iter().find_map(|term| {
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

/// Notes the first variable that has a weight, but that nothing makes continuous and nothing gives a step.
pub(super) fn note_weight_without_values(setting: &Setting, options: &ReadOptions) {
    let found = setting.variables().find_map(|variable| {
        let Uses { in_utilities: _, mut in_totals, in_interactions: _ } = setting.uses_of(variable);
        let part = in_totals.find(|part| part.weight().is_some_and(|weight| !weight.is_zero()))?;
        let may_move = !setting.max(variable).is_some_and(Rational::is_zero);
        let is_stuck = setting.domain(variable) == Domain::Breakpoints && setting.breakpoints(variable).len() == 1;
        (may_move && is_stuck).then_some(part)
    });
    if let Some(part) = found {
        let (variable, total) = (Brief(setting.variable_name(part.variable)), Brief(setting.total_name(part.total)));
        options.note(format_args!(
            "\"{variable}\" has a weight in \"{total}\", but no line and no step within its range, so it can only be \
             0: make it whole or continuous"
        ));
    }
}
