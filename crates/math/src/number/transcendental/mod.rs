//! Powers and logarithms, enclosed between two rationals.
//!
//! An irrational value is enclosed by its two neighbours of 20 significant decimal digits, which depend on the value
//! alone. They are first sought with 128 bits and a bound on the error. Where that leaves a digit in doubt, series in
//! big integers decide.

mod exponential;
mod neighbours;
mod roots;
mod series;
#[cfg(test)]
mod tests;

use super::{Rational, Total};
use neighbours::Neighbours;

/// A lower and an upper figure for a value.
pub(crate) enum Enclosure {
    /// The value is rational, and both figures are this.
    Exact(Rational),
    Short(Neighbours),
    Long([Rational; 2]),
}

impl Enclosure {
    /// The lower and the upper figure.
    pub fn both(self) -> [Rational; 2] {
        match self {
            Self::Exact(value) => [value.clone(), value],
            Self::Short(neighbours) => neighbours.both(),
            Self::Long(figures) => figures,
        }
    }

    /// Adds the lower figure to `total`.
    pub fn add_lower(&self, total: &mut Total) {
        match self {
            Self::Exact(lower) | Self::Long([lower, _]) => total.add(lower),
            Self::Short(neighbours) => neighbours.add_lower(total),
        }
    }
}

/// `factor · base^exponent`, for a positive `base` and an `exponent` that is positive and not large.
pub(crate) fn power(factor: &Rational, base: &Rational, exponent: &Rational) -> Enclosure {
    if let Some(exact) = roots::rational_power(base, exponent) {
        return Enclosure::Exact(factor * exact);
    }
    match Neighbours::of_power(factor, base, exponent) {
        Some(neighbours) => Enclosure::Short(neighbours),
        None => Enclosure::Long(series::power(factor, base, exponent)),
    }
}

/// `factor · ln(1 + x / unit)`, for a positive `x` and `unit`.
pub(crate) fn logarithm(factor: &Rational, x: &Rational, unit: &Rational) -> Enclosure {
    match Neighbours::of_logarithm(factor, x, unit) {
        Some(neighbours) => Enclosure::Short(neighbours),
        None => Enclosure::Long(series::logarithm(factor, &(x / unit + Rational::ONE))),
    }
}
