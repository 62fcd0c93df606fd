//! Powers that are rational.

use num_bigint::BigInt;
use num_traits::{One, Pow, ToPrimitive};

use crate::Rational;

/// How many primes a long number is tested by, before its root is taken.
const WITNESSES: usize = 8;

/// `base^exponent`, if that is rational. Both are positive.
pub(super) fn rational_power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    if *base == Rational::ONE {
        return Some(Rational::ONE);
    }
    let (times, degree) = exponent.to_words()?;
    let times = u32::try_from(times).ok()?;
    let degree = u32::try_from(degree).ok()?;
    let (numerator, denominator) = base.parts();
    if !may_be_power(&numerator, degree) || !may_be_power(&denominator, degree) {
        return None;
    }
    let numerator = root(&numerator, degree)?;
    let denominator = root(&denominator, degree)?;
    Some(Rational::from_coprime_big(numerator.pow(times), denominator.pow(times)))
}

/// The root of this `degree`, if it is whole.
fn root(number: &BigInt, degree: u32) -> Option<BigInt> {
    let root = number.nth_root(degree);
    (Pow::pow(&root, degree) == *number).then_some(root)
}

/// False only if `number` has no whole root of this `degree`.
fn may_be_power(number: &BigInt, degree: u32) -> bool {
    let degree = u64::from(degree);
    if degree == 1 || number.is_one() {
        return true;
    }
    if number.bits() < degree || number.trailing_zeros().is_some_and(|twos| !twos.is_multiple_of(degree)) {
        return false;
    }
    // By Fermat's little theorem, a power r^degree raised to (p - 1) / degree is 0 or 1 modulo a prime p. Of other numbers,
    // about one in `degree` passes for each prime.
    let candidates = (1..).map_while(|multiple| u32::try_from(multiple * degree + 1).ok());
    candidates.filter(|&candidate| is_prime(candidate)).take(WITNESSES).all(|prime| {
        let residue = (number % prime).to_u64().unwrap_or_default();
        modular_power(residue, u64::from(prime - 1) / degree, prime.into()) <= 1
    })
}

fn is_prime(number: u32) -> bool {
    (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}

fn modular_power(base: u64, exponent: u64, modulus: u64) -> u64 {
    (0..=exponent.ilog2()).rev().fold(1, |power, bit| {
        let squared = power * power % modulus;
        if exponent >> bit & 1 == 1 { squared * base % modulus } else { squared }
    })
}
