//! Totals that move one way, as variables of an additive setting.
//!
//! A total's distance from 0 becomes a variable y, whose owner accepts any y up to what the parts add. Curves on the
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
        let Utility { on_variables, on_issues: _, on_totals } = setting.utility_of(id);
        for term in on_variables {
            agent.curve(setting.variable_name(term.variable), term.curve.clone());
        }
        for term in on_totals {
            agent.curve(setting.total_name(term.total), courses[term.total.index()].along(&term.curve));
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
        let Makeup { of_variables, of_issues: _ } = setting.makeup_of(total);
        for part in of_variables {
            keeper.curve(setting.variable_name(part.variable), course.progress(setting, part));
        }
    }
    for (total, limit, at) in setting.limits().filter(|(_, limit, at)| limit.room(at, &Rational::ZERO).is_negative()) {
        let mut guard = builder.agent(format!("limit {}", total.index()));
        guard.reserve(at.abs());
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

/// Where a total goes from 0.
struct Course {
    falls: bool,
    /// How far, if there is an end.
    length: Option<Rational>,
}

impl Course {
    fn of(setting: &Setting, total: TotalId) -> Self {
        let reach = setting.reach(total);
        let falls = reach.least.as_ref().is_none_or(Rational::is_negative);
        Self { falls, length: if falls { reach.least.map(|least| -least) } else { reach.most } }
    }

    /// A curve on the total, as one on its distance from 0.
    fn along(&self, curve: &Curve) -> Curve {
        if !self.falls {
            return curve.clone();
        }
        Curve::quadratic(-curve.slope_below(&Rational::ZERO), square_factor(curve).cloned().unwrap_or_default())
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
            Kind::Power(..) | Kind::Log(..) => unreachable!("the parts of a total are rational"),
        }
    }
}
