//! Bounds on totals. Each total moves one way from 0, and its distance from 0 is one more variable.
//!
//! A feasible outcome, with each distance at its true value, is feasible in the setting that is made here: a distance
//! less what its parts add is 0, every curve has the value that it had, and the room within each limit is at least 0.

use std::borrow::Cow;

use concessions_model::walk::{Makeup, Utility};
use concessions_model::{Curve, Domain, Limit, Part, Rational, Setting};

const VALID: &str = "the names and points of a valid setting are distinct";

/// `given` with a variable and an agent for each total, counted after its own, and then an agent for each limit that
/// is broken at 0. It must have one-way totals, no issue and no quadratic curve.
pub(super) fn as_variables(given: &Setting) -> Cow<'_, Setting> {
    if given.totals().len() == 0 {
        return Cow::Borrowed(given);
    }
    let reaches: Vec<_> = given.totals().map(|total| given.reach(total)).collect();
    let rises: Vec<_> = reaches.iter().map(|reach| reach.least == Some(Rational::ZERO)).collect();
    let signs: Vec<_> = rises.iter().map(|&rises| Rational::from(if rises { 1 } else { -1 })).collect();
    let mut setting = Setting::builder();
    for agent in given.agents() {
        let mut row = setting.agent(format!("agent {}", agent.index()));
        row.reserve(given.reserve(agent)).veto(given.has_veto(agent));
        for variable in given.controls(agent) {
            row.controls_with(given.variable_name(variable), given.max(variable).cloned());
            if given.domain(variable) == Domain::Whole {
                row.whole(given.variable_name(variable));
            }
        }
        let Utility { on_variables, on_issues: _, on_totals } = given.utility_of(agent);
        for term in on_variables {
            row.curve(given.variable_name(term.variable), term.curve.clone());
        }
        for term in on_totals {
            // Below 0, every curve is one straight line.
            let below_zero = || line(term.curve.value(&-Rational::ONE));
            let curve = if rises[term.total.index()] { term.curve.clone() } else { below_zero() };
            row.curve(given.total_name(term.total), curve);
        }
    }
    for (total, reach) in given.totals().zip(reaches) {
        let (name, sign) = (given.total_name(total), &signs[total.index()]);
        let mut row = setting.agent(format!("total {}", total.index()));
        let is_limited = Limit::BOTH.iter().any(|&limit| given.limit(total, limit).is_some());
        if !is_limited && !given.is_used(total) {
            // It may move both ways, but nothing depends on it.
            row.controls_up_to(name, 0);
            continue;
        }
        let furthest = if sign.is_positive() { reach.most } else { reach.least };
        row.controls_with(name, furthest.map(|end| end.abs())).curve(name, line(-Rational::ONE));
        let Makeup { of_variables, of_issues: _ } = given.makeup_of(total);
        for part in of_variables {
            row.curve(given.variable_name(part.variable), scaled(given, part, sign));
        }
    }
    for (total, limit, at) in given.limits() {
        let room_at_zero = limit.room(at, &Rational::ZERO);
        if room_at_zero.is_negative() {
            // Where the total moves away from the limit, the room is at most what it is at 0.
            let slope = (limit.room(at, &signs[total.index()]) - &room_at_zero).max(Rational::ZERO);
            let mut row = setting.agent(format!("limit {}", total.index()));
            row.reserve(-room_at_zero).curve(given.total_name(total), line(slope));
        }
    }
    Cow::Owned(setting.build().expect(VALID))
}

/// The straight line of this slope, with no breakpoint for a slide to stop at.
fn line(slope: Rational) -> Curve {
    Curve::quadratic(slope, 0)
}

/// `sign` times what `part` adds, at each value that its variable takes.
fn scaled(given: &Setting, part: &Part, sign: &Rational) -> Curve {
    let point = |x: &Rational| (x.clone(), sign * part.curve.value(x));
    let own_points = part.curve.points().iter().map(|own| point(&own.x));
    if part.curve.is_steps() {
        Curve::steps(own_points).expect(VALID)
    } else if given.domain(part.variable) == Domain::Breakpoints {
        Curve::steps(given.breakpoints(part.variable).iter().map(point)).expect(VALID)
    } else if part.curve.points().is_empty() {
        line(sign * part.curve.value(&Rational::ONE))
    } else {
        Curve::linear(own_points).expect(VALID)
    }
}
