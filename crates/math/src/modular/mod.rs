//! Exact solutions of sparse linear systems, for the solvers. It is no part of the stable interface.
//!
//! The matrix is factored once modulo a prime, where numbers cannot grow, and solutions are lifted from there to
//! fractions. So the work follows the size of the answer. A solution is returned only after an exact check.

mod factors;
mod lifting;
mod prime;
mod rows;
mod stopped;

use concessions_base::Stop;

use crate::Rational;
use factors::Factors;
use rows::in_units;
use stopped::poll;

pub use factors::Pivoting;
pub use prime::Prime;
pub use rows::{Row, make_whole, transposed};
pub use stopped::Stopped;

/// A factored matrix. Its *block* is the rows and columns of its pivots, and is nonsingular.
pub struct System {
    /// The rows, each divided by its unit.
    rows: Vec<Row>,
    units: Vec<Rational>,
    width: usize,
    factors: Factors,
}

impl System {
    /// Factors as much of `rows` as `pivoting` finds to be nonsingular modulo `prime`.
    pub fn new(
        mut rows: Vec<Row>,
        width: usize,
        pivoting: Pivoting,
        prime: Prime,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let units = rows.iter_mut().map(|row| poll(stop).map(|()| make_whole(row))).collect::<Result<_, _>>()?;
        let factors = Factors::new(&rows, width, pivoting, prime, stop)?;
        Ok(Self { rows, units, width, factors })
    }

    /// The row and the column of each pivot.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.factors.pivots()
    }

    /// The row at which [`Pivoting::Diagonal`] ended, because its pivot was 0 modulo the prime.
    pub fn failure(&self) -> Option<usize> {
        self.factors.failure
    }

    /// The `x` that is 0 outside the block, and has `matrix · x = right` in the block's rows.
    pub fn solve(&self, right: &[Rational], stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let equation = |(row, _): (usize, _)| poll(stop).map(|()| (row, in_units(&right[row], &self.units[row])));
        let right = self.pivots().map(equation).collect::<Result<Vec<_>, _>>()?;
        let solve_modular = |right| self.factors.solve(right, self.width);
        lifting::solve(&self.rows, self.width, &right, self.factors.prime, &solve_modular, stop)
    }

    /// The `y` that is 0 outside the block, and has `y · matrix = right` in the block's columns.
    pub fn solve_transposed(&self, right: &[Rational], stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let height = self.rows.len();
        let columns = transposed(&self.rows, self.width);
        let right: Vec<_> = self.pivots().map(|(_, column)| (column, right[column].clone())).collect();
        let solve_modular = |right| self.factors.solve_transposed(right, height);
        let weights = lifting::solve(&columns, height, &right, self.factors.prime, &solve_modular, stop)?;
        weights
            .into_iter()
            .zip(&self.units)
            .map(|(weight, unit)| poll(stop).map(|()| in_units(&weight, unit)))
            .collect()
    }
}

/// A solution of `equations`, each of which is a row and what it equals. One that repeats or contradicts the earlier
/// ones is left out. The earliest unknowns are solved for, and those that stay open keep their `guesses`.
pub fn solve_in_order(
    equations: Vec<(Row, Rational)>,
    mut guesses: Vec<Rational>,
    stop: &Stop,
) -> Result<Vec<Rational>, Stopped> {
    let (rows, mut right): (Vec<Row>, Vec<Rational>) = equations.into_iter().unzip();
    let system = System::new(rows.clone(), guesses.len(), Pivoting::InOrder, Prime::FIRST, stop)?;
    system.pivots().for_each(|(_, column)| guesses[column] = Rational::ZERO);
    for (row, right) in rows.iter().zip(&mut right) {
        *right -= row.iter().map(|(column, entry)| entry * &guesses[*column]).sum::<Rational>();
    }
    let solved = system.solve(&right, stop)?;
    Ok(solved.into_iter().zip(guesses).map(|(solved, guess)| solved + guess).collect())
}
