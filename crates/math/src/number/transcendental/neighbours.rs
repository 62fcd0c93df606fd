//! The two decimals next to an irrational value, where 128 bits leave no doubt about them.

use super::exponential::{ln_1p, power};
use crate::number::decimal::fraction;
use crate::number::scale::Scale;
use crate::number::wide::{POINT, Wide};
use crate::{Rational, Total};

/// The significant digits of a neighbour.
pub(super) const DIGITS: i64 = 20;
/// A value's mantissa is off by less than this, which is 2^-96 of it or more. Its logarithm or power is within 2^-98,
/// and its factor and its power of ten add less than 2^-116.
const ERROR: u128 = 1 << 32;
/// Values beyond 2 to this power, or its reciprocal, would need powers of ten with a greater error.
const RANGE: i64 = 1 << 15;

/// The numbers `lower / 10^places` and `(lower + 1) / 10^places`.
pub(crate) struct Neighbours {
    lower: i128,
    places: i64,
}

impl Neighbours {
    /// Those of `factor · base^exponent`, which must be irrational.
    pub(super) fn of_power(factor: &Rational, base: &Rational, exponent: &Rational) -> Option<Self> {
        Self::new(factor, power(Wide::of(base), Wide::of(exponent))?)
    }

    /// Those of `factor · ln(1 + x / unit)`.
    pub(super) fn of_logarithm(factor: &Rational, x: &Rational, unit: &Rational) -> Option<Self> {
        Self::new(factor, ln_1p(Wide::of(x).over(Wide::of(unit)))?)
    }

    fn new(factor: &Rational, rest: Wide) -> Option<Self> {
        const LEAST: u128 = 10u128.pow(DIGITS as u32 - 1);
        let size = Wide::of(factor).times(rest);
        if size.exponent.abs() > RANGE {
            return None;
        }
        // A bit is 0.30103 digits. This many places give the right number of digits, or one too many.
        let mut places = DIGITS - 1 - (size.exponent * 30_103).div_euclid(100_000);
        let mut scaled = shifted(size, places);
        if scaled.count(0) >= 10 * LEAST {
            places -= 1;
            scaled = shifted(size, places);
        }
        let dropped = POINT - scaled.exponent;
        let digits = (scaled.mantissa - ERROR) >> dropped;
        let is_certain = scaled.mantissa.checked_add(ERROR)? >> dropped == digits;
        if !is_certain || !(LEAST..10 * LEAST).contains(&digits) {
            return None;
        }
        let lower = if factor.is_negative() { -(digits as i128) - 1 } else { digits as i128 };
        Some(Self { lower, places })
    }

    pub(super) fn both(&self) -> [Rational; 2] {
        [self.lower, self.lower + 1].map(|digits| self.figure(digits))
    }

    pub(super) fn add_lower(&self, total: &mut Total) {
        match u64::try_from(self.places) {
            Ok(places) => total.add_decimal(self.lower, places),
            Err(_) => total.add(&self.figure(self.lower)),
        }
    }

    fn figure(&self, digits: i128) -> Rational {
        match u64::try_from(self.places) {
            Ok(places) => fraction(digits, Scale::of_places(places)),
            Err(_) => Rational::from(digits) * Rational::power_of_ten(-self.places),
        }
    }
}

/// `size · 10^places`.
fn shifted(size: Wide, places: i64) -> Wide {
    let power = Wide::power_of_ten(places.unsigned_abs());
    if places < 0 { size.over(power) } else { size.times(power) }
}
