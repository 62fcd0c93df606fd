//! Step 7 of Algorithm 1 for one agent.
//!
//! With only negative externalities it never hurts to put the others at the top of their sets, so the step
//! is a budget: the agent keeps the values whose cost is within the most that it could receive, less its
//! reserve. It always keeps 0: see [`reserves`](crate::reserves).

use concessions_model::walk::curve_on;
use concessions_model::{AgentId, Curve, Point, Rational, Setting, Term, Total, VariableId};

use crate::Interval;
use crate::additive::{square_factor, terms_of, terms_on};
use crate::rounding::{round_up, square_root_below};

/// The bits to which an end is rounded up if it is irrational, or too long.
const ROOT_BITS: u32 = 64;
/// A shortened end lies within this power of two of 1, or is 0.
const LARGEST_MAGNITUDE: i64 = 1 << 12;

/// The costs that `gains` can pay for, each curve's variable ranging over its set. The interval is open
/// where a gain approaches its supremum without reaching it.
pub(crate) fn budget<'a>(gains: impl Iterator<Item = (&'a Curve, &'a Interval)>) -> Interval {
    let (mut total, mut attained) = (Total::default(), true);
    for (curve, set) in gains {
        let Some(limit) = set.limit(curve) else { return Interval::Unlimited };
        total.add(&limit);
        attained = attained && set.attains(curve);
    }
    if attained { Interval::Closed(total.value()) } else { Interval::Open(total.value()) }
}

/// The curves of the owner of `variable` on the other variables.
pub(crate) fn gains(setting: &Setting, variable: VariableId) -> impl Iterator<Item = &Term> + Clone {
    terms_of(setting, setting.owner(variable)).iter().filter(move |term| term.variable != variable)
}

/// The curve of the owner of `variable` on it, if the owner can refuse.
pub(crate) fn own_curve(setting: &Setting, variable: VariableId) -> Option<&Curve> {
    let owner = setting.owner(variable);
    curve_on(terms_of(setting, owner), variable).filter(|_| setting.has_veto(owner))
}

/// The other agents' curves on `variable`, each with that agent's own variable. Agents without one are left
/// out, since they can only gain.
pub(crate) fn dependants(setting: &Setting, variable: VariableId) -> impl Iterator<Item = (VariableId, &Term)> {
    let others = terms_on(setting, variable).filter(move |term| term.agent != setting.owner(variable));
    others.filter_map(|term| Some((setting.controls(term.agent).next()?, term)))
}

/// What the owner of `variable` can pay for while the other variables range over `sets`.
pub(crate) fn budget_of(setting: &Setting, variable: VariableId, sets: &[Interval]) -> Interval {
    agent_budget(setting, setting.owner(variable), sets)
}

/// What `agent` can pay for while the others' variables range over `sets`. With a reserve, its end may be negative.
pub(crate) fn agent_budget(setting: &Setting, agent: AgentId, sets: &[Interval]) -> Interval {
    if !setting.has_veto(agent) {
        return Interval::Unlimited;
    }
    let own = setting.controls(agent).next();
    let gains = terms_of(setting, agent).iter().filter(|term| Some(term.variable) != own);
    let mut budget = budget(gains.map(|term| (&term.curve, &sets[term.variable.index()])));
    let reserve = setting.reserve(agent);
    if let Interval::Closed(most) | Interval::Open(most) = &mut budget
        && !reserve.is_zero()
    {
        *most -= reserve;
    }
    budget
}

/// The result of step 7.
pub(crate) struct Response {
    pub(crate) set: Interval,
    /// Whether the true end was rounded up.
    pub(crate) rounded: bool,
}

impl Response {
    /// Rounds a long end up, as far as `within` allows. Each step through a quadratic gain would otherwise
    /// double its length.
    pub(crate) fn shortened(self, within: &Interval) -> Self {
        let Some(end) = self.set.supremum().filter(|end| end.to_words().is_none() && self.set != *within) else {
            return self;
        };
        let above = match end.magnitude() {
            size if size > LARGEST_MAGNITUDE => Interval::Unlimited,
            size if size < -LARGEST_MAGNITUDE => Interval::Closed(Rational::power_of_two(-LARGEST_MAGNITUDE)),
            _ => Interval::Closed(round_up(end, ROOT_BITS)),
        };
        if above.supremum() == Some(end) { self } else { Self { set: above.min(within.clone()), rounded: true } }
    }
}

/// Step 7 for the owner of `variable`.
pub(crate) fn respond(setting: &Setting, variable: VariableId, sets: &[Interval]) -> Response {
    let budget = budget_of(setting, variable, sets);
    let Response { set, rounded } = affordable(own_curve(setting, variable), &budget, &sets[variable.index()]);
    Response { set: set.snapped(setting, variable), rounded }
}

/// The values in `within` at which the loss on `own` lies in `budget`, and 0.
pub(crate) fn affordable(own: Option<&Curve>, budget: &Interval, within: &Interval) -> Response {
    let exactly = |set: Interval| Response { set: set.min(within.clone()), rounded: false };
    if !budget.contains(&Rational::ZERO) {
        return exactly(Interval::Closed(Rational::ZERO));
    }
    let (Some(own), Some(most)) = (own, budget.supremum()) else { return exactly(Interval::Unlimited) };
    let ending_at = |end| if budget.is_open() { Interval::Open(end) } else { Interval::Closed(end) };
    if let Some(b) = square_factor(own) {
        if within.limit(own).is_some_and(|utility| budget.contains(&-utility)) {
            return exactly(Interval::Unlimited);
        }
        return match first_root(&own.slope_above(&Rational::ZERO), b, most) {
            Ok(root) => exactly(ending_at(root)),
            Err(above) => Response { rounded: true, ..exactly(Interval::Closed(above)) },
        };
    }
    let points = within.points(own);
    let (paid, unpaid) = points.split_at(points.partition_point(|point| budget.contains(&-&point.utility)));
    if own.is_steps() {
        return exactly(unpaid.first().map_or(Interval::Unlimited, |point| Interval::Open(point.x.clone())));
    }
    let origin = Point::from((0, 0));
    let Point { x, utility } = paid.last().unwrap_or(&origin);
    let slope = own.slope_above(x);
    exactly(if slope.is_negative() { ending_at(x - (most + utility) / slope) } else { Interval::Unlimited })
}

/// The least `x ≥ 0` with `a·x + b·x² + gain = 0`, which must exist, or a number just above an irrational one.
fn first_root(a: &Rational, b: &Rational, gain: &Rational) -> Result<Rational, Rational> {
    if gain.is_zero() {
        return Ok(Rational::ZERO);
    }
    let discriminant = a * a - b * gain * Rational::from(4);
    let below = square_root_below(&discriminant, 2 * ROOT_BITS);
    let root = (gain + gain) / (&below - a);
    if &below * &below == discriminant { Ok(root) } else { Err(round_up(&root, ROOT_BITS)) }
}
