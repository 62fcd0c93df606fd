//! Numbers as text: read as exactly the digits typed, and written without losing one.

use std::fmt;
use std::str::FromStr;

use concessions_base::Printable;
use num_bigint::BigInt;
use num_traits::Signed;

use super::scale::Scale;
use super::{Rational, Repr, long};

/// Why text is not a number.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// The text, shortened if long, has none of the forms of a number.
    #[error("\"{}\" is not a number: write an integer, a decimal such as 1.5e9, or a fraction such as \"2/3\"", Printable(.0))]
    Malformed(String),
    /// The text is longer than the limit that this holds.
    #[error("a number may have at most {0} characters")]
    TooLong(usize),
    /// The exponent is beyond [`Rational::MAX_EXPONENT`].
    #[error("an exponent must lie between -{0} and {0}", Rational::MAX_EXPONENT)]
    Exponent,
    /// A fraction has the denominator 0.
    #[error("a fraction cannot have the denominator 0")]
    ZeroDenominator,
}

impl Rational {
    /// The most characters that [`str::parse`] takes for one number. Arithmetic has no such limit.
    pub const MAX_LENGTH: usize = 100_000;
    /// The largest exponent of ten, in either direction, that [`str::parse`] takes.
    pub const MAX_EXPONENT: u32 = 1000;

    /// The number as a decimal rounded to `places` after the point, with no trailing zeros.
    pub fn to_rounded(&self, places: u32) -> String {
        let scaled = self.abs() * Self::power_of_ten(places.into()) + Self::new(1, 2);
        let (places, rounded) = (places as usize, scaled.floor());
        let mut digits = rounded.to_string();
        digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let sign = if self.is_negative() && !rounded.is_zero() { "-" } else { "" };
        match fraction.trim_end_matches('0') {
            "" => format!("{sign}{whole}"),
            fraction => format!("{sign}{whole}.{fraction}"),
        }
    }

    /// The number as an exact decimal, if it has one: `"18.5"` for 37/2, and none for 1/3.
    pub fn to_decimal(&self) -> Option<String> {
        if self.is_integer() {
            return Some(self.to_string());
        }
        let places = Scale::of(&self.parts().1)?.places();
        Some(self.to_rounded(places.try_into().ok()?))
    }
}

impl FromStr for Rational {
    type Err = NumberError;

    #[inline]
    fn from_str(text: &str) -> Result<Self, NumberError> {
        parse_short(text.as_bytes()).map_or_else(|| parse_general(text.trim()), Ok)
    }
}

/// The usual case, in one pass: an integer or a plain decimal whose digits fit in a word.
fn parse_short(text: &[u8]) -> Option<Rational> {
    let (negative, text) = split_sign(text);
    if text.len() > 19 || !text.first()?.is_ascii_digit() {
        return None;
    }
    let (mut mantissa, mut places) = (0, None);
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' => mantissa = mantissa * 10 + u64::from(byte - b'0'),
            b'.' if places.is_none() => places = Some((text.len() - 1 - at) as u32),
            _ => return None,
        }
    }
    let size = word_decimal(mantissa, places.unwrap_or(0));
    Some(if negative { -size } else { size })
}

fn parse_general(text: &str) -> Result<Rational, NumberError> {
    if text.len() > Rational::MAX_LENGTH {
        return Err(NumberError::TooLong(Rational::MAX_LENGTH));
    }
    let part = |part| parse_decimal(part).unwrap_or_else(|| Err(NumberError::Malformed(shortened(text))));
    let Some((numerator, denominator)) = text.split_once('/') else { return part(text) };
    let (numerator, denominator) = (part(numerator.trim_end())?, part(denominator.trim_start())?);
    if denominator.is_zero() { Err(NumberError::ZeroDenominator) } else { Ok(numerator / denominator) }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()))
}

/// `None` if the text is malformed.
fn parse_decimal(text: &str) -> Option<Result<Rational, NumberError>> {
    let (negative, rest) = split_sign(text.as_bytes());
    let (whole, rest) = split_digits(rest);
    let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), split_digits);
    let exponent = match rest {
        [] => 0,
        [b'e' | b'E', rest @ ..] => {
            let (negative, rest) = split_sign(rest);
            let (digits @ [_, ..], []) = split_digits(rest) else { return None };
            let size = digits.iter().fold(0u32, |size, d| size.saturating_mul(10).saturating_add(u32::from(d - b'0')));
            if size > Rational::MAX_EXPONENT {
                return Some(Err(NumberError::Exponent));
            }
            if negative { -i64::from(size) } else { i64::from(size) }
        }
        _ => return None,
    };
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let power = exponent - fraction.len() as i64;
    let digits = || whole.iter().chain(fraction).copied();
    let size = if whole.len() + fraction.len() <= 19 && (-38..=0).contains(&power) {
        word_decimal(digits().fold(0, |value, digit| value * 10 + u64::from(digit - b'0')), -power as u32)
    } else {
        let mantissa = long::parse(&digits().collect::<Vec<_>>())?;
        let scale = BigInt::from(10).pow(power.unsigned_abs() as u32);
        if power < 0 { Rational::from_big(&mantissa, &scale) } else { (mantissa * scale).into() }
    };
    Some(Ok(if negative { -size } else { size }))
}

/// `mantissa / 10^places`, where only twos and fives can cancel.
fn word_decimal(mut mantissa: u64, places: u32) -> Rational {
    if mantissa == 0 {
        return Rational::ZERO;
    }
    let (twos, mut fives) = (mantissa.trailing_zeros().min(places), places);
    while fives > 0 && mantissa.is_multiple_of(5) {
        (mantissa, fives) = (mantissa / 5, fives - 1);
    }
    Rational::from_coprime((mantissa >> twos).into(), 5u128.pow(fives) << (places - twos))
}

/// Writes `p` or `p/q` in lowest terms.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(n, d) if d.get() == 1 => n.fmt(f),
            Repr::Big(parts) if self.is_integer() => f.pad_integral(!self.is_negative(), "", &long::digits(&parts.0)),
            _ => {
                let (numerator, denominator) = self.parts();
                let digits = format!("{}/{}", long::digits(&numerator), long::digits(&denominator));
                f.pad_integral(!numerator.is_negative(), "", &digits)
            }
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
