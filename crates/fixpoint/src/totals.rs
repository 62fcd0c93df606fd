//! Totals that move one way, as variables of an additive setting.
//!
//! A total's distance from its start becomes a variable y, whose owner accepts any y up to what the parts add. Curves on the
//! total become curves on y. Nobody loses from a greater y, so the feasible values of the true variables are as
//! before, and y equals the distance at the top. The links stay as sparse as the setting: n donors to one charity
//! have 2n of them, and not n².

use std::borrow::Cow;

use concessions_math::Kind;
use concessions_model::walk::{Makeup, Utility};
use concessions_model::{AgentBuilder, AgentId, Curve, Domain, Limit, Part, Point, Rational, Setting, TotalId};

use crate::additive::square_factor;
use crate::reserves::copy_participation;

const VALID: &str = "the names and points of a valid setting are distinct";

/// `setting` without totals. Its agents and variables keep their ids. An agent and a variable for each total follow
/// them, and then an agent for each limit that doing nothing breaks. Algorithm 1 must apply.
pub(crate) fn as_variables(setting: &Setting) -> Cow<'_, Setting> {
    if setting.totals().len() == 0 {
        return Cow::Borrowed(setting);
    }
    let courses: Vec<_> = setting.totals().map(|total| Course::of(setting, total)).collect();
    let mut builder = Setting::builder();
    for id in setting.agents() {
        let mut agent = builder.agent(format!("agent {}", id.index()));
        copy_controls(setting, id, &mut agent);
        copy_participation(setting, id, &mut agent);
        // Algorithm 1 refuses issues.
        let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = setting.utility_of(id);
        for term in on_variables {
            agent.curve(setting.variable_name(term.variable), term.curve.clone());
        }
        for term in on_totals {
            agent.curve(setting.total_name(term.total), courses[term.total.index()].along(&term.curve));
        }
        let at_starts: Rational = on_totals.iter().map(|term| term.curve.value(setting.start(term.total))).sum();
        if setting.has_veto(id) && !at_starts.is_zero() {
            agent.reserve(setting.reserve(id) - at_starts);
        }
    }
    for (total, course) in setting.totals().zip(&courses) {
        let name = setting.total_name(total);
        let mut keeper = builder.agent(format!("total {}", total.index()));
        if !matters(setting, total) {
            keeper.controls_up_to(name, 0);
            continue;
        }
        keeper.controls_with(name, course.length.clone()).linear(name, [(1, -1)]);
        let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.makeup_of(total);
        for part in of_variables {
            keeper.curve(setting.variable_name(part.variable), course.progress(setting, part));
        }
    }
    for (total, limit, at) in
        setting.limits().filter(|(total, limit, at)| limit.room(at, setting.start(*total)).is_negative())
    {
        let mut guard = builder.agent(format!("limit {}", total.index()));
        guard.reserve((at - setting.start(total)).abs());
        if courses[total.index()].falls == (limit == Limit::Max) {
            guard.linear(setting.total_name(total), [(1, 1)]);
        }
    }
    Cow::Owned(builder.build().expect(VALID))
}

/// Gives `copy` the variables of `agent`.
pub(crate) fn copy_controls(setting: &Setting, agent: AgentId, copy: &mut AgentBuilder) {
    for variable in setting.controls(agent) {
        let name = setting.variable_name(variable);
        copy.controls_with(name, setting.max(variable).cloned());
        if setting.domain(variable) == Domain::Whole {
            copy.whole(name);
        }
    }
}

fn matters(setting: &Setting, total: TotalId) -> bool {
    setting.is_used(total) || Limit::BOTH.iter().any(|&limit| setting.limit(total, limit).is_some())
}

/// Where a total goes from its start.
struct Course {
    start: Rational,
    /// The spacing of its values, if they have one.
    step: Option<Rational>,
    falls: bool,
    /// How far, if there is an end.
    length: Option<Rational>,
}

impl Course {
    fn of(setting: &Setting, total: TotalId) -> Self {
        let (reach, start) = (setting.reach(total), setting.start(total).clone());
        let falls = reach.least.as_ref().is_none_or(|least| *least < start);
        let length = if falls { reach.least } else { reach.most }.map(|end| (end - &start).abs());
        Self { start, step: reach.step, falls, length }
    }

    /// The change in a curve on the total, as one on its distance from the start.
    fn along(&self, curve: &Curve) -> Curve {
        let start = &self.start;
        if !self.falls {
            return curve.above(start);
        }
        let passed =
            curve.points().iter().rev().map(|point| start - &point.x).filter(|distance| !distance.is_negative());
        let point =
            |distance: Rational| Point { utility: curve.value(&(start - &distance)) - curve.value(start), x: distance };
        let mut distances: Vec<_> = match (curve.is_steps(), &self.step) {
            // A step is lost at the first value below it.
            (true, Some(step)) => passed.map(|distance| ((distance / step).floor() + Rational::ONE) * step).collect(),
            (true, None) => Vec::new(),
            (false, _) => passed.filter(Rational::is_positive).collect(),
        };
        distances.dedup();
        match distances.last().cloned() {
            None => Curve::quadratic(-curve.slope_below(start), square_factor(curve).cloned().unwrap_or_default()),
            Some(_) if curve.is_steps() => Curve::steps(distances.into_iter().map(point)).expect(VALID),
            Some(last) => Curve::linear(distances.into_iter().chain([last + Rational::ONE]).map(point)).expect(VALID),
        }
    }

    /// What `part` adds to the distance. On a variable that takes only its breakpoints, it is made of steps.
    fn progress(&self, setting: &Setting, part: &Part) -> Curve {
        let signed = |amount: &Rational| if self.falls { -amount } else { amount.clone() };
        let point = |point: &Point| (point.x.clone(), signed(&point.utility));
        match part.curve.kind() {
            Kind::Steps(points) => Curve::steps(points.iter().map(point)).expect(VALID),
            Kind::Linear(_) | Kind::Quadratic(..) if setting.domain(part.variable) == Domain::Breakpoints => {
                let levels = setting.breakpoints(part.variable);
                Curve::steps(levels.iter().map(|x| (x, signed(&part.curve.value(x))))).expect(VALID)
            }
            Kind::Quadratic(a, b) => Curve::quadratic(signed(a), signed(b)),
            Kind::Linear(points) => Curve::linear(points.iter().map(point)).expect(VALID),
            Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => unreachable!("the parts are rational, and no sums"),
        }
    }
}
