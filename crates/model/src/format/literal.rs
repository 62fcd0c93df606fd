//! Numbers in RON and JSON, taken from the literal text because serde would round them to `f64`.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, Visitor};

use crate::Rational;

/// Whether `text` is a word for infinity. As a `max`, it is how Python, R and RON write that there is none.
pub(super) fn means_no_limit(text: &str) -> bool {
    let word = text.strip_prefix('+').unwrap_or(text);
    ["inf", "infinity", "∞"].iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// The `literal` of a `max`, unless it is a word for infinity, with or without quotes.
fn finite(literal: &str) -> Option<&str> {
    (!means_no_limit(literal.trim().trim_matches('"'))).then_some(literal)
}

/// What differs between RON and JSON.
pub(super) trait Dialect {
    /// Whether its errors are shown, and so worth some work.
    const EXPLAINS: bool = true;

    fn number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error>;

    /// A number, or the dialect's word for none.
    fn optional_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Rational>, D::Error>;
}

pub(super) struct Json;

impl Json {
    #[inline]
    fn parse<E: Error>(literal: &str) -> Result<Rational, E> {
        if literal.starts_with('"') {
            return serde_json::from_str::<String>(literal).map_err(E::custom)?.parse().map_err(E::custom);
        }
        literal.parse().map_err(E::custom)
    }
}

impl Dialect for Json {
    #[inline]
    fn number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error> {
        Self::parse(<&serde_json::value::RawValue>::deserialize(deserializer)?.get())
    }

    fn optional_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Rational>, D::Error> {
        let literal = Option::<&serde_json::value::RawValue>::deserialize(deserializer)?;
        literal.and_then(|literal| finite(literal.get())).map(Self::parse).transpose()
    }
}

/// For a deserializer that gives each number as an integer or as its text.
pub(super) struct Literal;

impl Visitor<'_> for Literal {
    type Value = Rational;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number")
    }

    #[inline(always)]
    fn visit_i64<E>(self, integer: i64) -> Result<Rational, E> {
        Ok(integer.into())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Rational, E> {
        text.parse().map_err(E::custom)
    }
}

impl Dialect for Literal {
    const EXPLAINS: bool = false;

    #[inline(always)]
    fn number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error> {
        deserializer.deserialize_any(Self)
    }

    fn optional_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Rational>, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(transparent)]
        struct Number(#[serde(deserialize_with = "Literal::number")] Rational);
        Ok(Option::deserialize(deserializer)?.map(|Number(number)| number))
    }
}

pub(super) struct Ron;

impl Ron {
    fn parse<E: Error>(literal: &str) -> Result<Rational, E> {
        if let Ok(number) = literal.parse() {
            return Ok(number);
        }
        let literal = ron::value::RawValue::from_ron(literal).map_err(|error| E::custom(error.code))?.trim();
        let text = literal.into_rust::<String>().unwrap_or_else(|_| literal.get_ron().replace('_', ""));
        text.parse().map_err(E::custom)
    }
}

impl Dialect for Ron {
    fn number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error> {
        Self::parse(<&ron::value::RawValue>::deserialize(deserializer)?.get_ron())
    }

    fn optional_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Rational>, D::Error> {
        let literal = Option::<&ron::value::RawValue>::deserialize(deserializer)?;
        literal.and_then(|literal| finite(literal.get_ron())).map(Self::parse).transpose()
    }
}
