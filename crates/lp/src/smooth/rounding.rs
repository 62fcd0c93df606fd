//! From floats to short numbers: few decimal digits, or a simple fraction where the floats stand for one.

use concessions_math::short::fraction_near;
use concessions_model::flat::Values;
use concessions_model::walk::{Makeup, Uses, Utility};
use concessions_model::{AgentId, Curve, Deal, Domain, Part, Rational, VariableId};

use super::floats::fixed_at;
use super::{Guess, Smooth};
use crate::rounding::decimal;

/// The numbers of significant digits that are tried for a deal.
const DIGITS: [i32; 9] = [2, 4, 6, 8, 10, 11, 12, 13, 15];
const WEIGHT_DIGITS: i32 = 14;
/// A float may stand for a breakpoint, or for 0, if it is this near, as a share of the size of the quantity.
const SNAPS: [f64; 3] = [1e-8, 1e-5, 1e-12];
/// And for a fraction, if it is this near, as a share of itself, and the fraction's denominator is no more than this.
const SIMPLE: (f64, f64) = (1e-8, 1000.0);
/// Floats may put a sum this far below its value, as a share of its size.
const NOISE: f64 = 1e-14;
/// The most candidates that are checked exactly.
const MOST_CHECKS: usize = 3;

/// The simple fraction that `number` stands for, if there is one.
fn simple(number: f64) -> Option<Rational> {
    let (tolerance, most) = SIMPLE;
    fraction_near(number, tolerance, |p, q| q <= most && p * q <= most * most)
}

pub(super) fn decimal_weights(guess: &Guess) -> Option<Vec<Rational>> {
    guess.weights.iter().map(|&weight| decimal(weight.max(0.0), WEIGHT_DIGITS)).collect()
}

/// The simple fractions that all the weights stand for, if there are such.
pub(super) fn simple_weights(guess: &Guess) -> Option<Vec<Rational>> {
    guess.weights.iter().map(|&weight| simple(weight)).collect()
}

pub(super) fn deal(smooth: &Smooth, values: &[f64], least: f64) -> Option<Deal> {
    let flat = smooth.flat;
    let largest = values.iter().copied().fold(0.0, f64::max);
    // With no digits, the values are simple fractions.
    let candidate = |(digits, snap): (Option<i32>, f64)| {
        let value = |(id, &x): (VariableId, &f64)| {
            let is_decided = id.index() < flat.setting().variables().len() + flat.setting().issues().len();
            if is_decided {
                short(smooth, id, x, digits, snap * largest.min(size(smooth, id)))
            } else {
                Some(Rational::ZERO)
            }
        };
        flat.quantities().zip(values).map(value).collect::<Option<Vec<_>>>().and_then(|values| balanced(smooth, values))
    };
    let lengths = std::iter::once(None).chain(DIGITS.map(Some));
    let candidates =
        SNAPS.into_iter().flat_map(|snap| lengths.clone().map(move |digits| (digits, snap))).filter_map(candidate);
    let mut latest = Vec::new();
    let likely = candidates.filter(|values| *values != std::mem::replace(&mut latest, values.clone()));
    likely
        .filter(|values| looks_good(smooth, values, least))
        .take(MOST_CHECKS)
        .find_map(|values| flat.deal(values).ok())
}

/// `values`, with one variable of each fixed total moved to make that exact, where some variable can be.
fn balanced(smooth: &Smooth, mut values: Vec<Rational>) -> Option<Vec<Rational>> {
    let setting = smooth.flat.setting();
    for (total, at) in setting.totals().filter_map(|total| Some((total, fixed_at(setting, total)?))) {
        let lacking = at - smooth.flat.outcome(values.clone()).ok()?.total(setting, total);
        let moved = |part: &Part| {
            let (x, weight) = (&values[part.variable.index()], part.weight().filter(|weight| !weight.is_zero())?);
            let is_earlier = |other: &Part| other.total < total && fixed_at(setting, other.total).is_some();
            let Uses { in_utilities: _, mut in_totals, in_interactions: _ } = setting.uses_of(part.variable);
            let is_free = setting.domain(part.variable) == Domain::Continuous && !in_totals.any(is_earlier);
            let is_inside =
                smooth.breakpoints(part.variable).binary_search(x).is_err() && setting.max(part.variable) != Some(x);
            (is_free && is_inside).then(|| (part.variable, x + &lacking / weight))
        };
        let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.makeup_of(total);
        if let Some((variable, x)) = of_variables.iter().find_map(moved) {
            values[variable.index()] = x;
        }
    }
    Some(values)
}

fn size(smooth: &Smooth, id: VariableId) -> f64 {
    smooth.flat.max(id).map_or(f64::INFINITY, Rational::to_f64)
}

/// A value that the quantity takes, near `x`. A breakpoint within `snap` of it comes first.
fn short(smooth: &Smooth, id: VariableId, x: f64, digits: Option<i32>, snap: f64) -> Option<Rational> {
    let (breakpoints, max) = (smooth.breakpoints(id), smooth.flat.max(id));
    let next = breakpoints.partition_point(|start| start.to_f64() <= x);
    let near = breakpoints[next.saturating_sub(1)..].iter().take(2).chain(max);
    let distance = |start: &&Rational| (start.to_f64() - x).abs();
    let nearest = near.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let value = match smooth.flat.values(id) {
        Values::Listed(_) => {
            breakpoints[breakpoints.partition_point(|start| start.to_f64() <= x + snap).max(1) - 1].clone()
        }
        Values::Whole => Rational::from_f64(x.round())?,
        Values::Any if distance(&nearest) <= snap => nearest.clone(),
        Values::Any => digits.map_or_else(|| simple(x), |digits| decimal(x, digits))?,
    };
    Some(max.into_iter().fold(value, |value, max| value.min(max.clone())))
}

/// Whether floats take these values for a deal whose objective is at least `least`.
fn looks_good(smooth: &Smooth, values: &[Rational], least: f64) -> bool {
    let (setting, Ok(outcome)) = (smooth.flat.setting(), smooth.flat.outcome(values.to_vec())) else { return false };
    let xs: Vec<_> = outcome.values().iter().map(Rational::to_f64).collect();
    let totals = outcome.totals(setting);
    if setting.limits().any(|(total, limit, at)| limit.room(at, &totals[total.index()]).is_negative()) {
        return false;
    }
    let at = |curve: &Curve, x: f64| if x == 0.0 { 0.0 } else { curve.approximate(x) };
    let utility = |agent: AgentId| {
        let Utility { on_variables, on_issues, on_totals, interactions: _ } = setting.utility_of(agent);
        let terms = on_variables.iter().map(|term| at(&term.curve, xs[term.variable.index()]));
        let on_issues = on_issues.iter().map(|t| t.scores.value(outcome.choice(t.issue)).to_f64());
        let on_totals = on_totals.iter().map(|t| at(&t.curve, totals[t.total.index()].to_f64()));
        let (sum, size) =
            terms.chain(on_issues).chain(on_totals).fold((0.0, 0.0), |(sum, size), u| (sum + u, size + u.abs()));
        let most = sum + NOISE * size;
        (!setting.has_veto(agent) || most >= setting.reserve(agent).to_f64()).then_some(most)
    };
    let weighted = setting.agents().map(|agent| Some(utility(agent)? * smooth.objective[agent.index()].to_f64()));
    weighted.sum::<Option<f64>>().is_some_and(|objective| objective >= least)
}
