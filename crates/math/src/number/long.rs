//! Operations on integers of any length, which hand long ones to `dashu-int`.
//!
//! `num-bigint` is the type of the interface. But it has no transform for products, pads long divisions to a power of
//! two, and takes quadratic time to read digits. Converting takes linear time.

use dashu_int::ops::DivRemEuclid;
use dashu_int::{IBig, UBig, Word};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed};

/// Products are converted once both factors have this many bits.
const LONG_FACTOR: u64 = 1 << 14;
/// Divisions are converted once the divisor has this many bits, and so are numbers to be written.
const LONG_DIVISOR: u64 = 1 << 11;
/// Text is converted once it has this many digits.
const LONG_TEXT: usize = 5000;

const HALVES: u32 = Word::BITS / u32::BITS;

pub(super) fn unsigned(value: &BigInt) -> UBig {
    let word = |halves: &[u32]| (0..).zip(halves).map(|(at, &half)| Word::from(half) << (at * u32::BITS)).sum();
    UBig::from_words(&value.magnitude().to_u32_digits().chunks(HALVES as usize).map(word).collect::<Vec<_>>())
}

pub(super) fn signed(value: &BigInt) -> IBig {
    let size = IBig::from(unsigned(value));
    if value.is_negative() { -size } else { size }
}

pub(super) fn back(value: impl Into<IBig>) -> BigInt {
    let (sign, size) = value.into().into_parts();
    let halves = |&word: &Word| (0..HALVES).map(move |at| (word >> (at * u32::BITS)) as u32);
    let sign = if sign == dashu_int::Sign::Negative { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, BigUint::new(size.as_words().iter().flat_map(halves).collect()))
}

#[inline]
pub(crate) fn product(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < LONG_FACTOR { a * b } else { back(signed(a) * signed(b)) }
}

/// As [`product`], in place.
#[inline]
pub(super) fn multiply(a: &mut BigInt, b: &BigInt) {
    if b.bits() < LONG_FACTOR { *a *= b } else { *a = product(a, b) }
}

/// Rounds towards 0.
pub(super) fn quotient(a: &BigInt, b: &BigInt) -> BigInt {
    match b.bits() {
        _ if b.is_one() => a.clone(),
        ..LONG_DIVISOR => a / b,
        _ => back(signed(a) / signed(b)),
    }
}

/// Has the sign of `a`.
pub(crate) fn remainder(a: &BigInt, b: &BigInt) -> BigInt {
    if b.bits() < LONG_DIVISOR { a % b } else { back(signed(a) % signed(b)) }
}

/// The quotient rounded down and the remainder, for a positive `b`.
#[inline]
pub(crate) fn floor_with_remainder(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    if b.bits() < LONG_DIVISOR {
        return if a.is_negative() { a.div_mod_floor(b) } else { a.div_rem(b) };
    }
    let (quotient, remainder) = signed(a).div_rem_euclid(signed(b));
    (back(quotient), back(remainder))
}

/// The 64 bits of the size of `value` that start at this `bit`.
pub(super) fn word_at(value: &BigInt, bit: u64) -> u64 {
    let word = |at: u64| u128::from(value.iter_u64_digits().nth(at as usize).unwrap_or(0));
    ((word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64)) as u64
}

/// The decimal digits, without a sign.
pub(super) fn digits(value: &BigInt) -> String {
    if value.bits() < LONG_DIVISOR { value.magnitude().to_string() } else { unsigned(value).to_string() }
}

/// The value of decimal `digits`.
pub(super) fn parse(digits: &[u8]) -> Option<BigInt> {
    if digits.len() < LONG_TEXT {
        return BigInt::parse_bytes(digits, 10);
    }
    str::from_utf8(digits).ok()?.parse::<UBig>().ok().map(back)
}
