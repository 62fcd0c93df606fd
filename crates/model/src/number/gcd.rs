//! Greatest common divisors, which are most of the cost of rational arithmetic.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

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

pub(super) fn wide(mut a: u128, mut b: u128) -> u128 {
    loop {
        match (u64::try_from(a), u64::try_from(b)) {
            (Ok(a), Ok(b)) => return word(a, b).into(),
            (_, Ok(0)) => return a,
            _ => (a, b) = (b, a % b),
        }
    }
}

/// Lehmer's algorithm: Euclid's quotients are found from the leading words and applied in batches.
pub(super) fn big(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = if a.magnitude() >= b.magnitude() { (a.abs(), b.abs()) } else { (b.abs(), a.abs()) };
    while !b.is_zero() {
        if let (Some(a), Some(b)) = (a.to_u128(), b.to_u128()) {
            return wide(a, b).into();
        }
        let shift = a.bits() - 61;
        let leading = |value: &BigInt| (value >> shift).to_i64().unwrap_or(0);
        (a, b) = match certain_steps(leading(&a), leading(&b)) {
            [_, 0, _, _] => {
                let remainder = &a % &b;
                (b, remainder)
            }
            [p, q, r, s] => (&a * p + &b * q, a * r + b * s),
        };
    }
    a
}

/// The matrix of those steps of Euclid's algorithm that the digits below `x` and `y` cannot change.
fn certain_steps(mut x: i64, mut y: i64) -> [i64; 4] {
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r != 0 && y + s != 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    [p, q, r, s]
}
