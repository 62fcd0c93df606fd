//! Arithmetic modulo a prime that is so near a power of two that products are reduced without dividing.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::Rational;

const BITS: u32 = 62;
const POWER: u64 = 1 << BITS;

/// A prime just below 2^62.
#[derive(Clone, Copy, Debug)]
pub struct Prime(u64);

impl Prime {
    /// The greatest.
    pub const FIRST: Self = Self(POWER - 57);

    /// The next one down, by Fermat's test.
    #[must_use]
    pub fn next(self) -> Self {
        let mut candidate = Self(self.0 - 2);
        while [2, 3, 5].iter().any(|&base| candidate.power(base, candidate.0 - 1) != 1) {
            candidate.0 -= 2;
        }
        candidate
    }

    /// The number itself.
    pub fn get(self) -> u64 {
        self.0
    }

    pub(super) fn reduce(self, integer: &BigInt) -> u64 {
        integer.mod_floor(&self.0.into()).to_u64().unwrap_or_default()
    }

    pub(super) fn reduce_whole(self, integer: &Rational) -> u64 {
        integer.to_i64().map_or_else(|| self.reduce(&integer.numerator()), |n| n.rem_euclid(self.0 as i64) as u64)
    }

    pub(super) fn times(self, a: u64, b: u64) -> u64 {
        self.add_product(0, a, b)
    }

    /// `from - a·b`.
    pub(super) fn sub_product(self, from: u64, a: u64, b: u64) -> u64 {
        self.add_product(from, self.0 - a, b)
    }

    /// The inverse of a residue other than 0.
    pub(super) fn inverse(self, a: u64) -> u64 {
        (a as i64).extended_gcd(&(self.0 as i64)).x.rem_euclid(self.0 as i64) as u64
    }

    /// The inverse of the prime modulo 2^128. Each step of Newton's method doubles the bits that are right.
    pub(super) fn wrapping_inverse(self) -> i128 {
        let prime = i128::from(self.0);
        (0..i128::BITS.ilog2())
            .fold(1i128, |inverse, _| inverse.wrapping_mul(2i128.wrapping_sub(prime.wrapping_mul(inverse))))
    }

    /// Each 2^62 is worth its excess over the prime. While that is under 2^30, two such folds leave less than
    /// twice the prime.
    fn add_product(self, sum: u64, a: u64, b: u64) -> u64 {
        let excess = u128::from(POWER - self.0);
        let fold = |wide: u128| u128::from((wide >> BITS) as u64) * excess + wide % u128::from(POWER);
        let folded = fold(fold(u128::from(sum) + u128::from(a) * u128::from(b))) as u64;
        folded.checked_sub(self.0).unwrap_or(folded)
    }

    fn power(self, base: u64, exponent: u64) -> u64 {
        (0..BITS).rev().fold(1, |power, bit| {
            let squared = self.times(power, power);
            if exponent >> bit & 1 == 1 { self.times(squared, base) } else { squared }
        })
    }
}
