//! Exact weights for nodes that tie with the target.
//!
//! Where many choices are equally good, as when any donor's euro is as good as another's, whole subtrees have exactly
//! the value of the best solution. Without a lattice, weights that are off by a rounding error refute none of them.
//! But such ties come from simple rates of exchange, so the simplest fractions near the floats are the exact weights.

use concessions_math::short::fraction_near;
use concessions_model::Rational;

use super::core::{COST_ROW, Core};
use crate::problem::{OBJECTIVE, RowId};

/// Floats and the jitter move a weight by no more than this share of itself.
const TOLERANCE: f64 = 3e-4;
/// A smaller weight, beside the objective's 1, is taken to be 0.
const NEGLIGIBLE: f64 = 1e-5;
/// A fraction is simple if its terms multiply to no more than this, leaving aside factors of ten.
const SIMPLE: f64 = 1000.0;

/// The simple weights on the problem's rows that `guess` stands for, if all are simple. The objective's is 1.
pub(super) fn simple_weights(core: &Core, guess: &[f64]) -> Option<Vec<(RowId, Rational)>> {
    let unit = |place: usize| core.scale(place) * core.problem.rows[core.rows[place]].unit.to_f64();
    let places = (1..core.rows.len()).filter(|&place| guess[place] > NEGLIGIBLE * guess[COST_ROW]);
    let weight = |place: usize| Some((core.rows[place], simplest(guess[place] * unit(COST_ROW) / unit(place))?));
    let mut weights: Vec<_> = places.map(weight).chain([Some((OBJECTIVE, Rational::ONE))]).collect::<Option<_>>()?;
    weights.sort_unstable_by_key(|(row, _)| *row);
    Some(weights)
}

/// The simple fraction that is near `number`, if there is one.
fn simplest(number: f64) -> Option<Rational> {
    let (mut scaled, mut scale) = (Some(number).filter(|number| number.is_normal())?, Rational::ONE);
    while !(0.1..100.0).contains(&scaled) {
        let (factor, inverse) = if scaled < 1.0 { (10.0, Rational::new(1, 10)) } else { (0.1, 10.into()) };
        scaled *= factor;
        scale *= inverse;
    }
    Some(fraction_near(scaled, TOLERANCE, |p, q| p * q <= SIMPLE)? * scale)
}

#[test]
fn floats_near_simple_fractions_become_them() {
    let cases =
        [(1.000_01, Some((1, 1))), (0.999_99, Some((1, 1))), (0.666_7, Some((2, 3))), (2.5e-7, Some((1, 4_000_000)))];
    for (number, fraction) in cases.into_iter().chain([(37_000.1, Some((37_000, 1))), (1.618_034, None), (0.0, None)]) {
        assert_eq!(simplest(number), fraction.map(|(p, q)| Rational::new(p, q)), "{number}");
    }
}
