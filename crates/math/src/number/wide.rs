//! Positive numbers with 128 significant bits, in integer arithmetic.
//!
//! Each operation states a bound on the relative error that it adds, in multiples of u = 2^-127.

use num_bigint::BigInt;

use crate::Rational;
use crate::number::scale::{POWERS_OF_FIVE, WIDE_FIVES};
use crate::number::{Repr, long};

/// The bits after the point in a mantissa.
pub(super) const POINT: i64 = 127;
/// The mantissa that stands for 1.
pub(super) const ONE: u128 = 1 << POINT;

/// `mantissa · 2^(exponent - 127)`. The top bit of the mantissa is set, so the number is from 2^exponent up to twice that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide {
    pub mantissa: u128,
    pub exponent: i64,
}

/// `a · b / 2^128`, rounded down.
#[inline]
pub(super) const fn high_product(a: u128, b: u128) -> u128 {
    const LOW: u128 = u64::MAX as u128;
    let first = (a >> 64) * (b & LOW) + (((a & LOW) * (b & LOW)) >> 64);
    let second = (a & LOW) * (b >> 64) + (first & LOW);
    (a >> 64) * (b >> 64) + (first >> 64) + (second >> 64)
}

impl Wide {
    /// Exactly `count · 2^unit`, for a positive `count`.
    #[inline]
    pub const fn new(count: u128, unit: i64) -> Self {
        let zeros = count.leading_zeros();
        Self { mantissa: count << zeros, exponent: unit + POINT - zeros as i64 }
    }

    /// The size of a `number` other than 0, within 20 u.
    #[inline]
    pub fn of(number: &Rational) -> Self {
        match &number.0 {
            Repr::Small(numerator, denominator) => {
                let size = Self::new(numerator.unsigned_abs().into(), 0);
                if denominator.get() == 1 { size } else { size.over(Self::new(denominator.get().into(), 0)) }
            }
            Repr::Big(parts) => Self::of_integer(&parts.0).over(Self::of_integer(&parts.1)),
        }
    }

    /// Within 1 u.
    fn of_integer(integer: &BigInt) -> Self {
        let dropped = integer.bits().saturating_sub(u128::BITS.into());
        let high = u128::from(long::word_at(integer, dropped + 64));
        Self::new(high << 64 | u128::from(long::word_at(integer, dropped)), dropped as i64)
    }

    /// Within 2 u for each 55 of the `exponent`.
    pub fn power_of_ten(exponent: u64) -> Self {
        let five_to = |fives: u64| Self::new(POWERS_OF_FIVE[fives as usize], fives as i64);
        (0..exponent / WIDE_FIVES).fold(five_to(exponent % WIDE_FIVES), |power, _| power.times(five_to(WIDE_FIVES)))
    }

    /// Within 2 u, since the high product is at least 2^126.
    #[inline]
    pub const fn times(self, other: Self) -> Self {
        Self::new(high_product(self.mantissa, other.mantissa), self.exponent + other.exponent + 1 - POINT)
    }

    /// Within 18 u.
    #[inline]
    pub const fn over(self, other: Self) -> Self {
        self.times(other.reciprocal())
    }

    /// Within 16 u. One division gives a quotient that is short by a share e of at most 2^-62. A step of Newton's method
    /// leaves e², which is 8 u, and its roundings add less than that again.
    #[inline]
    pub const fn reciprocal(self) -> Self {
        let rough = (ONE / ((self.mantissa >> 64) + 1)) << 64;
        let shortfall = ONE - high_product(self.mantissa, rough);
        Self::new(rough.saturating_add(2 * high_product(rough, shortfall)), -self.exponent - POINT - 1)
    }

    /// Within 4 u.
    pub fn plus_one(self) -> Self {
        // One bit is kept free for the carry.
        let unit = self.exponent.max(0) + 1 - POINT;
        Self::new(self.count(unit) + Self::new(1, 0).count(unit), unit)
    }

    /// How many times 2^`unit` fits in this, which must be fewer than 2^128.
    #[inline]
    pub fn count(self, unit: i64) -> u128 {
        let dropped = unit + POINT - self.exponent;
        debug_assert!(dropped >= 0);
        if dropped > POINT { 0 } else { self.mantissa >> dropped }
    }
}
