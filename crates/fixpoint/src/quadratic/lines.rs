//! Piecewise linear settings that lie wholly above or wholly below one with quadratic curves.

use concessions_math::lines::Side;
use concessions_model::{AgentId, Curve, Rational, Setting, VariableId};

use crate::additive::terms_of;
use crate::reserves::copy_participation;
use crate::rounding::{round_down, round_up};
use crate::totals::copy_controls;

/// Increasing knots from 0 to about `top`, but not past `max`. They crowd towards `bottom` and `top`, the more
/// so at a greater `depth`, since the maximal outcome is likely to be near one of the two.
pub(super) fn knots(bottom: &Rational, top: &Rational, max: Option<&Rational>, depth: u32, bits: u32) -> Vec<Rational> {
    let (bottom, top) = (round_down(bottom, bits), max.into_iter().cloned().fold(round_up(top, bits), Rational::min));
    let width = &top - &bottom;
    let offsets = (1..=i64::from(depth)).map(|k| &width * Rational::power_of_two(1 - 2 * k));
    let inner = offsets.flat_map(|offset| [round_down(&(&bottom + &offset), bits), round_down(&(&top - offset), bits)]);
    let mut knots: Vec<_> = inner.collect();
    knots.extend([Rational::ZERO, bottom, top]);
    knots.sort();
    knots.dedup();
    knots
}

/// `setting` with each parabola replaced by lines on `side` of it, and with the same ids.
/// The agents who are to be `indifferent` lose their curves and reserves.
pub(super) fn straighten(
    setting: &Setting,
    side: Side,
    indifferent: impl Fn(AgentId) -> bool,
    knots: impl Fn(VariableId) -> Vec<Rational>,
) -> Setting {
    let mut known = vec![None; setting.variables().len()];
    let mut builder = Setting::builder();
    for id in setting.agents() {
        let mut agent = builder.agent(setting.agent_name(id));
        copy_controls(setting, id, &mut agent);
        if indifferent(id) {
            continue;
        }
        copy_participation(setting, id, &mut agent);
        for term in terms_of(setting, id) {
            let name = setting.variable_name(term.variable);
            if term.curve.bend() == 0 {
                agent.curve(name, term.curve.clone());
                continue;
            }
            let knots = known[term.variable.index()].get_or_insert_with(|| knots(term.variable));
            // A parabola's lines start at 0. One knot holds its variable there.
            let (_, lines) = term.curve.lines(knots, side);
            agent.curve(name, if knots.len() == 1 { Curve::quadratic(0, 0) } else { lines });
        }
    }
    builder.build().expect("a copy of a valid setting, with distinct points that start from (0, 0)")
}
