//! Short numbers near long ones, or near floats.

use crate::Rational;

/// A number of about this many `bits` at or just above `number`, so that a long sum of such stays short.
pub fn rounded_up(number: &Rational, bits: i64) -> Rational {
    let shift = bits - number.magnitude();
    let (numerator, denominator) = (number.numerator(), number.denominator());
    let (numerator, denominator) =
        if shift < 0 { (numerator, denominator << -shift) } else { (numerator << shift, denominator) };
    // Division rounds towards 0.
    let quotient = &numerator / &denominator;
    let is_short = &quotient * denominator < numerator;
    Rational::from(quotient + i32::from(is_short)) * Rational::power_of_two(-shift)
}

/// As [`rounded_up`], from below.
pub fn rounded_down(number: &Rational, bits: i64) -> Rational {
    -rounded_up(&-number, bits)
}

/// The fraction with the least denominator from `low` to `high`, by their common continued fraction.
pub fn simplest_between(low: &Rational, high: &Rational) -> Rational {
    let (mut low, mut high, mut wholes) = (low.clone(), high.clone(), Vec::new());
    while low.ceil() > high {
        let whole = low.floor();
        (low, high) = (Rational::ONE / (high - &whole), Rational::ONE / (low - &whole));
        wholes.push(whole);
    }
    wholes.into_iter().rfold(low.ceil(), |rest, whole| whole + Rational::ONE / rest)
}

/// The first convergent p/q of `number` that is within this share of it, unless one is not simple by then.
pub fn fraction_near(number: f64, tolerance: f64, is_simple: impl Fn(f64, f64) -> bool) -> Option<Rational> {
    let (mut fraction, mut before, mut rest) = ([1.0, 0.0], [0.0, 1.0], number);
    loop {
        let next = [0, 1].map(|term| rest.floor() * fraction[term] + before[term]);
        before = std::mem::replace(&mut fraction, next);
        let [p, q] = fraction;
        if !(p * q).is_finite() || !is_simple(p, q) {
            return None;
        }
        if (p / q - number).abs() <= tolerance * number {
            return Some(Rational::new(p as i64, q as i64));
        }
        rest = 1.0 / rest.fract();
    }
}
