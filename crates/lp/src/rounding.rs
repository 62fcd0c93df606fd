//! From floats to short numbers: few decimal digits, or the simple fraction that a float stands for.

use concessions_math::short::fraction_near;
use concessions_model::Rational;

/// A float stands for a fraction that is this near, as a share of itself, if the fraction is simple.
const NEAR: f64 = 1e-7;
/// A simple fraction has no greater denominator, and the product of its two terms is at most the square of this.
const SIMPLE: f64 = 1000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Simple,
    /// To this many significant digits, at most 18.
    Digits(i32),
}

impl Rounding {
    /// The short number for `x`, if there is one.
    pub fn exact(self, x: f64) -> Option<Rational> {
        match self {
            Self::Simple => {
                let size = fraction_near(x.abs(), NEAR, |p, q| q <= SIMPLE && p * q <= SIMPLE * SIMPLE)?;
                Some(if x < 0.0 { -size } else { size })
            }
            Self::Digits(digits) => {
                let (mantissa, exponent) = split(x, digits)?;
                Some(Rational::from(mantissa as i64) * Rational::power_of_ten(exponent.into()))
            }
        }
    }

    /// The float nearest to [`exact`](Self::exact), or one next to that.
    pub fn float(self, x: f64) -> Option<f64> {
        match self {
            Self::Simple => self.exact(x).map(|fraction| fraction.to_f64()),
            Self::Digits(digits) => split(x, digits).map(|(mantissa, exponent)| shifted(mantissa, exponent)),
        }
    }
}

/// The decimal of this many significant `digits`, at most 18, that is nearest to `number`, if that is finite.
pub fn decimal(number: f64, digits: i32) -> Option<Rational> {
    Rounding::Digits(digits).exact(number)
}

/// The whole number of so many `digits` and the power of ten whose product is nearest to `x`.
fn split(x: f64, digits: i32) -> Option<(f64, i32)> {
    if x.abs() < 1e-280 {
        return Some((0.0, 0));
    }
    let exponent = x.is_finite().then(|| x.abs().log10().floor() as i32 + 1 - digits)?;
    Some((shifted(x, -exponent).round(), exponent))
}

/// `x` times ten to the power `exponent`. Only positive powers of ten can be exact.
fn shifted(x: f64, exponent: i32) -> f64 {
    if exponent < 0 { x / 10f64.powi(-exponent) } else { x * 10f64.powi(exponent) }
}
