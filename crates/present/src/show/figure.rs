//! Exact numbers for people: exact where that is short, and otherwise rounded and marked with `≈`.
//!
//! Rounding is to significant digits and in exact arithmetic, so here only 0 is ever shown as 0.

use concessions::fixpoint::Interval;
use concessions::model::Rational;

/// The most significant digits of a decimal that is shown exactly.
const EXACT_DIGITS: i64 = 10;
/// The significant digits of an approximation, unless its whole part has more.
const ROUNDED_DIGITS: i64 = 6;
/// The powers of ten that are written without an exponent.
const PLAIN: std::ops::Range<i64> = -5..15;

/// `value`, as `18.5`, `12,000`, `200/3`, `≈66.6712`, `1e30` or `≈1.23457e-12`.
pub fn figure(value: &Rational) -> String {
    if value.to_i64().is_some_and(|integer| integer.unsigned_abs() < 10u64.pow(PLAIN.end as u32)) {
        return grouped(&value.to_string());
    }
    match rounded(value, EXACT_DIGITS) {
        exact if exact == *value => written(value),
        _ if value.to_words().is_some_and(|(top, bottom)| top.unsigned_abs() < 1000 && bottom < 20) => {
            value.to_string()
        }
        _ => approximate(value),
    }
}

/// `value`, which must not be 0, rounded and marked as such.
pub fn approximate(value: &Rational) -> String {
    let whole = Some(exponent(value) + 1).filter(|&digits| digits <= PLAIN.end).unwrap_or(0);
    format!("≈{}", written(&rounded(value, ROUNDED_DIGITS.max(whole))))
}

/// One of Algorithm 1's sets, as `[0, 2]`, `[0, 2)` or `[0, ∞)`.
pub fn interval(set: &Interval) -> String {
    match set {
        Interval::Closed(end) => format!("[0, {}]", figure(end)),
        Interval::Open(end) => format!("[0, {})", figure(end)),
        Interval::Unlimited => "[0, ∞)".to_owned(),
    }
}

/// `part` as a percentage of `whole`, which must not be 0, to three digits.
pub fn percent(part: &Rational, whole: &Rational) -> String {
    // A quotient of long fractions takes long to reduce.
    let short =
        |value: &Rational| if value.to_words().is_some() { value.clone() } else { rounded(value, 4 * EXACT_DIGITS) };
    let share = short(part) / short(whole) * Rational::from(100);
    let near = rounded(&share, 3);
    format!("{}{}%", if near == share { "" } else { "≈" }, written(&near))
}

/// `value` in about four characters, for a crowded picture: `0.35`, `874`, `12k`, `3.4M`, `1e30`.
pub fn rough(value: &Rational) -> String {
    if value.is_zero() {
        return "0".to_owned();
    }
    let near = rounded(value, if exponent(value) == 2 { 3 } else { 2 });
    match exponent(&near) {
        -2..3 => written(&near),
        power @ 3..15 => {
            written(&(near / Rational::power_of_ten(power / 3 * 3))) + ["k", "M", "G", "T"][power as usize / 3 - 1]
        }
        power => scientific(&near, power),
    }
}

/// The power of ten of the first digit of `value`, which must not be 0.
fn exponent(value: &Rational) -> i64 {
    let size = value.abs();
    let mut power = (size.magnitude() as f64 * std::f64::consts::LOG10_2).ceil() as i64;
    while Rational::power_of_ten(power) > size {
        power -= 1;
    }
    power
}

/// The nearest number with `digits` significant digits. Halves round away from 0.
fn rounded(value: &Rational, digits: i64) -> Rational {
    if value.is_zero() {
        return Rational::ZERO;
    }
    let unit = Rational::power_of_ten(exponent(value) + 1 - digits);
    (value.abs() / &unit + Rational::new(1, 2)).floor() * unit * Rational::from(value.signum())
}

/// The digits of a number that has been [`rounded`].
fn written(value: &Rational) -> String {
    match (!value.is_zero()).then(|| exponent(value)) {
        Some(power) if !PLAIN.contains(&power) => scientific(value, power),
        _ => grouped(&value.to_rounded((EXACT_DIGITS - PLAIN.start) as u32)),
    }
}

/// A plain decimal, with a comma between the thousands of its whole part.
fn grouped(decimal: &str) -> String {
    const GROUP: usize = 3;
    let first_digit = usize::from(decimal.starts_with('-'));
    let point = decimal.find('.').unwrap_or(decimal.len());
    let mut grouped = decimal.to_owned();
    for place in (first_digit + 1..=point).rev().step_by(GROUP).skip(1) {
        grouped.insert(place, ',');
    }
    grouped
}

fn scientific(value: &Rational, power: i64) -> String {
    format!("{}e{power}", (value / Rational::power_of_ten(power)).to_rounded(EXACT_DIGITS as u32))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(show: fn(&Rational) -> String, cases: &[(&str, &str)]) {
        for (value, shown) in cases {
            assert_eq!(show(&value.parse().unwrap()), *shown, "{value}");
        }
    }

    #[test]
    fn short_numbers_are_exact() {
        let same = ["0", "-40", "18.5", "200/3", "-1/7", "0.00001", "1e15", "-2.5e-400", "1e1000"];
        check(figure, &same.map(|value| (value, value)));
    }

    #[test]
    fn thousands_are_grouped() {
        let shown = ["999", "-999", "1,000", "-100,000", "1,234.56789", "-12,345.5", "999,999,999,999,999"];
        for shown in shown {
            assert_eq!(figure(&shown.replace(',', "").parse().unwrap()), shown);
        }
    }

    #[test]
    fn long_numbers_are_marked_and_keep_their_size() {
        check(
            figure,
            &[
                ("20000/3", "≈6,666.67"),
                ("-1/3e400", "≈-3.33333e-401"),
                ("1000000000000000000000000000001", "≈1e30"),
                ("0.99999999999999", "≈1"),
                ("123456789012.345", "≈123,456,789,012"),
                ("0.1234567890123", "≈0.123457"),
            ],
        );
    }

    #[test]
    fn rough_numbers_are_short() {
        check(
            rough,
            &[("0.354", "0.35"), ("-874.2", "-874"), ("999.5", "1k"), ("3.44e6", "3.4M"), ("0.0012", "1.2e-3")],
        );
    }

    #[test]
    fn a_tiny_share_is_not_zero_percent() {
        assert_eq!(percent(&1.into(), &8.into()), "12.5%");
        assert_eq!(percent(&1.into(), &"3e12".parse().unwrap()), "≈3.33e-11%");
    }
}
