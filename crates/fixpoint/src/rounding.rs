//! Short numbers near long ones. Every rounding has a known direction, so bounds stay bounds.
//!
//! No argument may be negative.

use concessions_math::short::{rounded_down, rounded_up};
use concessions_model::Rational;

/// Whether `x` is as cheap to work with as a rounded number.
pub(crate) fn is_short(x: &Rational) -> bool {
    x.to_words().is_some_and(|(_, denominator)| denominator < 1 << 16)
}

/// A number at or above `x` with about `bits` significant bits, or `x` if it is short.
pub(crate) fn round_up(x: &Rational, bits: u32) -> Rational {
    if is_short(x) { x.clone() } else { rounded_up(x, bits.into()) }
}

/// A number at or below `x` with about `bits` significant bits, or `x` if it is short.
pub(crate) fn round_down(x: &Rational, bits: u32) -> Rational {
    if is_short(x) { x.clone() } else { rounded_down(x, bits.into()) }
}

/// The square root of `x` if that is rational, and otherwise a number below it that shares `bits` bits.
pub(crate) fn square_root_below(x: &Rational, bits: u32) -> Rational {
    Rational::new(((x.numerator() * x.denominator()) << (2 * bits)).sqrt(), x.denominator() << bits)
}

/// The same from above, for a positive `x`.
pub(crate) fn square_root_above(x: &Rational, bits: u32) -> Rational {
    x / square_root_below(x, bits)
}

/// The number of bits that a relative `gap` asks for. Where it asks for equality, as many as are worth trying.
pub(crate) fn bits_for(gap: &Rational) -> u32 {
    if gap.is_positive() { u32::try_from(2 - gap.magnitude()).unwrap_or(0) } else { 64 }
}
