//! An objective that grows without limit.
//!
//! From any value, a concave curve rises at least as its last slope does. A root or a logarithm has the last slope 0, and yet
//! rises for ever. A curve that falls ever faster rules its quantity out. So a linear program on the last slopes finds the
//! directions in which every step from a deal is a deal, and which rows then grow without limit.

use concessions_model::flat::{Flat, Role};
use concessions_model::{Curve, Deal, Objective, Rational, Ray, VariableId, Verdict};

use super::problem::Problem;
use crate::Error;
use crate::finding::checked_deal;
use crate::form::{Axis, Row};
use crate::program::{Program, Range, Stopped};

/// A target is sought no further along a ray than 2 to this power.
const FURTHEST: i64 = 1 << 16;

/// How the objective grows without limit.
pub(super) enum Growth {
    /// Along a straight line, with these rates of the quantities.
    Straight(Vec<Rational>),
    /// Only along a curve, on which this variable follows others.
    Curved(VariableId),
}

/// How the objective grows without limit from any deal, if it does.
pub(super) fn growth(problem: &Problem) -> Result<Option<Growth>, Stopped> {
    let flat = problem.form.flat;
    let mut is_binding: Vec<_> = problem.form.rows.iter().map(Row::is_bounded).collect();
    let mut first_rates = None;
    let mut follower = None;
    // A row that can grow without limit makes up for anything, so the next round goes without it.
    loop {
        let Some(Direction { rates, grows, raises_objective }) = direction(problem, &is_binding)? else {
            return Ok(None);
        };
        let leading = first_rates.get_or_insert_with(|| rates.clone());
        let is_new = |id: &VariableId| rates[id.index()].is_positive() && leading[id.index()].is_zero();
        let is_own = |id: &VariableId| *flat.role(*id) == Role::Variable && !problem.is_helper(*id);
        follower = follower.or(flat.quantities().filter(is_own).find(is_new));
        if raises_objective {
            return Ok(Some(follower.map_or_else(|| Growth::Straight(std::mem::take(leading)), Growth::Curved)));
        }
        if !grows.contains(&true) {
            return Ok(None);
        }
        is_binding.iter_mut().zip(grows).for_each(|(is_binding, grows)| *is_binding &= !grows);
    }
}

struct Direction {
    rates: Vec<Rational>,
    /// For each row that binds, whether it grows without limit.
    grows: Vec<bool>,
    raises_objective: bool,
}

/// A direction that lowers neither the objective nor any row that `is_binding`, and in which as many of them grow as can.
/// There is none if no quantity can grow.
fn direction(problem: &Problem, is_binding: &[bool]) -> Result<Option<Direction>, Stopped> {
    let form = &problem.form;
    let counts = |row: usize| is_binding[row] || form.objective[row].is_positive();
    let is_barred = |axis: &Axis| axis.terms.iter().any(|term| counts(term.agent.index()) && plunges(&term.curve));
    let endless: Vec<_> = problem.free_axes().filter(|(_, axis)| axis.max().is_none() && !is_barred(axis)).collect();
    if endless.is_empty() {
        return Ok(None);
    }

    // The objective follows the form's rows. After them all comes a second row for each, which also counts roots and logarithms.
    let objective = form.rows.len();
    let second = |row: usize| objective + 1 + row;
    let has_cap = |row: usize| matches!(form.rows.get(row), Some(Row::Bounded { cap: Some(_), .. }));
    let caps = (0..=second(objective)).map(|row| has_cap(row).then_some(Rational::ZERO)).collect();
    let mut program = Program::with_caps(vec![Rational::ZERO; second(objective) + 1], caps);
    for (_, axis) in &endless {
        // For each row: its last slope, and whether it has a root or a logarithm.
        let mut changes = Vec::new();
        let (mut cost, mut is_objective_curved) = (Rational::ZERO, false);
        for term in &axis.terms {
            let (row, slope, is_curved) = (term.agent.index(), axis.last_slope(&term.curve), term.curve.bend() != 0);
            cost += &form.objective[row] * &slope;
            is_objective_curved |= is_curved && form.objective[row].is_positive();
            changes.extend(is_binding[row].then_some((row, slope, is_curved)));
        }
        changes.push((objective, cost, is_objective_curved));
        let slopes = changes.iter().map(|(row, slope, _)| (*row, slope.clone()));
        let growths =
            changes.iter().map(|(row, slope, is_curved)| (second(*row), slope + Rational::from(i32::from(*is_curved))));
        program.add_column(Rational::ZERO, Range::Unlimited, slopes.chain(growths));
    }
    // Directions add up and scale, so at the optimum all that can grow at all claim 1.
    for row in 0..=objective {
        program.add_column(Rational::ONE, Range::Unit, [(second(row), -Rational::ONE)]);
    }

    let (mut point, _) = program.solve_bounded(problem.stop)?;
    let mut grows: Vec<_> = point.split_off(endless.len()).iter().map(Rational::is_positive).collect();
    let raises_objective = grows.pop() == Some(true);
    let mut rates = vec![Rational::ZERO; form.axes.len()];
    endless.iter().zip(point).for_each(|((quantity, _), rate)| rates[*quantity] = rate);
    Ok(Some(Direction { rates, grows, raises_objective }))
}

/// Whether a concave `curve` falls ever faster.
fn plunges(curve: &Curve) -> bool {
    curve.bend() != 0 && curve.trend().is_lt()
}

/// The verdict, given a deal to `start` from and the `rates` of a straight line along which the objective grows.
pub(super) fn verdict(
    flat: &Flat,
    objective: &Objective,
    start: &Deal,
    rates: &[Rational],
    target: Option<&Rational>,
) -> Result<Verdict, Error> {
    let start = flat.values_at(start.outcome());
    let at =
        |length: &Rational| checked_deal(flat, start.iter().zip(rates).map(|(x, rate)| x + rate * length).collect());
    let growing = flat.quantities().zip(rates.iter().cloned()).filter(|(_, rate)| !rate.is_zero());
    let direction: Vec<_> = growing.collect();
    if let Some(target) = target {
        let mut exponent = 0;
        while exponent <= FURTHEST {
            let deal = at(&Rational::power_of_two(exponent))?;
            if objective.value(&deal) >= *target {
                return Ok(Verdict::Found(deal));
            }
            exponent += 1 + exponent / 8;
        }
        return Err(Error::NeedsMax(flat.name(direction[0].0).to_owned()));
    }
    // The ray starts beyond the last point of every curve that it follows.
    let passing = |(quantity, rate): &(VariableId, Rational)| Some(flat.breakpoints(*quantity).last()? / rate);
    let from = at(&direction.iter().filter_map(passing).max().unwrap_or_default())?;
    Ok(Verdict::Unbounded(Ray::new(from, flat.direction(direction))))
}
