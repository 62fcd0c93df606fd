//! What the author of a file should know of a setting that is valid, but probably not what was meant.

use concessions_base::Brief;
use concessions_formats::is_a_hair_above;
use concessions_math::figure;

use crate::walk::{Uses, Utility};
use crate::{BaselineKind, Domain, Rational, ReadOptions, Setting};

/// Utilities at two equilibria differ if they are further apart than this share of the greatest.
const APART: f64 = 1e-6;

/// Tells the listener of `options`, if there is one.
pub(super) fn note_all(setting: &Setting, options: &ReadOptions) {
    if options.has_listener() {
        note_step_beyond_max(setting, options);
        note_weight_without_values(setting, options);
        note_broken_limit(setting, options);
        note_rival(setting, options);
    }
}

/// Notes the first step that is out of reach only because it lies a hair beyond its variable's `max`.
fn note_step_beyond_max(setting: &Setting, options: &ReadOptions) {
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
fn note_weight_without_values(setting: &Setting, options: &ReadOptions) {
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

/// Notes the first limit that a stated baseline breaks. Reserves may then be out of every deal's reach.
fn note_broken_limit(setting: &Setting, options: &ReadOptions) {
    let Some(baseline) = setting.stated_baseline().filter(|_| setting.baseline_kind() != BaselineKind::Unstated) else {
        return;
    };
    let totals = baseline.totals(setting);
    let mut broken = setting.limits().filter(|(total, limit, at)| limit.room(at, &totals[total.index()]).is_negative());
    let Some((total, limit, at)) = broken.next() else { return };
    let others = match broken.count() {
        0 => String::new(),
        1 => ", and one other limit".to_owned(),
        count => format!(", and {count} other limits"),
    };
    let advice = match setting.baseline_kind() {
        BaselineKind::Equilibrium => ". If agents cannot break it even then, list them in the total's binds",
        BaselineKind::Outcome | BaselineKind::Unstated => "",
    };
    options.note(format_args!(
        "the baseline breaks the {} of \"{}\", which is {} there and not {} {}{others}, so the reserves may be beyond \
         every deal{advice}",
        limit.name(),
        Brief(setting.total_name(total)),
        figure(&totals[total.index()]),
        if totals[total.index()] < *at { "at least" } else { "at most" },
        figure(at),
    ));
}

/// Notes another equilibrium than the baseline, if a short search finds one with other utilities.
fn note_rival(setting: &Setting, options: &ReadOptions) {
    let baseline = setting.stated_baseline().filter(|_| setting.baseline_kind() == BaselineKind::Equilibrium);
    let Some((baseline, Ok(game))) = baseline.map(|baseline| (baseline, setting.game(options.stop.clone()))) else {
        return;
    };
    let utilities = baseline.utilities(setting);
    let size = utilities.iter().map(|utility| utility.to_f64().abs()).fold(0.0, f64::max);
    let differs = |(ours, theirs): &(&Rational, &Rational)| {
        (ours.to_f64() - theirs.to_f64()).abs() > APART * size.max(theirs.to_f64().abs())
    };
    for rival in game.rivals() {
        let mut pairs = setting.agents().zip(utilities.iter().zip(&rival));
        if let Some((agent, (ours, theirs))) = pairs.find(|(_, pair)| differs(pair)) {
            return options.note(format_args!(
                "there is another equilibrium, at which \"{}\" has {} and not {}. The baseline is the one that the order of the \
                 agents leads to: to choose another, state it as an Outcome",
                Brief(setting.agent_name(agent)),
                figure(theirs),
                figure(ours),
            ));
        }
    }
}
