//! From a guess to a deal of short numbers that meets every row exactly.

use concessions_math::modular;
use concessions_model::{AgentId, Deal, Rational, VariableId};

use super::basis;
use super::lowering::Lowered;
use super::problem::Problem;
use crate::form::{Axis, Row};
use crate::interior::{Evaluation, Guess, NOISE};
use crate::program::{Stopped, poll};
use crate::rounding::Rounding;

/// A column is put at an end if the guess is this sure of that. The last is never reached.
pub(super) const SURENESS: [f64; 3] = [0.2, 0.9, f64::INFINITY];
/// The roundings that are tried, from the shortest.
const ROUNDINGS: [Rounding; 6] = {
    use Rounding::{Digits, Simple};
    [Simple, Digits(4), Digits(8), Digits(11), Digits(13), Digits(15)]
};
/// An equation may be missed by this share of its size, which a basis then makes up. The second is for a point
/// that rounding has not moved.
const MISSES: [f64; 2] = [1e-12, 1e-7];
/// The most candidates that pass in floats and are checked exactly.
const MOST_CHECKS: usize = 3;
/// How often the rows that a candidate breaks are added to its equations.
const MOST_REPAIRS: usize = 4;

/// Where a guess puts a quantity.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Knot(usize),
    Near(f64),
}

/// The place of each quantity, given how sure the guess must be of an end. A held one is at its first knot.
fn places(problem: &Problem, lowered: &Lowered, guess: &Guess, sureness: f64) -> Vec<Place> {
    let mut places = vec![Place::Knot(0); problem.held.len()];
    for (index, column) in lowered.program.columns.iter().enumerate() {
        let (is_empty, is_full) = (guess.is_empty[index] >= sureness, guess.is_full[index] >= sureness);
        let used = if is_full { column.length } else { guess.columns[index] };
        let breakpoints = &problem.form.axes[column.quantity].breakpoints;
        let place = &mut places[column.quantity];
        *place = match *place {
            unmoved if is_empty => unmoved,
            Place::Knot(knot) if is_full && breakpoints[knot].to_f64() == column.start => Place::Knot(knot + 1),
            Place::Knot(knot) => Place::Near(breakpoints[knot].to_f64() + used),
            Place::Near(x) => Place::Near(x + used),
        };
    }
    places
}

