//! Greatest common divisors, which are most of the cost of rational arithmetic.

use dashu_int::ops::Gcd;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::long;
use super::scale::Scale;

/// One division to bring the operands to a like size, then Stein's algorithm.
#[inline]
pub(super) fn word(a: u64, b: u64) -> u64 {
    let (mut small, large) = (a.min(b), a.max(b));
    if small <= 1 {
        return if small == 0 { large } else { 1 };
    }
    let mut large = large % small;
    if large == 0 {
        return small;
    }
    let twos = (small | large).trailing_zeros();
    small >>= small.trailing_zeros();
    while large != 0 {
        large >>= large.trailing_zeros();
        (small, large) = (small.min(large), small.abs_diff(large));
    }
    small << twos
}

/// As [`word`], which takes over as soon as the operands fit.
pub(super) fn wide(a: u128, b: u128) -> u128 {
    if let (Ok(a), Ok(b)) = (u64::try_from(a), u64::try_from(b)) {
        return word(a, b).into();
    }
    let (mut small, mut large) = (a.min(b), a.max(b));
    if small <= 1 {
        return if small == 0 { large } else { 1 };
    }
    let twos = (small | large).trailing_zeros();
    large %= small;
    small >>= small.trailing_zeros();
    while large != 0 {
        large >>= large.trailing_zeros();
        (small, large) = (small.min(large), small.abs_diff(large));
        if let Ok(short) = u64::try_from(small) {
            return u128::from(word(short, (large % small) as u64)) << twos;
        }
    }
    small << twos
}

/// One division if either operand is short or is a decimal's denominator, and otherwise Lehmer's algorithm.
pub(super) fn big(a: &BigInt, b: &BigInt) -> BigInt {
    let (small, large) = if a.magnitude() <= b.magnitude() { (a, b) } else { (b, a) };
    match small.magnitude().to_u128() {
        Some(0) => large.abs(),
        Some(1) => 1.into(),
        Some(short) => {
            let rest = large.magnitude().to_u128().or_else(|| (large.magnitude() % small.magnitude()).to_u128());
            wide(short, rest.unwrap_or_default()).into()
        }
        None => {
            let of_decimal = [(b, a), (a, b)].into_iter().find_map(|(scale, other)| Scale::of(scale)?.gcd(other));
            of_decimal.map_or_else(|| long::back(long::unsigned(small).gcd(long::unsigned(large))), Scale::value)
        }
    }
}
