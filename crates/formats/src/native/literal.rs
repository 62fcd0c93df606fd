//! Numbers in RON and JSON, taken from the literal text because serde would round them to `f64`.

use std::fmt;

use concessions_math::Rational;
use serde::de::{Deserialize, Deserializer, EnumAccess, Error, Visitor};

use crate::draft::Given;
use crate::json::json_cause;

/// Whether `text` is a word for infinity. As a `max`, it is how Python, R and RON write that there is none.
pub(crate) fn means_no_limit(text: &str) -> bool {
    let word = text.strip_prefix('+').unwrap_or(text);
    ["inf", "infinity", "∞"].iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// Which infinity, if any, stands for a number that is left out.
#[derive(Clone, Copy)]
pub(super) enum Infinity {
    Positive,
    Negative,
    Neither,
}

impl Infinity {
    /// The `literal`, unless it is a word for this infinity, with or without quotes.
    fn finite(self, literal: &str) -> Option<&str> {
        let word = literal.trim().trim_matches('"');
        let is_infinite = match self {
            Self::Positive => means_no_limit(word),
            Self::Negative => word.strip_prefix('-').is_some_and(means_no_limit),
            Self::Neither => false,
        };
        (!is_infinite).then_some(literal)
    }
}

/// A bare number, or what a visitor made of an enum.
pub(super) enum NumberOr<T> {
    Number(Rational),
    Other(T),
}

/// What differs between RON and JSON.
pub(super) trait Dialect {
    /// Whether its errors are shown, and so worth some work.
    const EXPLAINS: bool = true;

    fn number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error>;

    /// A number, or the dialect's word for none.
    fn optional_number<'de, D: Deserializer<'de>>(
        deserializer: D,
        none: Infinity,
    ) -> Result<Option<Rational>, D::Error>;

    /// A number, or else an enum for `visitor`.
    fn number_or<'de, D: Deserializer<'de>, V: Visitor<'de>>(
        deserializer: D,
        visitor: V,
    ) -> Result<NumberOr<V::Value>, D::Error>;

    /// A number or a string. A string is not taken for a number.
    fn given<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Given, D::Error>;

    /// Has `visitor` take a list or a struct, whichever stands here.
    fn list_or_struct<'de, D: Deserializer<'de>, V: Visitor<'de>>(from: D, visitor: V) -> Result<V::Value, D::Error> {
        from.deserialize_any(visitor)
    }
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

    fn optional_number<'de, D: Deserializer<'de>>(
        deserializer: D,
        none: Infinity,
    ) -> Result<Option<Rational>, D::Error> {
        let literal = Option::<&serde_json::value::RawValue>::deserialize(deserializer)?;
        literal.and_then(|literal| none.finite(literal.get())).map(Self::parse).transpose()
    }

    fn number_or<'de, D: Deserializer<'de>, V: Visitor<'de>>(
        deserializer: D,
        visitor: V,
    ) -> Result<NumberOr<V::Value>, D::Error> {
        let literal = <&serde_json::value::RawValue>::deserialize(deserializer)?.get();
        if !literal.starts_with('{') {
            return Self::parse(literal).map(NumberOr::Number);
        }
        let other = serde_json::Deserializer::from_str(literal).deserialize_enum("Curve", &[], visitor);
        other.map(NumberOr::Other).map_err(|error| D::Error::custom(json_cause(&error)))
    }

    fn given<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Given, D::Error> {
        let literal = <&serde_json::value::RawValue>::deserialize(deserializer)?.get();
        serde_json::from_str(literal).map(Given::Text).or_else(|_| Self::parse(literal).map(Given::Number))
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

    fn optional_number<'de, D: Deserializer<'de>>(deserializer: D, _: Infinity) -> Result<Option<Rational>, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(transparent)]
        struct Number(#[serde(deserialize_with = "Literal::number")] Rational);
        Ok(Option::deserialize(deserializer)?.map(|Number(number)| number))
    }

    fn number_or<'de, D: Deserializer<'de>, V: Visitor<'de>>(
        deserializer: D,
        visitor: V,
    ) -> Result<NumberOr<V::Value>, D::Error> {
        deserializer.deserialize_any(LiteralOr(visitor))
    }

    fn list_or_struct<'de, D: Deserializer<'de>, V: Visitor<'de>>(from: D, visitor: V) -> Result<V::Value, D::Error> {
        from.deserialize_newtype_struct("", visitor)
    }

    fn given<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Given, D::Error> {
        deserializer.deserialize_any(Verbatim)
    }
}

/// Reads a number as [`Literal`] does, and hands an enum to its visitor.
struct LiteralOr<V>(V);

impl<'de, V: Visitor<'de>> Visitor<'de> for LiteralOr<V> {
    type Value = NumberOr<V::Value>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_i64<E>(self, integer: i64) -> Result<Self::Value, E> {
        Ok(NumberOr::Number(integer.into()))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        Literal.visit_str(text).map(NumberOr::Number)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<Self::Value, A::Error> {
        self.0.visit_enum(data).map(NumberOr::Other)
    }
}

/// Keeps text as it is. The builder reads it as a number where it names a variable's value.
struct Verbatim;

impl Visitor<'_> for Verbatim {
    type Value = Given;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number or the name of an option")
    }

    fn visit_i64<E>(self, integer: i64) -> Result<Given, E> {
        Ok(Given::Number(integer.into()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Given, E> {
        Ok(Given::Text(text.to_owned()))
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

    fn optional_number<'de, D: Deserializer<'de>>(
        deserializer: D,
        none: Infinity,
    ) -> Result<Option<Rational>, D::Error> {
        let literal = Option::<&ron::value::RawValue>::deserialize(deserializer)?;
        literal.and_then(|literal| none.finite(literal.get_ron())).map(Self::parse).transpose()
    }

    fn number_or<'de, D: Deserializer<'de>, V: Visitor<'de>>(
        deserializer: D,
        visitor: V,
    ) -> Result<NumberOr<V::Value>, D::Error> {
        let literal = <&ron::value::RawValue>::deserialize(deserializer)?.trim().get_ron();
        if !literal.starts_with(char::is_alphabetic) || !literal.ends_with(')') {
            return Self::parse(literal).map(NumberOr::Number);
        }
        let mut inner = ron::Deserializer::from_str(literal).map_err(|error| D::Error::custom(error.code))?;
        inner.deserialize_enum("Curve", &[], visitor).map(NumberOr::Other).map_err(D::Error::custom)
    }

    fn given<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Given, D::Error> {
        let literal = <&ron::value::RawValue>::deserialize(deserializer)?;
        literal.into_rust().map(Given::Text).or_else(|_| Self::parse(literal.get_ron()).map(Given::Number))
    }
}
