//! Whether a group can pay for growing, which is whether the spectral radius of its gains over its costs
//! reaches 1 (Perron and Frobenius).
//!
//! The matrix `A` must be irreducible, with costs on its diagonal and negated gains off it.

use concessions_model::Rational;

use super::{Row, Solution, product, solve};
use crate::Error;
use crate::run::Run;

const MOST_SWEEPS: usize = 1000;

pub(crate) enum Growth {
    /// Along these positive rates `d`, everybody loses: `A·d` is positive.
    Costs(Vec<Rational>),
    /// Along these positive rates nothing changes, and along any others somebody loses.
    Neutral(Vec<Rational>),
    /// Along some rates, everybody gains.
    Pays,
}

pub(crate) fn growth(matrix: &[Row], run: &mut Run) -> Result<Growth, Error> {
    let positive = |rates: &[Rational]| rates.iter().all(Rational::is_positive);
    if let Some(rates) = guess(matrix, run)?
        && positive(&rates)
        && matrix.iter().all(|row| product(row, &rates).is_positive())
    {
        return Ok(Growth::Costs(rates));
    }
    Ok(match solve(matrix, &vec![Rational::ONE; matrix.len()], run)? {
        Solution::Unique(rates) if positive(&rates) => Growth::Costs(rates),
        Solution::Singular(null) if positive(&null) => Growth::Neutral(null),
        _ => Growth::Pays,
    })
}

/// Short rates that probably cost everybody, by Gauss and Seidel's method in floating point. The exact solution
/// of a large system is long, and any such rates will do.
fn guess(matrix: &[Row], run: &Run) -> Result<Option<Vec<Rational>>, Error> {
    let relative = |(own, row): (usize, &Row)| {
        let cost = row.iter().find(|(column, _)| *column == own).map_or(f64::NAN, |(_, cost)| cost.to_f64());
        row.iter().filter(|(column, _)| *column != own).map(|(at, gain)| (*at, -gain.to_f64() / cost)).collect()
    };
    let gains: Vec<Vec<(usize, f64)>> = matrix.iter().enumerate().map(relative).collect();
    let mut rates = vec![0.0; matrix.len()];
    // Each rate is a whole number that exceeds what its gains pay for by at least 1.
    for _ in 0..MOST_SWEEPS.min(8 * matrix.len()) {
        run.poll()?;
        let mut changed = false;
        for (own, row) in gains.iter().enumerate() {
            let rate = (2.0 + row.iter().map(|&(at, gain)| gain * rates[at]).sum::<f64>()).floor();
            changed |= rate > std::mem::replace(&mut rates[own], rate);
        }
        if !changed {
            return Ok(rates.into_iter().map(Rational::from_f64).collect());
        }
    }
    Ok(None)
}
