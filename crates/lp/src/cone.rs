//! Whether any nontrivial deal exists (Definition 7), decided near the default outcome of a plain setting.
//! The rows of its flat form are its agents, and the quantities its variables.
//!
//! With concave curves, a deal scaled towards 0 stays a deal. So only the slopes at 0 matter, and welfare does
//! not: a deal exists if some direction changes somebody's utility and lowers nobody's. A variable whose curves
//! all start flat can only do harm, so it never makes the difference.
//!
//! A quadratic curve falls below its tangent at once. An agent who can gain in no direction cannot make up for
//! that, so its quadratic variables are 0 in every deal. Pinning these, again and again, leaves a direction in
//! which every agent with a quadratic curve gains, and a short enough step that way is a deal.

use concessions_model::flat::Flat;
use concessions_model::{Bound, Rational, Stop, Term, VariableId, Verdict};

use crate::Error;
use crate::concave::pins::pin;
use crate::finding::{Finding, Weights, checked_deal};
use crate::program::{Program, Range, Stopped};

pub(crate) fn any_deal(flat: &Flat, stop: &Stop) -> Result<Finding, Error> {
    match search(flat, stop) {
        Ok(Ok(values)) => Ok((Verdict::Found(checked_deal(flat, values)?), None)),
        Ok(Err(weights)) => Ok((Verdict::None, weights.map(Weights::with_objective))),
        Err(Stopped) => Ok((Verdict::Stopped(None, Bound::Unknown), None)),
    }
}

/// The values of a nontrivial deal, or else the weights against one if the curves are piecewise linear.
type Decision = Result<Vec<Rational>, Option<Vec<Rational>>>;

fn search(flat: &Flat, stop: &Stop) -> Result<Decision, Stopped> {
    let direction = match along_chords(flat, &immovable(flat), stop)? {
        Ok(direction) => Some(direction),
        Err(duals) if flat.setting().classify().piecewise_linear().is_ok() => {
            return Ok(Err(Some(refutation(flat, &duals))));
        }
        Err(_) => {
            let mut pinned = immovable(flat);
            match pin(flat, &vec![Rational::ZERO; pinned.len()], &mut pinned, stop)? {
                None => along_chords(flat, &pinned, stop)?.ok(),
                gaining => gaining,
            }
        }
    };
    Ok(direction.map(|direction| short_step(flat, &direction)).ok_or(None))
}

fn immovable(flat: &Flat) -> Vec<bool> {
    flat.quantities().map(|variable| flat.max(variable).is_some_and(Rational::is_zero)).collect()
}

/// A value up to which no curve on `variable` has a breakpoint.
fn reach(flat: &Flat, variable: VariableId) -> Rational {
    let firsts = flat.terms_on(variable).filter_map(|term| Some(&term.curve.points().first()?.x));
    firsts.chain(flat.max(variable)).min().cloned().unwrap_or(Rational::ONE)
}

/// Values within reach that move along some curve's chord and lower nobody's sum of chords, or else the dual
/// weights. For a straight line, the chord is the tangent.
fn along_chords(flat: &Flat, pinned: &[bool], stop: &Stop) -> Result<Result<Vec<Rational>, Vec<Rational>>, Stopped> {
    let (mut program, mut moved) = (Program::new(vec![Rational::ZERO; flat.rows().len()]), Vec::new());
    for variable in flat.quantities().filter(|variable| !pinned[variable.index()]) {
        let length = reach(flat, variable);
        let gains: Vec<_> =
            flat.terms_on(variable).map(|term| (term.agent.index(), term.curve.value(&length))).collect();
        let change: Rational = gains.iter().map(|(_, gain)| gain.abs()).sum();
        if change.is_positive() {
            program.add_column(change, Range::Unit, gains);
            moved.push((variable, length));
        }
    }
    let (point, duals) = program.solve_bounded(stop)?;
    let is_still = point.iter().all(Rational::is_zero);
    let mut values = vec![Rational::ZERO; pinned.len()];
    moved.into_iter().zip(point).for_each(|((variable, length), used)| values[variable.index()] = length * used);
    Ok(if is_still { Err(duals) } else { Ok(values) })
}

/// Weights under which each variable is worth at most -1 at every nontrivial breakpoint and at its `max`, and
/// falls at a rate of at least 1 after the last breakpoint unless it is trivial throughout.
///
/// Under the `duals`, a variable's weighted slope at 0 is at most minus the sum of its absolute slopes. It
/// stays negative when 1/2 is added to every weight, and then so is every nontrivial value, by concavity.
fn refutation(flat: &Flat, duals: &[Rational]) -> Vec<Rational> {
    let weights: Vec<_> = duals.iter().map(|dual| dual + dual + Rational::ONE).collect();
    let mildest = |variable| {
        let weighted = |figure: &dyn Fn(&Term) -> Rational| -> Rational {
            flat.terms_on(variable).map(|term| &weights[term.agent.index()] * figure(term)).sum()
        };
        let (breakpoints, max) = (flat.breakpoints(variable), flat.max(variable));
        let value = breakpoints.iter().chain(max).map(|x| weighted(&|t| t.curve.value(x))).find(Rational::is_negative);
        let tail = breakpoints.last().filter(|_| max.is_none()).map(|x| weighted(&|t| t.curve.slope_above(x)));
        value.into_iter().chain(tail.filter(Rational::is_negative))
    };
    let scale = flat.quantities().flat_map(mildest).max().map_or(Rational::ONE, |loss| (-Rational::ONE / loss).ceil());
    weights.iter().map(|weight| weight * &scale).collect()
}

/// A positive multiple of `direction`, within reach, at which every agent's gain along the tangents covers
/// what its quadratic curves lose. Every agent who loses in that way must have such a gain.
fn short_step(flat: &Flat, direction: &[Rational]) -> Vec<Rational> {
    let moving = flat.quantities().zip(direction).filter(|(_, rate)| rate.is_positive());
    let mut length = moving.map(|(variable, rate)| reach(flat, variable) / rate).min().unwrap_or_default();
    for terms in flat.rows().map(|agent| flat.terms_of(agent)) {
        let rate = |term: &Term| &direction[term.variable.index()];
        let bend: Rational =
            terms.iter().filter_map(|term| Some(term.curve.curvature()? * rate(term) * rate(term))).sum();
        if bend.is_negative() {
            let gain: Rational = terms.iter().map(|term| term.curve.slope_above(&Rational::ZERO) * rate(term)).sum();
            // Stopping short of where the agent breaks even keeps the outcome nontrivial.
            length = length.min(Rational::power_of_two((gain / bend).magnitude() - 2));
        }
    }
    direction.iter().map(|rate| rate * &length).collect()
}
