//! Reading a figure that may be a range: `Range(12, 16)` in RON, and `{"range": [12, 16]}` in JSON.

use std::fmt;
use std::marker::PhantomData;

use concessions_math::Rational;
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, SeqAccess, VariantAccess, Visitor};

use super::fields::number;
use super::literal::{Dialect, NumberOr};
use super::reader::{Read, seed};
use crate::range::MUST_BE_EXACT;

#[derive(Clone, Copy)]
pub(super) enum Figure {
    /// One that may be a range, if it is an agent's.
    Worth,
    /// One that may not.
    Exact,
}

/// A reserve, or the dialect's word for none.
pub(super) struct Reserve;

/// The two ends of a range.
struct Ends<F>(PhantomData<F>);

#[derive(Deserialize)]
#[serde(variant_identifier)]
enum Tag {
    #[serde(alias = "range")]
    Range,
}

seed!(Reserve => Option<Rational>, deserialize_option());

impl<'de, F: Dialect> DeserializeSeed<'de> for Read<'_, 'de, F, Figure> {
    type Value = Rational;

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Rational, D::Error> {
        // The quick parser leaves ranges to the careful one.
        if !F::EXPLAINS {
            return F::number(deserializer);
        }
        let Self(reader, figure) = self;
        let (low, high) = match F::number_or(deserializer, Ends::<F>(PhantomData))? {
            NumberOr::Number(number) => return Ok(number),
            NumberOr::Other(ends) => ends,
        };
        let is_of_total = reader.holder.is_some();
        if is_of_total || matches!(figure, Figure::Exact) {
            return Err(D::Error::custom(MUST_BE_EXACT));
        }
        reader.needs_version(3, "Range")?;
        reader.ranges.take(low, high).map_err(D::Error::custom)
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Reserve> {
    type Value = Option<Rational>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number or a range")
    }

    fn visit_none<E>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        Read(self.0, Figure::Worth).deserialize(deserializer).map(Some)
    }
}

impl<'de, F: Dialect> Visitor<'de> for Ends<F> {
    type Value = (Rational, Rational);

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number, or a range with its two ends")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, range: A) -> Result<Self::Value, A::Error> {
        let (Tag::Range, ends) = range.variant()?;
        ends.tuple_variant(2, self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut ends: A) -> Result<Self::Value, A::Error> {
        let low = ends.next_element_seed(number::<F>())?.ok_or_else(|| A::Error::invalid_length(0, &self))?;
        let high = ends.next_element_seed(number::<F>())?.ok_or_else(|| A::Error::invalid_length(1, &self))?;
        if ends.next_element_seed(number::<F>())?.is_some() {
            return Err(A::Error::custom("a range has two ends, but there are more"));
        }
        Ok((low, high))
    }
}
