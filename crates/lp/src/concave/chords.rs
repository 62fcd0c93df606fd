//! The last digits, where floats give out: an exact linear program on short chords around their guess.
//!
//! Chords lie below concave curves, so the program's solution is a deal. Its weights give a bound on the real curves, and
//! show where the next chords should be.

use concessions_math::short::rounded_up;
use concessions_model::{Curve, Rational, Total};

use super::problem::Problem;
use crate::form::{Axis, Row};
use crate::program::{Program, Range, Solution, Stopped};
use crate::rounding::decimal;

/// The first knots lie 2 to these powers of the guess away from it.
const FIRST_DISTANCES: [i64; 4] = [-1, -6, -12, -18];
/// Later ones lie on a scale that is 2 to this power of the cell around a peak, at these marks from the peak.
const FINER: i64 = -7;
const MARKS: [i64; 6] = [-16, -3, 0, 1, 4, 17];
/// A range with no end grows by 2 to this power at a time.
const EXTENSION: i64 = 8;
/// Figures of 20 digits tell nothing about cells below 2 to this power of their place.
const FINEST_IRRATIONAL: i64 = -30;

/// The knots of each quantity, from 0 up. A held one has none.
pub(super) struct Chords(Vec<Vec<Rational>>);

/// What the program comes to. Weights are those of the form's rows.
pub(super) enum Finding {
    Best { values: Vec<Rational>, weights: Vec<Rational> },
    Infeasible { weights: Vec<Rational> },
    Unbounded,
}

impl Chords {
    /// Chords that close in on `guess`, and that meet the curves at the values of a `known` deal.
    pub fn new(problem: &Problem, guess: &[f64], known: Option<&[Rational]>) -> Self {
        let mut all = vec![Vec::new(); guess.len()];
        for (quantity, axis) in problem.free_axes() {
            all[quantity].clone_from(&axis.breakpoints);
            if axis.is_curved() {
                let centre = decimal(guess[quantity], 9).unwrap_or_default();
                let distances = FIRST_DISTANCES.map(|exponent| &centre * Rational::power_of_two(exponent));
                let around = distances.iter().flat_map(|distance| [&centre - distance, &centre + distance]);
                let of_deal = known.map(|values| values[quantity].clone());
                add(&mut all[quantity], axis, around.chain([centre.clone()]).chain(of_deal));
            }
        }
        Self(all)
    }

    pub fn solve(&self, problem: &Problem) -> Result<Finding, Stopped> {
        let (program, moves) = self.program(problem)?;
        Ok(match program.solve(problem.stop)? {
            Solution::Optimal { point, duals, .. } => {
                let mut values: Vec<_> = problem.held.iter().map(|held| held.clone().unwrap_or_default()).collect();
                moves.iter().zip(point).for_each(|((quantity, width), used)| values[*quantity] += width * used);
                Finding::Best { values, weights: duals }
            }
            Solution::Infeasible { weights } => Finding::Infeasible { weights },
            Solution::Unbounded { .. } => Finding::Unbounded,
        })
    }

    /// The program, and for each column its quantity and how far it moves that.
    fn program(&self, problem: &Problem) -> Result<(Program, Vec<(usize, Rational)>), Stopped> {
        let form = &problem.form;
        let bounds = |(row, held): (&Row, Rational)| match row {
            Row::Bounded { floor, cap } => (held - floor, cap.clone()),
            Row::Free | Row::Mirror => (Rational::ZERO, None),
        };
        let (constants, caps) = form.rows.iter().zip(problem.held_sums()).map(bounds).unzip();
        let mut program = Program::with_caps(constants, caps);
        let mut moves = Vec::new();
        for (quantity, axis) in problem.free_axes() {
            problem.poll_at(quantity)?;
            let mut add_column = |range: Range, width: Rational, gains: Vec<Rational>| {
                let rows = axis.terms.iter().map(|term| term.agent.index());
                let mut cost = Total::default();
                rows.clone().zip(&gains).for_each(|(row, gain)| cost.add_product(&form.objective[row], gain));
                program.add_column(
                    cost.value(),
                    range,
                    rows.zip(gains).filter(|(row, _)| form.rows[*row].is_bounded()),
                );
                moves.push((quantity, width));
            };
            let mut before = vec![Rational::ZERO; axis.terms.len()];
            for cell in self.0[quantity].windows(2) {
                let after: Vec<_> = axis.terms.iter().map(|term| safe_value(&term.curve, &cell[1])).collect();
                add_column(Range::Unit, &cell[1] - &cell[0], after.iter().zip(&before).map(|(a, b)| a - b).collect());
                before = after;
            }
            if axis.max().is_none()
                && axis.terms.iter().all(|term| term.curve.bend() == 0 || term.curve.trend().is_gt())
            {
                let last_slopes = axis.terms.iter().map(|term| axis.last_slope(&term.curve));
                add_column(Range::Unlimited, Rational::ONE, last_slopes.collect());
            }
        }
        Ok((program, moves))
    }

    /// Adds knots around the `peaks` of the weighted curves, or further out where there is none. Says whether any is new.
    pub fn refine(&mut self, problem: &Problem, peaks: &[Option<Rational>]) -> bool {
        let mut has_grown = false;
        for (quantity, axis) in problem.free_axes().filter(|(_, axis)| axis.is_curved()) {
            let knots = &mut self.0[quantity];
            let count = knots.len();
            let added = match &peaks[quantity] {
                Some(peak) => around(axis, knots, peak),
                None => {
                    vec![Rational::power_of_two(knots[count - 1].clone().max(Rational::ONE).magnitude() + EXTENSION)]
                }
            };
            add(knots, axis, added.into_iter());
            has_grown |= knots.len() > count;
        }
        has_grown
    }
}

/// A figure so far below the value of `curve` that chords through such stay below its rounded figures too.
fn safe_value(curve: &Curve, x: &Rational) -> Rational {
    if curve.is_rational() {
        return curve.value(x);
    }
    let [lower, upper] = curve.enclosure(x);
    &lower - (upper - &lower) * Rational::from(10)
}

/// Knots on either side of `peak`. They are multiples of a power of two, which keeps the program's numbers short.
fn around(axis: &Axis, knots: &[Rational], peak: &Rational) -> Vec<Rational> {
    let Err(above) = knots.binary_search(peak) else { return Vec::new() };
    let width = knots.get(above).map_or_else(|| peak.clone(), |end| (end - &knots[above - 1]).min(peak.clone()));
    let is_rational = axis.terms.iter().all(|term| term.curve.is_rational());
    if !is_rational && width.magnitude() < peak.magnitude() + FINEST_IRRATIONAL {
        return Vec::new();
    }
    let step = Rational::power_of_two(width.magnitude() + FINER);
    let mark = (rounded_up(peak, 256) / &step).floor();
    let mut added: Vec<_> = MARKS.iter().map(|offset| (&mark + Rational::from(*offset)) * &step).collect();
    // The best deal may be this very number.
    added.extend(peak.to_words().filter(|(_, denominator)| *denominator <= 1 << 16).map(|_| peak.clone()));
    added
}

fn add(knots: &mut Vec<Rational>, axis: &Axis, added: impl Iterator<Item = Rational>) {
    knots.extend(added.filter(|x| x.is_positive() && axis.max().is_none_or(|max| x < max)));
    knots.sort();
    knots.dedup();
}
