//! Exact solutions of integer systems by Dixon's p-adic lifting.
//!
//! One factorisation modulo a prime gives the solution's digits in that base, one after another, in word
//! arithmetic. The fractions are recovered from the digits by Euclid's algorithm, and accepted only if they
//! solve the system. Unlike elimination in rationals, this takes no greatest common divisors on the way.

use concessions_model::{BigInt, Rational, Stop, Total};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::modular::Prime;
use super::{Stopped, poll};

/// Solves `rows · x = right`, for integer `rows` whose inverse modulo `prime` is applied by `solve_modular`.
pub(super) fn solve(
    rows: &[Vec<(usize, Rational)>],
    right: &[Rational],
    prime: Prime,
    solve_modular: impl Fn(Vec<u64>) -> Vec<u64>,
    stop: &Stop,
) -> Result<Vec<Rational>, Stopped> {
    if let [first, second] = rows {
        return Ok(by_cramers_rule([first, second], right));
    }
    if let ([row], [right]) = (rows, right) {
        return Ok(vec![right / &row[0].1]);
    }
    let unit = right.iter().fold(Rational::ZERO, |unit, value| unit.gcd(value));
    if unit.is_zero() {
        return Ok(right.to_vec());
    }
    let right: Vec<BigInt> = right.iter().map(|value| (value / &unit).numerator()).collect();
    // Throughout, `rows · known + modulus · residual = right`.
    let (mut known, mut modulus, mut residual) = (vec![BigInt::zero(); right.len()], BigInt::one(), right.clone());
    let mut batch = 2;
    loop {
        for _ in 0..batch {
            poll(stop)?;
            let digits = solve_modular(residual.iter().map(|value| prime.reduce(value)).collect());
            for (row, residual) in rows.iter().zip(&mut residual) {
                let mut explained = Total::default();
                row.iter().for_each(|(column, entry)| explained.add_product(entry, &digits[*column].into()));
                *residual -= explained.value().numerator();
                *residual /= prime.0;
            }
            known.iter_mut().zip(digits).for_each(|(known, digit)| *known += &modulus * digit);
            modulus *= prime.0;
        }
        if let Some((numerators, denominator)) = fractions(&known, &modulus, stop)? {
            let side = |row: &Vec<(usize, Rational)>| -> BigInt {
                row.iter().map(|(column, entry)| entry.numerator() * &numerators[*column]).sum()
            };
            if rows.iter().zip(&right).all(|(row, right)| side(row) == right * &denominator) {
                let scale = unit / Rational::from(denominator);
                return numerators.into_iter().map(|n| poll(stop).map(|()| Rational::from(n) * &scale)).collect();
            }
        }
        batch += batch / 2;
    }
}

/// Lifting takes time quadratic in the length of `right`, which two equations do not need.
fn by_cramers_rule(rows: [&Vec<(usize, Rational)>; 2], right: &[Rational]) -> Vec<Rational> {
    let entry = |row: &Vec<(usize, Rational)>, column| row.iter().find(|entry| entry.0 == column).map(|e| e.1.clone());
    let [[a, b], [c, d]] = rows.map(|row| [0, 1].map(|column| entry(row, column).unwrap_or_default()));
    let determinant = &a * &d - &b * &c;
    vec![(d * &right[0] - b * &right[1]) / &determinant, (a * &right[1] - c * &right[0]) / determinant]
}

/// Small numerators over one small denominator that equal `residues` modulo `modulus`, if there are any.
fn fractions(residues: &[BigInt], modulus: &BigInt, stop: &Stop) -> Result<Option<(Vec<BigInt>, BigInt)>, Stopped> {
    let small = modulus.bits() / 2 - 1;
    let (mut numerators, mut denominator) = (Vec::with_capacity(residues.len()), BigInt::one());
    for residue in residues {
        // Euclid's algorithm, keeping each remainder equal to its factor times the first.
        let mut earlier = (modulus.clone(), BigInt::zero());
        let (mut remainder, mut factor) = ((residue * &denominator) % modulus, BigInt::one());
        poll(stop)?;
        while remainder.bits() > small {
            poll(stop)?;
            let (quotient, next) = earlier.0.div_rem(&remainder);
            let next_factor = earlier.1 - quotient * &factor;
            earlier = (remainder, factor);
            (remainder, factor) = (next, next_factor);
        }
        if factor.is_negative() {
            (remainder, factor) = (-remainder, -factor);
        }
        if !factor.is_one() {
            denominator *= &factor;
            if denominator.bits() > small {
                return Ok(None);
            }
            numerators.iter_mut().for_each(|numerator| *numerator *= &factor);
        }
        numerators.push(remainder);
    }
    Ok(Some((numerators, denominator)))
}
