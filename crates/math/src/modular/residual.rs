//! What is left of one equation's right side, after the digits that lifting has found.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Prime, Row};

/// A residual is kept in words once it has no more bits than this. The next is below the sum of its row's entries.
const SHORT_BITS: u64 = 120;

pub(super) enum Residual {
    /// Every entry of its row is a word.
    Short(i128),
    Long(BigInt),
}

impl Residual {
    /// `row` holds integers.
    pub fn new(value: BigInt, row: &Row) -> Self {
        let is_short = value.bits() <= SHORT_BITS && row.iter().all(|(_, entry)| entry.to_i64().is_some());
        value.to_i128().filter(|_| is_short).map_or(Self::Long(value), Self::Short)
    }

    pub fn residue(&self, prime: Prime) -> u64 {
        match self {
            Self::Short(value) => value.rem_euclid(prime.get().into()) as u64,
            Self::Long(value) => prime.reduce(value),
        }
    }

    /// Takes away `row · digits`, and divides by the prime, which leaves no remainder. `inverse` is that of the prime
    /// modulo 2^128.
    pub fn advance(&mut self, row: &Row, digits: &[u64], prime: Prime, inverse: i128) {
        match self {
            // The quotient fits, so it is enough to know the dividend modulo 2^128.
            Self::Short(value) => {
                let products = row.iter().filter_map(|(column, entry)| word_product(entry, digits[*column]));
                *value = products.fold(*value, i128::wrapping_sub).wrapping_mul(inverse);
            }
            Self::Long(value) => {
                let mut words = 0i128;
                for (column, entry) in row {
                    match word_product(entry, digits[*column]).and_then(|product| words.checked_add(product)) {
                        Some(sum) => words = sum,
                        None => *value -= entry.numerator() * digits[*column],
                    }
                }
                *self = Self::new((std::mem::take(value) - words) / prime.get(), row);
            }
        }
    }
}

fn word_product(entry: &crate::Rational, digit: u64) -> Option<i128> {
    Some(i128::from(entry.to_i64()?) * i128::from(digit))
}
