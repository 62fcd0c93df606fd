//! Numbers that floating point has moved. They are read as they stand, and their author is told.

use concessions_math::Rational;

/// The greatest relative difference that is put down to rounding.
const HAIR: f64 = 1e-12;

/// Whole numbers are taken to be exact, however large.
pub fn is_a_hair_above(upper: &Rational, lower: &Rational) -> bool {
    let are_whole = upper.is_integer() && lower.is_integer();
    !are_whole && upper > lower && lower.is_positive() && ((upper - lower) / lower).to_f64() <= HAIR
}
