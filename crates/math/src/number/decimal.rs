//! Sums of decimals, which take no greatest common divisors.

use num_bigint::BigInt;
use num_traits::Zero;

use super::Rational;
use super::scale::Scale;

/// A sum of decimals. Short terms are added apart from long ones, so that they need no allocation.
#[derive(Clone, Debug, Default)]
pub(super) struct DecimalSum {
    short: i128,
    short_scale: Scale,
    long: BigInt,
    long_scale: Scale,
}

impl DecimalSum {
    /// Adds `numerator / scale`.
    #[inline]
    pub fn add_wide(&mut self, numerator: i128, scale: Scale) {
        let common = self.short_scale.lcm(scale);
        let ours = common.over(self.short_scale).scaled_wide(self.short);
        let theirs = common.over(scale).scaled_wide(numerator);
        if let Some(sum) = ours.zip(theirs).and_then(|(ours, theirs)| ours.checked_add(theirs)) {
            self.short = sum;
            self.short_scale = common;
        } else {
            self.add_long(self.short.into(), self.short_scale);
            self.short = numerator;
            self.short_scale = scale;
        }
    }

    /// Adds `numerator / scale`.
    pub fn add_long(&mut self, numerator: BigInt, scale: Scale) {
        let common = self.long_scale.lcm(scale);
        let ours = common.over(self.long_scale).scaled(std::mem::take(&mut self.long));
        self.long = ours + common.over(scale).scaled(numerator);
        self.long_scale = common;
    }

    pub fn value(mut self) -> Rational {
        if self.long.is_zero() {
            return fraction(self.short, self.short_scale);
        }
        self.add_long(self.short.into(), self.short_scale);
        Rational::from_big(&self.long, &self.long_scale.value())
    }
}

/// `numerator / scale`, in lowest terms.
pub(super) fn fraction(numerator: i128, mut scale: Scale) -> Rational {
    if numerator == 0 {
        return Rational::ZERO;
    }
    let twos = scale.twos.min(numerator.trailing_zeros().into());
    let mut numerator = numerator >> twos;
    scale.twos -= twos;
    while scale.fives > 0 && numerator % 5 == 0 {
        numerator /= 5;
        scale.fives -= 1;
    }
    match scale.to_wide() {
        Some(denominator) => Rational::from_coprime(numerator, denominator),
        None => Rational::from_coprime_big(numerator.into(), scale.value()),
    }
}
