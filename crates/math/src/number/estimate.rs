//! Sums of products to about 90 bits, in integers and with a bound on the error. Most signs are settled by that.

use super::Rational;
use super::wide::Wide;

/// The bits kept of a sum's greatest term. The rest of 127 leave room for 2^32 terms.
const BITS: i64 = 92;
/// An estimate is sure if it is at least 2 to this power times its error.
const SURE_BITS: u32 = 24;

/// The leading bits of a number. After up to 2^20 products and quotients, they are within 2^-100 of it.
#[derive(Clone, Copy, Debug)]
pub struct Leading {
    sign: i8,
    size: Wide,
}

impl Leading {
    /// Those of `number`.
    #[inline]
    pub fn of(number: &Rational) -> Self {
        let size = if number.is_zero() { Wide::new(1, 0) } else { Wide::of(number) };
        Self { sign: number.signum() as i8, size }
    }

    /// Those of the product.
    #[inline]
    #[must_use]
    pub fn times(self, other: Self) -> Self {
        Self { sign: self.sign * other.sign, size: self.size.times(other.size) }
    }

    /// Those of the quotient by a number other than 0.
    #[inline]
    #[must_use]
    pub fn over(self, other: Self) -> Self {
        Self { sign: self.sign * other.sign, size: self.size.over(other.size) }
    }
}

impl std::ops::Neg for Leading {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { sign: -self.sign, ..self }
    }
}

/// A sum that is `count · 2^unit`, give or take `error` such units.
#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    count: i128,
    unit: i64,
    error: u64,
}

impl Estimate {
    /// The sum of one `number`. It is sure.
    #[inline]
    pub fn of(number: &Rational) -> Self {
        let mut estimate = Self::default();
        estimate.add(Leading::of(number));
        estimate
    }

    /// Adds a `term`.
    #[inline]
    pub fn add(&mut self, term: Leading) {
        if term.sign == 0 {
            return;
        }
        let unit = term.size.exponent - BITS;
        if self.error == 0 {
            self.unit = unit;
        } else if unit > self.unit {
            self.count >>= (unit - self.unit).min(i64::from(i128::BITS - 1));
            self.unit = unit;
        }
        let size = term.size.count(self.unit) as i128;
        self.count += if term.sign < 0 { -size } else { size };
        // The term's own error, its rounding, and that of the sum so far, are each less than a unit.
        self.error += 3;
    }

    /// Whether the sign is certain, and the size right to seven digits.
    #[inline]
    pub fn is_sure(&self) -> bool {
        self.count.unsigned_abs() >= u128::from(self.error) << SURE_BITS
    }

    /// -1, 0 or 1.
    #[inline]
    pub fn signum(&self) -> i64 {
        self.count.signum() as i64
    }

    /// The exponent of the least power of two above its size, unless that is 0.
    pub fn magnitude(&self) -> i64 {
        self.unit + i64::from(u128::BITS - self.count.unsigned_abs().leading_zeros())
    }

    /// A float near the sum over 2^`exponent`. It is infinite or 0 beyond the range of `f64`.
    pub fn to_f64(&self, exponent: i64) -> f64 {
        super::times_power_of_two(self.count as f64, self.unit - exponent)
    }
}
