//! Bounds on totals. Each total moves one way from its start, and its distance from there is one more variable.
//!
//! A feasible outcome, with each distance at its true value, is feasible in the setting that is made here: a distance
//! less what its parts add is 0, every curve has the value that it had, and the room within each limit is at least 0.

use std::borrow::Cow;
use std::collections::BTreeSet;

use concessions_model::walk::{Makeup, Utility};
use concessions_model::{Curve, Domain, Limit, Part, Rational, Setting, Span};

use crate::form::above;

const VALID: &str = "the names and points of a valid setting are distinct";

/// `given` with a variable and an agent for each total, counted after its own, and then an agent for each limit that
/// is broken at the start. It must have one-way totals, no issue and no quadratic curve.
pub(super) fn as_variables(given: &Setting) -> Cow<'_, Setting> {
    if given.totals().len() == 0 {
        return Cow::Borrowed(given);
    }
    let reaches: Vec<_> = given.totals().map(|total| given.reach(total)).collect();
    let rises: Vec<_> =
        given.totals().zip(&reaches).map(|(total, reach)| reach.least.as_ref() == Some(given.start(total))).collect();
    let signs: Vec<_> = rises.iter().map(|&rises| Rational::from(if rises { 1 } else { -1 })).collect();
    let mut setting = Setting::builder();
    for agent in given.agents() {
        let mut row = setting.agent(format!("agent {}", agent.index()));
        for variable in given.controls(agent) {
            row.controls_with(given.variable_name(variable), given.max(variable).cloned());
            if given.domain(variable) == Domain::Whole {
                row.whole(given.variable_name(variable));
            }
        }
        let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = given.utility_of(agent);
        for term in on_variables {
            row.curve(given.variable_name(term.variable), term.curve.clone());
        }
        for term in on_totals {
            let (total, start) = (term.total.index(), given.start(term.total));
            let curve =
                if rises[total] { upwards(&term.curve, start) } else { downwards(&term.curve, start, &reaches[total]) };
            row.curve(given.total_name(term.total), curve);
        }
        let at_starts: Rational = on_totals.iter().map(|term| term.curve.value(given.start(term.total))).sum();
        row.reserve(given.reserve(agent) - at_starts).veto(given.has_veto(agent));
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
        row.controls_with(name, furthest.map(|end| (end - given.start(total)).abs())).curve(name, line(-Rational::ONE));
        let Makeup { of_variables, of_issues: _, of_totals: _ } = given.makeup_of(total);
        for part in of_variables {
            row.curve(given.variable_name(part.variable), scaled(given, part, sign));
        }
    }
    for (total, limit, at) in given.limits() {
        let room_at_start = limit.room(at, given.start(total));
        if room_at_start.is_negative() {
            // Where the total moves away from the limit, the room is at most what it is at the start.
            let slope =
                (limit.room(at, &(given.start(total) + &signs[total.index()])) - &room_at_start).max(Rational::ZERO);
            let mut row = setting.agent(format!("limit {}", total.index()));
            row.reserve(-room_at_start).curve(given.total_name(total), line(slope));
        }
    }
    Cow::Owned(setting.build().expect(VALID))
}

fn upwards(curve: &Curve, start: &Rational) -> Curve {
    if start.is_zero() { curve.clone() } else { above(curve, start) }
}

/// The change in `curve` at each distance below `start` that a total with this `reach` can have.
fn downwards(curve: &Curve, start: &Rational, reach: &Span) -> Curve {
    let change = |distance: &Rational| curve.value(&(start - distance)) - curve.value(start);
    let passed = curve.points().iter().filter(|point| point.x <= *start).map(|point| start - &point.x);
    let mut distances: BTreeSet<_> = match reach.step.as_ref().filter(|_| curve.is_steps()) {
        Some(step) => passed.map(|distance| (distance / step).floor() * step + step).collect(),
        None => passed.filter(|distance| distance.is_positive() && !curve.is_steps()).collect(),
    };
    let Some(last) = distances.last() else { return line(-curve.slope_below(start)) };
    distances.extend((!curve.is_steps()).then(|| last + Rational::ONE));
    let points = distances.iter().map(|distance| (distance, change(distance)));
    if curve.is_steps() { Curve::steps(points) } else { Curve::linear(points) }.expect(VALID)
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
