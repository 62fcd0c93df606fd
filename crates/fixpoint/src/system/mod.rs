//! Exact solutions of square linear systems, with pivots on the diagonal, so that a singular one gives a singular
//! principal block.

mod growth;

use concessions_math::modular::{Pivoting, Prime, Stopped, System};
use concessions_model::{Rational, Stop, Total};

use crate::Error;
use crate::run::Run;

pub(crate) use self::growth::{Growth, growth};

/// The entries of a row of a square matrix, by column. The diagonal one is not 0.
pub(crate) type Row = Vec<(usize, Rational)>;

#[derive(Debug, PartialEq)]
pub(crate) enum Solution {
    Unique(Vec<Rational>),
    /// A principal block is singular. This vector is 0 outside the block, is 1 somewhere in it, and makes the
    /// block's rows 0.
    Singular(Vec<Rational>),
}

/// Solves `matrix · x = right`.
pub(crate) fn solve(matrix: &[Row], right: &[Rational], run: &mut Run) -> Result<Solution, Error> {
    run.systems += 1;
    solve_until(matrix, right, &run.options.stop).map_err(|Stopped| Error::Stopped)
}

fn solve_until(matrix: &[Row], right: &[Rational], stop: &Stop) -> Result<Solution, Stopped> {
    let mut prime = Prime::FIRST;
    loop {
        let system = System::new(matrix.to_vec(), matrix.len(), Pivoting::Diagonal, prime, stop)?;
        let Some(failed) = system.failure() else { return system.solve(right, stop).map(Solution::Unique) };
        let entry = |row: &Row| row.iter().find(|(column, _)| *column == failed).map(|(_, entry)| -entry);
        let column: Vec<_> = matrix.iter().map(|row| entry(row).unwrap_or_default()).collect();
        let mut null = system.solve(&column, stop)?;
        null[failed] = Rational::ONE;
        if product(&matrix[failed], &null).is_zero() {
            return Ok(Solution::Singular(null));
        }
        // The pivot is not 0, but a multiple of the prime.
        prime = prime.next();
    }
}

pub(crate) fn product(row: &Row, x: &[Rational]) -> Rational {
    let mut total = Total::default();
    row.iter().for_each(|(column, entry)| total.add_product(entry, &x[*column]));
    total.value()
}

#[cfg(test)]
mod tests {
    use concessions_model::Options;

    use super::*;

    fn solved(matrix: [[i64; 2]; 2], right: [i64; 2]) -> Solution {
        let rows = matrix.map(|row| row.into_iter().map(Rational::from).enumerate().collect());
        solve(&rows, &right.map(Rational::from), &mut Run::new(&Options::default())).unwrap()
    }

    #[test]
    fn a_pivot_that_the_modulus_divides_is_not_taken_for_zero() {
        let p = Prime::FIRST.get() as i64;
        let expected = vec![Rational::new(2, p), Rational::new(p + 2, p)];
        assert_eq!(solved([[p + 1, -1], [-1, 1]], [1, 1]), Solution::Unique(expected));
    }

    #[test]
    fn a_singular_matrix_gives_its_null_vector() {
        assert_eq!(solved([[2, -3], [-4, 6]], [1, 1]), Solution::Singular(vec![Rational::new(3, 2), Rational::ONE]));
    }
}
