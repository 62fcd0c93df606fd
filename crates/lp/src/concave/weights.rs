//! From a guess to exact weights under which no quantity gains for ever.

use concessions_math::modular;
use concessions_model::Rational;

use super::basis;
use super::bound::peaks;
use super::deal::SURENESS;
use super::lowering::Lowered;
use super::problem::Problem;
use crate::form::Row;
use crate::interior::Guess;
use crate::program::Stopped;
use crate::rounding::Rounding;

const DIGITS: Rounding = Rounding::Digits(15);
/// How often the quantities that still gain for ever are added to those that are made level.
const MOST_REPAIRS: usize = 4;

/// A bound, with a weight for each row of the form that proves it.
#[derive(Clone)]
pub(super) struct Certificate {
    pub bound: Rational,
    pub weights: Vec<Rational>,
}

/// The best certificate near `guess`. No more are tried once one `is_enough`. Without a `repair`, floats must have left
/// margins.
pub(super) fn near(
    problem: &Problem,
    lowered: &Lowered,
    guess: &Guess,
    has_objective: bool,
    repair: bool,
    is_enough: impl Fn(&Rational) -> bool,
) -> Result<Option<Certificate>, Stopped> {
    let [binding, _, _] = SURENESS;
    let candidates = [(binding, Rounding::Simple), (binding, DIGITS), (f64::NEG_INFINITY, DIGITS)];
    let mut best: Option<Certificate> = None;
    let mut tried: Vec<Vec<Rational>> = Vec::new();
    for (sureness, rounding) in candidates {
        let floats = of_form(problem, lowered, guess, sureness);
        let Some(weights) = floats.iter().map(|&weight| rounding.exact(weight)).collect() else { continue };
        if tried.contains(&weights) {
            continue;
        }
        tried.push(weights);
        let found = levelled(problem, tried[tried.len() - 1].clone(), has_objective, repair && rounding == DIGITS)?;
        best = best.into_iter().chain(found).min_by(|a, b| a.bound.cmp(&b.bound));
        if best.as_ref().is_some_and(|best| is_enough(&best.bound)) {
            break;
        }
    }
    Ok(best)
}

/// The weight of each row of the form. It is 0 unless the guess is this sure that the row binds.
pub(super) fn of_form(problem: &Problem, lowered: &Lowered, guess: &Guess, sureness: f64) -> Vec<f64> {
    let mut weights = vec![0.0; problem.form.rows.len()];
    for (place, &(row, sign)) in lowered.rows.iter().enumerate().filter(|(place, _)| guess.binds[*place] >= sureness) {
        weights[row] += sign * guess.weights[place];
    }
    weights
}

/// The certificate of `weights`. To `repair` them is to move a basis until the quantities that gain for ever are level.
fn levelled(
    problem: &Problem,
    mut weights: Vec<Rational>,
    has_objective: bool,
    repair: bool,
) -> Result<Option<Certificate>, Stopped> {
    let form = &problem.form;
    let mut last_slopes: Vec<modular::Row> = Vec::new();
    for _ in 0..=MOST_REPAIRS {
        let peaks = peaks(problem, &weights, has_objective)?;
        if let Some(bound) = peaks.sum {
            return Ok(Some(Certificate { bound, weights }));
        }
        if !repair {
            break;
        }
        for (axis, _) in form.axes.iter().zip(&peaks.places).filter(|(_, place)| place.is_none()) {
            last_slopes
                .push(axis.terms.iter().map(|term| (term.agent.index(), axis.last_slope(&term.curve))).collect());
        }
        let whole =
            |row: usize| if has_objective { &weights[row] + &form.objective[row] } else { weights[row].clone() };
        let excess = |slopes: &modular::Row| slopes.iter().map(|(row, slope)| whole(*row) * slope).sum::<Rational>();
        let lacking: Vec<_> = last_slopes.iter().map(|slopes| -excess(slopes)).collect();
        let rooms: Vec<_> = weights.iter().map(|weight| weight.to_f64().abs()).collect();
        let changes = basis::changes(&last_slopes, &lacking, &rooms, problem.stop)?;
        for ((weight, change), row) in weights.iter_mut().zip(changes).zip(&form.rows) {
            *weight += change;
            if weight.is_negative() && !matches!(row, Row::Bounded { cap: Some(_), .. }) {
                *weight = Rational::ZERO;
            }
        }
    }
    Ok(None)
}
