//! Reading a curve, or the worth of an issue's options.

use std::borrow::Cow;
use std::fmt;

use concessions_math::{figure, sort_and_find_repeat};
use serde::Deserialize;
use serde::de::{EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::fields::{Text, number};
use super::{List, Read, seed};
use crate::format::literal::Dialect;
use crate::{Curve, Point, Rational};

/// The names of some options, each with its worth.
pub(super) type Scores<'de> = Vec<(Cow<'de, str>, Rational)>;

pub(super) enum Worth<'de> {
    Curve(Curve),
    Options(Scores<'de>),
}

pub(super) struct WorthPart;
struct ScoresPart;
/// A curve's point, or the two numbers of a formula. It is added to `Reader::points`.
#[derive(Clone, Copy)]
struct Pair;

seed!(WorthPart => Worth<'de>, deserialize_enum("Curve", &["Steps", "Linear", "Quadratic", "Options", "Power", "Log"]));
seed!(ScoresPart => Scores<'de>, deserialize_map());
seed!(Pair => (), deserialize_tuple(2));

#[derive(Deserialize)]
#[serde(variant_identifier)]
enum Kind {
    #[serde(alias = "steps")]
    Steps,
    #[serde(alias = "linear")]
    Linear,
    #[serde(alias = "quadratic")]
    Quadratic,
    #[serde(alias = "options")]
    Options,
    #[serde(alias = "power")]
    Power,
    #[serde(alias = "log")]
    Log,
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, WorthPart> {
    type Value = Worth<'de>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a curve: steps, linear, quadratic, power, log or options")
    }

    #[inline]
    fn visit_enum<A: EnumAccess<'de>>(self, curve: A) -> Result<Worth<'de>, A::Error> {
        let (reader, (kind, content)) = (self.0, curve.variant()?);
        let curve = match kind {
            Kind::Options => {
                reader.needs_version_2("Options")?;
                return content.newtype_variant_seed(Read(reader, ScoresPart)).map(Worth::Options);
            }
            Kind::Quadratic | Kind::Power | Kind::Log => {
                content.tuple_variant(2, Read(&mut *reader, Pair))?;
                let pair = reader.points.pop().ok_or_else(|| A::Error::invalid_length(0, &"a and b"))?;
                match kind {
                    Kind::Power => reader.needs_version_2("Power").map(|()| Curve::power(pair.x, pair.utility))?,
                    Kind::Log => reader.needs_version_2("Log").map(|()| Curve::log(pair.x, pair.utility))?,
                    _ => Ok(Curve::quadratic(pair.x, pair.utility)),
                }
            }
            Kind::Steps | Kind::Linear => {
                content.newtype_variant_seed(Read(&mut *reader, List(Pair)))?;
                if F::EXPLAINS {
                    refuse_repeats(&mut reader.points)?;
                }
                let points = reader.points.drain(..);
                if matches!(kind, Kind::Steps) { Curve::steps(points) } else { Curve::linear(points) }
            }
        };
        curve.map(Worth::Curve).map_err(A::Error::custom)
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, ScoresPart> {
    type Value = Scores<'de>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map from names of options to numbers")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Scores<'de>, A::Error> {
        let mut scores = Vec::new();
        while let Some(Text(option)) = map.next_key()? {
            scores.push((option, map.next_value_seed(number::<F>())?));
        }
        Ok(scores)
    }
}

/// A curve refuses two points at one x too, but does not show what they say.
fn refuse_repeats<E: Error>(points: &mut [Point]) -> Result<(), E> {
    let Some([a, b]) = sort_and_find_repeat(points) else { return Ok(()) };
    let [x, first, second] = [&a.x, &a.utility, &b.utility].map(figure);
    Err(E::custom(format_args!("two points lie at {x}, with the utilities {first} and {second}")))
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Pair> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("two numbers")
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut pair: A) -> Result<(), A::Error> {
        let x = pair.next_element_seed(number::<F>())?.ok_or_else(|| A::Error::invalid_length(0, &self))?;
        let utility = pair.next_element_seed(number::<F>())?.ok_or_else(|| A::Error::invalid_length(1, &self))?;
        if pair.next_element_seed(number::<F>())?.is_some() {
            return Err(A::Error::custom("expected two numbers, but there are more"));
        }
        self.0.points.push(Point { x, utility });
        Ok(())
    }
}
