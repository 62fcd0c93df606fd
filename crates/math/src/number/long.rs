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
/// Divisions are converted once the divisor has this many bits.
const LONG_DIVISOR: u64 = 1 << 11;
/// Text is converted once it has this many digits.
const LONG_TEXT: usize = 5000;

const HALVES: usize = (Word::BITS / u32::BITS) as usize;

pub(super) fn unsigned(value: &BigInt) -> UBig {
    let words = |digit: u64| (0..u64::BITS / Word::BITS).map(move |at| (digit >> (at * Word::BITS)) as Word);
    let mut all = Vec::with_capacity(value.bits().div_ceil(Word::BITS.into()) as usize + 1);
    value.iter_u64_digits().for_each(|digit| all.extend(words(digit)));
    UBig::from_words(&all)
}

pub(super) fn signed(value: &BigInt) -> IBig {
    let size = IBig::from(unsigned(value));
    if value.is_negative() { -size } else { size }
}

pub(super) fn back(value: impl Into<IBig>) -> BigInt {
    let (sign, size) = value.into().into_parts();
    let words = size.as_words();
    let half = |at: usize| (words[at / HALVES] >> (at % HALVES * u32::BITS as usize)) as u32;
    let sign = if sign == dashu_int::Sign::Negative { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, BigUint::new((0..words.len() * HALVES).map(half).collect()))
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
    unsigned(value).to_string()
}

/// The value of decimal `digits`.
pub(super) fn parse(digits: &[u8]) -> Option<BigInt> {
    if digits.len() < LONG_TEXT {
        return BigInt::parse_bytes(digits, 10);
    }
    str::from_utf8(digits).ok()?.parse::<UBig>().ok().map(back)
}