/// Offers deals near `guess` whose objective floats put at `least` or more, until one `is_taken`. Says whether one was. If
/// floats see none, a `repair` may still find some.
pub(super) fn near(
    problem: &Problem,
    lowered: &Lowered,
    guess: &Guess,
    least: f64,
    repair: bool,
    mut is_taken: impl FnMut(Deal) -> bool,
) -> Result<bool, Stopped> {
    let mut all_places = SURENESS.map(|sureness| places(problem, lowered, guess, sureness)).to_vec();
    all_places.dedup();
    let [miss, wide_miss] = MISSES;
    let rounded = all_places.iter().flat_map(|places| ROUNDINGS.map(|rounding| (places, rounding, miss)));
    let unmoved = all_places.last().map(|places| (places, Rounding::Digits(15), wide_miss));
    let mut tried = Vec::new();
    for (places, rounding, miss) in rounded.chain(unmoved) {
        let Some(floats) = in_floats(problem, places, rounding) else { continue };
        if tried.len() < MOST_CHECKS && !tried.contains(&floats) && passes(lowered, &floats, least, miss) {
            if exactly(problem, places, rounding, repair)?.is_some_and(&mut is_taken) {
                return Ok(true);
            }
            tried.push(floats);
        }
    }
    for places in all_places.iter().filter(|_| repair) {
        if exactly(problem, places, Rounding::Digits(15), true)?.is_some_and(&mut is_taken) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn in_floats(problem: &Problem, places: &[Place], rounding: Rounding) -> Option<Vec<f64>> {
    let value = |(place, axis): (&Place, &Axis)| match *place {
        Place::Knot(knot) => Some(axis.breakpoints[knot].to_f64()),
        Place::Near(x) => rounding.float(x),
    };
    places.iter().zip(&problem.form.axes).map(value).collect()
}

/// Whether floats take `values` for a deal whose objective is at least `least`. Its equations may `miss`.
fn passes(lowered: &Lowered, values: &[f64], least: f64, miss: f64) -> bool {
    let program = &lowered.program;
    let mut at = Evaluation::default();
    program.evaluate(&lowered.columns_at(values), &vec![0.0; program.constants.len()], &mut at);
    let holds = |(row, (sum, size)): (usize, (&f64, &f64))| match row < program.inequalities {
        true => *sum >= -NOISE * size,
        false => sum.abs() <= miss * size,
    };
    at.objective >= least && at.rows.iter().zip(&at.row_sizes).enumerate().all(holds)
}

/// The deal at `places`, once a basis has moved to meet the equations. To `repair` is to treat broken rows alike.
fn exactly(problem: &Problem, places: &[Place], rounding: Rounding, repair: bool) -> Result<Option<Deal>, Stopped> {
    let form = &problem.form;
    let value = |((place, axis), held): ((&Place, &Axis), &Option<Rational>)| match (held, *place) {
        (Some(held), _) => Some(held.clone()),
        (None, Place::Knot(knot)) => Some(axis.breakpoints[knot].clone()),
        (None, Place::Near(x)) => Some(clamped(axis, rounding.exact(x)?)),
    };
    let values = places.iter().zip(&form.axes).zip(&problem.held).map(value).collect::<Option<Vec<_>>>();
    let Some(mut values) = values else { return Ok(None) };

    // The rows that are to be met with equality, each with its sum.
    let mut equations: Vec<(AgentId, Rational)> = Vec::new();
    for (id, row) in form.flat.rows().zip(&form.rows) {
        if let Row::Bounded { floor, cap: Some(cap) } = row {
            equations.extend(cap.is_zero().then(|| (id, floor.clone())));
        }
    }
    for _ in 0..=MOST_REPAIRS {
        poll(problem.stop)?;
        let is_in_range = meet(problem, &equations, &mut values)?;
        if is_in_range && let Ok(deal) = form.flat.deal(values.clone()) {
            return Ok(Some(deal));
        }
        let count = equations.len();
        if repair && is_in_range {
            let broken = broken_rows(problem, &values)?;
            equations.extend(broken);
            equations.sort();
            equations.dedup_by_key(|(row, _)| *row);
        }
        if !repair || is_in_range && equations.len() == count {
            break;
        }
    }
    Ok(None)
}

fn clamped(axis: &Axis, x: Rational) -> Rational {
    axis.max().into_iter().fold(x.max(Rational::ZERO), |x, max| x.min(max.clone()))
}

/// The rows that `values` break, each with the nearest sum that it may have.
fn broken_rows(problem: &Problem, values: &[Rational]) -> Result<Vec<(AgentId, Rational)>, Stopped> {
    let mut broken = Vec::new();
    for (id, row) in problem.form.flat.rows().zip(&problem.form.rows) {
        problem.poll_at(id.index())?;
        let Row::Bounded { floor, cap } = row else { continue };
        let sum = problem.form.flat.sum(id, values);
        let ceiling = cap.as_ref().map(|cap| floor + cap);
        broken.extend(
            if sum < *floor { Some(floor.clone()) } else { ceiling.filter(|top| sum > *top) }.map(|to| (id, to)),
        );
    }
    Ok(broken)
}

/// Moves `values` to meet `equations`. One that would leave its range stays at the end, and the result is then `false`.
fn meet(problem: &Problem, equations: &[(AgentId, Rational)], values: &mut [Rational]) -> Result<bool, Stopped> {
    if equations.is_empty() {
        return Ok(true);
    }
    let flat = problem.form.flat;
    let mut rooms = rooms(problem, values);
    // Only a quantity on which all the equations are straight can be solved for.
    let terms = equations.iter().flat_map(|(row, _)| flat.terms_of(*row));
    terms.filter(|term| term.curve.bend() != 0).for_each(|term| rooms[term.variable.index()] = 0.0);
    let rows: Vec<_> = equations.iter().map(|(row, _)| slopes(problem, *row, values, &rooms)).collect();
    let lacking: Vec<_> = equations.iter().map(|(row, sum)| sum - flat.sum(*row, values)).collect();

    let mut is_in_range = true;
    let changes = basis::changes(&rows, &lacking, &rooms, problem.stop)?;
    for ((value, change), axis) in values.iter_mut().zip(changes).zip(&problem.form.axes) {
        let moved = &*value + change;
        *value = clamped(axis, moved.clone());
        is_in_range &= *value == moved;
    }
    Ok(is_in_range)
}

/// How far each quantity is from the nearest knot. A held one has no room.
pub(super) fn rooms(problem: &Problem, values: &[Rational]) -> Vec<f64> {
    let mut rooms = vec![0.0; values.len()];
    for (quantity, axis) in problem.free_axes() {
        let x = &values[quantity];
        let next = axis.breakpoints.partition_point(|knot| knot <= x);
        let neighbours = axis.breakpoints[next - 1..].iter().take(2);
        rooms[quantity] = neighbours.map(|knot| (x.to_f64() - knot.to_f64()).abs()).fold(f64::INFINITY, f64::min);
    }
    rooms
}

/// The slope of `row` at `values`, along each quantity that has room.
pub(super) fn slopes(problem: &Problem, row: AgentId, values: &[Rational], rooms: &[f64]) -> modular::Row {
    let has_room = |quantity: VariableId| rooms[quantity.index()] > 0.0;
    let terms = problem.form.flat.terms_of(row).iter().filter(|term| has_room(term.variable));
    terms.map(|term| (term.variable.index(), term.curve.slope_above(&values[term.variable.index()]))).collect()
}
