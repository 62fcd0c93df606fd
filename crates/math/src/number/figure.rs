//! Numbers in messages.

use concessions_base::Brief;

use super::Rational;

/// The number as a decimal if it has one, and otherwise as a fraction. An option that stands for it has this name.
pub fn in_full(number: &Rational) -> String {
    number.to_decimal().unwrap_or_else(|| number.to_string())
}

/// As [`in_full`], without its middle if it is long.
pub fn figure(number: &Rational) -> String {
    Brief(&in_full(number)).to_string()
}
