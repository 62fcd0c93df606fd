//! The neighbours of an irrational power or logarithm, by series in fixed point, with ever more bits until no digit is
//! in doubt.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use super::neighbours::DIGITS;
use crate::Rational;

/// The bits after the point, at first and at the most. With the most, both figures hold but may be two steps apart.
const BITS: [u64; 2] = [160, 5120];
/// The rounding errors of all terms, times any exponent that they are scaled by, stay below this many bits.
const GUARD: u64 = 64;

/// `factor · base^exponent`, for a positive `base` and an `exponent` that is positive and not large.
pub(super) fn power(factor: &Rational, base: &Rational, exponent: &Rational) -> [Rational; 2] {
    enclose(|bits| {
        let two = ln_2(bits);
        let product = ln(base, bits) * exponent.numerator() / exponent.denominator();
        let doublings = &product / &two;
        let scale = Rational::power_of_two(doublings.to_i64().expect("the exponent is not large") - bits as i64);
        (exp(&(product - doublings * two), bits), factor * scale)
    })
}

/// `factor · ln(argument)`, for an `argument` above 1.
pub(super) fn logarithm(factor: &Rational, argument: &Rational) -> [Rational; 2] {
    // Near 1, the logarithm starts with as many zeros as the distance from 1 does.
    let zeros = (argument - Rational::ONE).magnitude().min(0).unsigned_abs();
    enclose(|bits| (ln(argument, bits + zeros), factor * Rational::power_of_two(-((bits + zeros) as i64))))
}

/// `approximate` gives an integer that is off by less than 2^[`GUARD`], and the unit in which it measures the value.
fn enclose(approximate: impl Fn(u64) -> (BigInt, Rational)) -> [Rational; 2] {
    let [mut bits, most] = BITS;
    loop {
        let (count, unit) = approximate(bits);
        let error = BigInt::one() << GUARD;
        let mut ends = [&count - &error, count + error].map(|end| Rational::from(end) * &unit);
        ends.sort();
        let step = last_digit(&ends[0].abs().max(ends[1].abs()));
        let [lower, upper] = [(&ends[0] / &step).floor(), (&ends[1] / &step).ceil()];
        if &upper - &lower <= Rational::ONE || bits >= most {
            return [lower * &step, upper * step];
        }
        bits *= 2;
    }
}

/// The value of the last significant digit of a positive number.
fn last_digit(number: &Rational) -> Rational {
    // A bit is 0.30103 digits. This starts at or above the number of digits before the point.
    let mut digits = (number.magnitude() * 30_103).div_euclid(100_000) + 2;
    while Rational::power_of_ten(digits - 1) > *number {
        digits -= 1;
    }
    Rational::power_of_ten(digits - DIGITS)
}

/// 2·atanh(`z`) in fixed point, for |z| at most 1/3. That is ln((1 + z) / (1 - z)).
fn twice_atanh(z: &Rational, bits: u64) -> BigInt {
    let size = (z.abs().numerator() << bits) / z.denominator();
    let square = (&size * &size) >> bits;
    let (mut sum, mut power, mut divisor) = (BigInt::zero(), size, 1u32);
    while !power.is_zero() {
        sum += &power / divisor;
        power = (power * &square) >> bits;
        divisor += 2;
    }
    sum * 2 * z.signum()
}

fn ln_2(bits: u64) -> BigInt {
    twice_atanh(&Rational::new(1, 3), bits)
}

/// The natural logarithm of a positive number, in fixed point.
fn ln(number: &Rational, bits: u64) -> BigInt {
    let doublings = if number.floor() == Rational::ONE { 0 } else { number.magnitude() - 1 };
    let near_one = number * Rational::power_of_two(-doublings);
    let rest = twice_atanh(&((&near_one - Rational::ONE) / (&near_one + Rational::ONE)), bits);
    if doublings == 0 { rest } else { rest + ln_2(bits) * doublings }
}

/// e to the power `exponent`, which is less than 1 in size. Both are in fixed point.
fn exp(exponent: &BigInt, bits: u64) -> BigInt {
    let (mut sum, mut term, mut divisor) = (BigInt::zero(), BigInt::one() << bits, 1u32);
    while !term.is_zero() {
        sum += &term;
        let sign = term.sign() * exponent.sign();
        term = BigInt::from_biguint(sign, ((term.magnitude() * exponent.magnitude()) >> bits) / divisor);
        divisor += 1;
    }
    sum
}
