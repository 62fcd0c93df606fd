//! Powers of ten that bring a program's numbers to sizes that floating-point solvers respect.
//!
//! Their tolerances are absolute: a slope below about 1e-7 is taken for 0, and a bound above 1e20 for none. Numbers
//! of ordinary size are left alone, so that most programs read as their settings do. Scaling is exact.

use std::fmt;
use std::ops::Range;

use crate::Rational;

/// The orders of magnitude that need no scaling.
pub(super) const ORDINARY: Range<i64> = -3..9;
/// Those of the objective, which keeps the welfare's own unit for as long as solvers bear it.
pub(super) const ORDINARY_OBJECTIVE: Range<i64> = ORDINARY.start..15;
/// Large numbers are brought down to this order, unless small ones beside them would fall below 1.
const LARGE_TARGET: i64 = 6;
/// They are brought down to this order whatever is beside them.
const LARGEST: i64 = 12;

/// About the logarithm of the size of `number` to base 10, rounded down, unless it is 0.
pub(super) fn order(number: &Rational) -> Option<i64> {
    let logarithm = match number.to_f64().abs() {
        size if size.is_normal() => size.log10(),
        _ => number.magnitude() as f64 * std::f64::consts::LOG10_2,
    };
    (!number.is_zero()).then(|| logarithm.floor() as i64)
}

/// 10 to this power.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unit(pub(super) i64);

impl Unit {
    pub(super) const ONE: Self = Self(0);

    /// The unit for numbers of these `orders`. It is 1 if the greatest is `ordinary`.
    pub(super) fn fitting(orders: impl Iterator<Item = i64> + Clone, ordinary: Range<i64>) -> Self {
        match orders.clone().min().zip(orders.max()) {
            Some((_, greatest)) if greatest < ordinary.start => Self(greatest),
            Some((least, greatest)) if greatest >= ordinary.end => {
                Self(least.clamp(greatest - LARGEST, greatest - LARGE_TARGET).max(0))
            }
            _ => Self::ONE,
        }
    }

    /// `number` in this unit.
    pub(super) fn measure(self, number: &Rational) -> Rational {
        if self == Self::ONE { number.clone() } else { number * Rational::power_of_ten(-self.0) }
    }

    /// What ends the identifier of a figure in this unit, so that no script takes it for the figure itself.
    pub(super) fn suffix(self) -> String {
        match self.0 {
            0 => String::new(),
            exponent @ 1.. => format!("_e{exponent}"),
            exponent => format!("_em{}", -exponent),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "1e{}", self.0)
    }
}
