//! Dixon's p-adic lifting.
//!
//! Each solve modulo the prime gives one more digit of the solution in that base, in word arithmetic. The
//! fractions are recovered from the digits by Euclid's algorithm, and accepted only if they solve the system.
//! Unlike elimination in rationals, this takes no greatest common divisors on the way.

use concessions_base::Stop;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Prime;
use super::residual::Residual;
use super::rows::{Row, common_unit, in_units};
use super::stopped::{Stopped, poll};
use crate::number::long;
use crate::{Rational, Total};

/// The fractions are looked for whenever the digits have grown by one part in this many.
const GROWTH: usize = 3;
/// How many leading bits of the remainders decide a batch of Euclid's steps.
const LEADING_BITS: u64 = 61;

/// The `x` with `rows · x = right`, for a square matrix of integers. `solve_modular` gives it modulo `prime`.
pub(super) fn solve(
    rows: &[Row],
    right: &[Rational],
    prime: Prime,
    solve_modular: &dyn Fn(Vec<u64>) -> Vec<u64>,
    stop: &Stop,
) -> Result<Vec<Rational>, Stopped> {
    let unit = common_unit(right.iter());
    let whole = |value: &Rational| poll(stop).map(|()| in_units(value, &unit).numerator());
    let right: Vec<_> = right.iter().map(whole).collect::<Result<_, _>>()?;
    // Throughout, `rows · known + modulus · residuals = right`, where the unknowns have these digits so far.
    let mut digits: Vec<Vec<u64>> = Vec::new();
    let mut modulus = BigInt::one();
    let mut residuals: Vec<_> = right.iter().zip(rows).map(|(value, row)| Residual::new(value.clone(), row)).collect();
    let inverse = prime.wrapping_inverse();
    let mut next_try = 0;
    loop {
        poll(stop)?;
        let next = solve_modular(residuals.iter().map(|residual| residual.residue(prime)).collect());
        residuals.iter_mut().zip(rows).for_each(|(residual, row)| residual.advance(row, &next, prime, inverse));
        digits.push(next);
        modulus *= prime.get();
        if digits.len() < next_try {
            continue;
        }
        next_try = digits.len() + digits.len() / GROWTH;
        let known =
            |unknown: usize| digits.iter().rfold(BigInt::zero(), |sum, place| sum * prime.get() + place[unknown]);
        let Some((numerators, denominator)) = fractions((0..rows.len()).map(known), &modulus, stop)? else { continue };
        if solves(rows, &right, &numerators, &denominator, stop)? {
            return scaled(numerators, &(unit / Rational::from(denominator)), stop);
        }
    }
}

/// Each of the whole `numbers` times `scale`.
///
/// Few of them share much with its denominator. So one long gcd finds what their product shares with that, and each is then
/// compared with this alone.
fn scaled(numbers: Vec<Rational>, scale: &Rational, stop: &Stop) -> Result<Vec<Rational>, Stopped> {
    let denominator = scale.denominator();
    let mut product = BigInt::one();
    for number in numbers.iter().filter(|number| !number.is_zero()) {
        poll(stop)?;
        product = long::remainder(&long::product(&product, &number.numerator()), &denominator);
    }
    let shared = Rational::from(product).gcd(&denominator.into()).numerator();
    numbers.iter().map(|number| poll(stop).map(|()| scale.times_whole(&number.numerator(), &shared))).collect()
}

fn solves(
    rows: &[Row],
    right: &[BigInt],
    numerators: &[Rational],
    denominator: &BigInt,
    stop: &Stop,
) -> Result<bool, Stopped> {
    for (row, value) in rows.iter().zip(right) {
        poll(stop)?;
        let mut side = Total::default();
        row.iter().for_each(|(column, entry)| side.add_product(entry, &numerators[*column]));
        if side.value() != long::product(value, denominator).into() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Numerators over one denominator, of half the length of `modulus`, that equal `residues` modulo it.
fn fractions(
    residues: impl ExactSizeIterator<Item = BigInt>,
    modulus: &BigInt,
    stop: &Stop,
) -> Result<Option<(Vec<Rational>, BigInt)>, Stopped> {
    let small = modulus.bits() / 2 - 1;
    let mut denominator = BigInt::one();
    // Each numerator over the denominator so far, with the factor that it added to that.
    let mut found = Vec::with_capacity(residues.len());
    for residue in residues {
        poll(stop)?;
        let scaled = long::remainder(&long::product(&residue, &denominator), modulus);
        let (numerator, factor) = fraction(scaled, modulus, small, stop)?;
        denominator *= &factor;
        if denominator.bits() > small {
            return Ok(None);
        }
        found.push((numerator, factor));
    }
    let mut later = BigInt::one();
    for (numerator, factor) in found.iter_mut().rev() {
        *numerator *= &later;
        later *= &*factor;
    }
    Ok(Some((found.into_iter().map(|(numerator, _)| numerator.into()).collect(), denominator)))
}

/// A numerator of at most `small` bits, and the positive denominator with which it equals `residue`.
///
/// This is Euclid's algorithm, stopped halfway, in Lehmer's batches. Each remainder stays equal to its factor
/// times `residue`.
fn fraction(residue: BigInt, modulus: &BigInt, small: u64, stop: &Stop) -> Result<(BigInt, BigInt), Stopped> {
    if residue.bits() <= small {
        return Ok((residue, BigInt::one()));
    }
    let mut remainders = [modulus.clone(), residue];
    let mut factors = [BigInt::zero(), BigInt::one()];
    while remainders[1].bits() > small {
        poll(stop)?;
        if remainders[1].bits() > small + LEADING_BITS
            && let Some([p, q, r, s]) = certain_steps(&remainders)
        {
            for [a, b] in [&mut remainders, &mut factors] {
                (*a, *b) = (&*a * p + &*b * q, &*a * r + &*b * s);
            }
        } else {
            let (quotient, remainder) = long::floor_with_remainder(&remainders[0], &remainders[1]);
            remainders[0] = remainder;
            remainders.swap(0, 1);
            factors[0] -= quotient * &factors[1];
            factors.swap(0, 1);
        }
    }
    let ([_, numerator], [_, factor]) = (remainders, factors);
    Ok(if factor.is_negative() { (-numerator, -factor) } else { (numerator, factor) })
}

/// The matrix of those steps that only the leading bits of `remainders` decide, if there are any.
fn certain_steps(remainders: &[BigInt; 2]) -> Option<[i64; 4]> {
    let shift = remainders[0].bits() - LEADING_BITS;
    let [mut x, mut y] = remainders.each_ref().map(|value| i64::try_from(value >> shift).unwrap_or(0));
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r != 0 && y + s != 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then_some([p, q, r, s])
}
