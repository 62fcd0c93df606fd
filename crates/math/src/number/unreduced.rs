//! A long fraction that is added to without being reduced.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::{gcd, long};

/// A fraction that need not be in lowest terms. Its denominator is positive.
#[derive(Clone, Debug)]
pub(super) struct Partial {
    pub numerator: BigInt,
    pub denominator: BigInt,
}

impl Partial {
    pub(super) fn zero() -> Self {
        Self { numerator: BigInt::zero(), denominator: BigInt::one() }
    }

    /// Adds a fraction over the least common denominator.
    pub(super) fn add(&mut self, numerator: &BigInt, denominator: &BigInt) {
        let Self { numerator: sum, denominator: common } = self;
        let (mut factor, remainder) = long::floor_with_remainder(common, denominator);
        if !remainder.is_zero() {
            let shared = gcd::big(denominator, &remainder);
            let missing = long::quotient(denominator, &shared);
            factor = long::quotient(common, &shared);
            long::multiply(sum, &missing);
            long::multiply(common, &missing);
        }
        long::multiply(&mut factor, numerator);
        *sum += factor;
    }
}
