//! Exact solutions of sparse linear systems, by Dixon's lifting.
//!
//! The matrix is factored once modulo a word. Each solve with those factors gives one more digit of the
//! solution in that base, and enough digits determine the fractions. So the work follows the size of the
//! answer, and no intermediate number is much larger. A solution is returned only after an exact check.

mod growth;
mod modular;

use concessions_model::{BigInt, Rational, Total};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

pub(crate) use self::growth::{Growth, growth};
use self::modular::{Factors, Modulus};
use crate::Error;
use crate::run::Run;

/// The entries of a row of a square matrix, by column. The diagonal one is not 0.
pub(crate) type Row = Vec<(usize, Rational)>;

#[derive(Debug, PartialEq)]
pub(crate) enum Solution {
    Unique(Vec<Rational>),
    /// A principal block is singular. This vector is 0 outside the block, is 1 somewhere in it, and makes the
    /// block's rows 0.
    Singular(Vec<Rational>),
}

/// A Mersenne prime.
const FIRST_MODULUS: u64 = (1 << 61) - 1;

/// Solves `matrix · x = right`.
pub(crate) fn solve(matrix: &[Row], right: &[Rational], run: &mut Run) -> Result<Solution, Error> {
    run.systems += 1;
    let whole = |(row, right): (&Row, &Rational)| {
        let unit = common_unit(row.iter().map(|(_, entry)| entry));
        (row.iter().map(|(column, entry)| (*column, entry / &unit)).collect(), right / &unit)
    };
    let (matrix, right): (Vec<Row>, Vec<Rational>) = matrix.iter().zip(right).map(whole).unzip();
    let mut modulus = Modulus(FIRST_MODULUS);
    loop {
        let factors = Factors::new(&matrix, modulus, run)?;
        let Some(failed) = factors.failure else { return lift(&matrix, &factors, &right, run).map(Solution::Unique) };
        let entry = |row: &Row| row.iter().find(|(column, _)| *column == failed).map(|(_, entry)| -entry);
        let column: Vec<_> = matrix.iter().map(|row| entry(row).unwrap_or_default()).collect();
        let mut null = lift(&matrix, &factors, &column, run)?;
        null[failed] = Rational::ONE;
        if product(&matrix[failed], &null).is_zero() {
            return Ok(Solution::Singular(null));
        }
        // The pivot is not 0, and only shares a factor with the modulus.
        modulus.0 -= 2;
    }
}

pub(crate) fn product(row: &Row, x: &[Rational]) -> Rational {
    let mut total = Total::default();
    row.iter().for_each(|(column, entry)| total.add_product(entry, &x[*column]));
    total.value()
}

/// A positive number of which all of `numbers` are whole multiples.
fn common_unit<'a>(numbers: impl Iterator<Item = &'a Rational>) -> Rational {
    let unit = numbers.fold(Rational::ZERO, |unit, number| unit.gcd(number));
    if unit.is_zero() { Rational::ONE } else { unit }
}

/// Solves the block that `factors` covers. `matrix` holds integers.
fn lift(matrix: &[Row], factors: &Factors, right: &[Rational], run: &Run) -> Result<Vec<Rational>, Error> {
    let (modulus, unit) = (factors.modulus, common_unit(right.iter()));
    let right: Vec<BigInt> = right.iter().map(|value| (value / &unit).numerator()).collect();
    // In the block's rows, matrix · known + power · residual = right.
    let (mut known, mut power, mut residual) = (vec![BigInt::zero(); right.len()], BigInt::one(), right.clone());
    let mut next_try = 0;
    loop {
        run.poll()?;
        let digits = factors.solve(residual.iter().map(|value| modulus.reduce(value)).collect());
        let exact: Vec<Rational> = digits.iter().map(|&digit| digit.into()).collect();
        for index in factors.block() {
            known[index] += &power * digits[index];
            residual[index] -= product(&matrix[index], &exact).numerator();
            residual[index] /= modulus.0;
        }
        power *= modulus.0;
        if power.bits() < next_try {
            continue;
        }
        next_try = power.bits() + power.bits() / 2;
        let Some(denominator) = common_denominator(&known, &power, run)? else { continue };
        let numerators: Vec<_> = known.iter().map(|value| centred(value * &denominator, &power).into()).collect();
        if factors.block().all(|index| product(&matrix[index], &numerators) == (&right[index] * &denominator).into()) {
            let unit = unit / Rational::from(denominator);
            return numerators.iter().map(|numerator| run.poll().map(|()| numerator * &unit)).collect();
        }
    }
}

/// The residue of `value` that is nearest to 0.
fn centred(value: BigInt, modulus: &BigInt) -> BigInt {
    let residue = value.mod_floor(modulus);
    if &residue + &residue > *modulus { residue - modulus } else { residue }
}

/// A small number whose products with `residues` are all small, where small is half the length of `modulus`.
/// Euclid's algorithm, stopped halfway, finds the factor that each residue still needs.
fn common_denominator(residues: &[BigInt], modulus: &BigInt, run: &Run) -> Result<Option<BigInt>, Error> {
    let small = (modulus.bits() - 2) / 2;
    let mut denominator = BigInt::one();
    for residue in residues {
        run.poll()?;
        let mut previous = (modulus.clone(), BigInt::zero());
        let mut current = (centred(residue * &denominator, modulus).abs(), BigInt::one());
        while current.0.bits() > small {
            let (quotient, remainder) = previous.0.div_rem(&current.0);
            let factor = &previous.1 + quotient * &current.1;
            previous = std::mem::replace(&mut current, (remainder, factor));
        }
        denominator *= current.1;
        if denominator.bits() > small {
            return Ok(None);
        }
    }
    Ok(Some(denominator))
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
        let p = FIRST_MODULUS as i64;
        let expected = vec![Rational::new(2, p), Rational::new(p + 2, p)];
        assert_eq!(solved([[p + 1, -1], [-1, 1]], [1, 1]), Solution::Unique(expected));
    }

    #[test]
    fn a_singular_matrix_gives_its_null_vector() {
        assert_eq!(solved([[2, -3], [-4, 6]], [1, 1]), Solution::Singular(vec![Rational::new(3, 2), Rational::ONE]));
    }
}
