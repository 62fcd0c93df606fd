//! From a problem to a program in floats, with a column for each segment of each quantity.
//!
//! Every curve is concave, so to use a quantity's columns out of order helps no row.

use concessions_math::{Kind, LOWERED};
use concessions_model::{AgentId, Curve, Rational};

use super::problem::Problem;
use crate::form::{Axis, Row};
use crate::interior::{Bend, Piece, Program};
use crate::program::Stopped;

pub(super) struct Lowered {
    pub program: Program,
    /// For each row of the program: the form's, and -1 if it is that row's cap or else 1.
    pub rows: Vec<(usize, f64)>,
}

impl Lowered {
    pub fn new(problem: &Problem) -> Result<Self, Stopped> {
        let mut lowered = Self::with_rows(problem);
        let mut places = vec![Vec::new(); problem.form.rows.len()];
        lowered.rows.iter().enumerate().for_each(|(place, &(row, sign))| places[row].push((place, sign)));
        let weights: Vec<_> = problem.form.objective.iter().map(Rational::to_f64).collect();

        let (mut objective, mut rows) = (Vec::new(), Vec::new());
        for (quantity, axis) in problem.free_axes() {
            problem.poll_at(quantity)?;
            let knot = |knot: usize| axis.breakpoints.get(knot).map_or(f64::INFINITY, Rational::to_f64);
            for segment in 0..axis.last_knot {
                objective.clear();
                rows.clear();
                for term in &axis.terms {
                    let (row, piece) = (term.agent.index(), piece(axis, &term.curve, segment));
                    objective.extend((weights[row] != 0.0).then(|| piece.times(weights[row])));
                    rows.extend(places[row].iter().map(|&(place, sign)| (place, piece.times(sign))));
                }
                // A segment that helps nobody is never used, and nor is any after it.
                if !lowered.program.add_column(quantity, knot(segment)..knot(segment + 1), &objective, &rows) {
                    break;
                }
            }
        }
        Ok(lowered)
    }

    /// A program with the rows that can be broken, and no columns.
    fn with_rows(problem: &Problem) -> Self {
        let (form, held_sums) = (&problem.form, problem.held_sums());
        let (mut inequalities, mut equations) = (Vec::new(), Vec::new());
        for (row, bounds) in form.rows.iter().enumerate() {
            let Row::Bounded { floor, cap } = bounds else { continue };
            let room = &held_sums[row] - floor;
            if cap.as_ref().is_some_and(Rational::is_zero) {
                equations.push(((row, 1.0), room.to_f64()));
                continue;
            }
            let room_under_cap = cap.as_ref().map(|cap| cap - &room);
            for (sign, room) in [(1, Some(room)), (-1, room_under_cap)] {
                let terms = form.flat.terms_of(AgentId::new(row)).iter();
                let mut free = terms.filter(|term| problem.held[term.variable.index()].is_none());
                let can_break = |room: &Rational| room.is_negative() || free.any(|term| may_move(&term.curve, -sign));
                inequalities.extend(room.filter(can_break).map(|room| ((row, sign as f64), room.to_f64())));
            }
        }
        let count = inequalities.len();
        let (rows, constants) = inequalities.into_iter().chain(equations).unzip();
        let of_held: Rational = held_sums.iter().zip(&form.objective).map(|(sum, weight)| sum * weight).sum();
        Self { program: Program::new(constants, count, (of_held + &form.constant).to_f64()), rows }
    }

    /// The columns that make up these `values` of the quantities.
    pub fn columns_at(&self, values: &[f64]) -> Vec<f64> {
        let columns = self.program.columns.iter();
        columns.map(|column| (values[column.quantity] - column.start).clamp(0.0, column.length)).collect()
    }
}

/// Whether `curve` may rise (`sign` 1) or fall (`sign` -1) somewhere. It is quick, and errs towards yes.
fn may_move(curve: &Curve, sign: i64) -> bool {
    match curve.kind() {
        Kind::Steps(points) | Kind::Linear(points) => {
            let zero = Rational::ZERO;
            let before = std::iter::once(&zero).chain(points.iter().map(|point| &point.utility));
            points.iter().zip(before).any(|(point, before)| point.utility.cmp(before) as i64 == sign)
        }
        Kind::Quadratic(a, b) => a.signum() == sign || b.signum() == sign,
        Kind::Power(a, _) | Kind::Log(a, _) => a.signum() == sign,
        Kind::Sum(_) => unreachable!("{LOWERED}"),
    }
}

fn piece(axis: &Axis, curve: &Curve, segment: usize) -> Piece {
    let (rise, run) = axis.straight_slope(curve, segment);
    Piece { slope: rise.to_f64() / run.to_f64(), bend: Bend::of(curve) }
}
