//! Reading a curve, or the worth of an issue's options.

use std::borrow::Cow;
use std::fmt;
use std::vec::Drain;

use concessions_math::{Curve, Point, Rational, figure, sort_and_find_repeat};
use serde::Deserialize;
use serde::de::{EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::fields::number;
use super::figure::Figure;
use super::literal::Dialect;
use super::reader::{List, Read, Reader, seed};
use crate::json::Text;

const DEEPEST_SUM: usize = 4;

/// The names of some options, each with its worth.
pub(super) type Scores<'de> = Vec<(Cow<'de, str>, Rational)>;

pub(super) enum Worth<'de> {
    Curve(Curve),
    Options(Scores<'de>),
}

pub(super) struct WorthPart;
struct ScoresPart;
struct SumPart;
/// A curve's point, or the two numbers of a formula. It is added to `Reader::points`. Its second is this figure.
#[derive(Clone, Copy)]
struct Pair(Figure);

seed!(WorthPart => Worth<'de>, deserialize_enum("Curve", &["Steps", "Linear", "Quadratic", "Options", "Power", "Log", "Sum"]));
seed!(ScoresPart => Scores<'de>, deserialize_map());
seed!(SumPart => Curve, deserialize_seq());
seed!(Pair => (), deserialize_tuple(2));

#[derive(Deserialize)]
#[serde(variant_identifier)]
enum Tag {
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
    #[serde(alias = "sum")]
    Sum,
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, WorthPart> {
    type Value = Worth<'de>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a curve: steps, linear, quadratic, power, log, sum or options")
    }

    #[inline]
    fn visit_enum<A: EnumAccess<'de>>(self, curve: A) -> Result<Worth<'de>, A::Error> {
        let (reader, (kind, content)) = (self.0, curve.variant()?);
        let curve = match kind {
            Tag::Options => {
                reader.needs_version(2, "Options")?;
                return content.newtype_variant_seed(Read(reader, ScoresPart)).map(Worth::Options);
            }
            Tag::Steps => Curve::steps(points(reader, Figure::Worth, content)?),
            Tag::Linear => Curve::linear(points(reader, Figure::Exact, content)?),
            Tag::Quadratic => formula(reader, content).map(|[a, b]| Ok(Curve::quadratic(a, b)))?,
            Tag::Power => {
                let [a, p] = formula(reader, content)?;
                reader.needs_version(2, "Power")?;
                Curve::power(a, p)
            }
            Tag::Log => {
                let [a, b] = formula(reader, content)?;
                reader.needs_version(2, "Log")?;
                Curve::log(a, b)
            }
            Tag::Sum => {
                reader.needs_version(3, "Sum")?;
                Ok(content.newtype_variant_seed(Read(reader, SumPart))?)
            }
        };
        curve.map(Worth::Curve).map_err(A::Error::custom)
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, SumPart> {
    type Value = Curve;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of curves")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Curve, A::Error> {
        let reader = self.0;
        if reader.sums == DEEPEST_SUM {
            return Err(A::Error::custom("sums are nested too deeply: list all the curves in one"));
        }
        reader.sums += 1;
        let earlier_ranges = reader.ranges.count;
        let mut curves = Vec::new();
        while let Some(part) = list.next_element_seed(Read(&mut *reader, WorthPart))? {
            let Worth::Curve(curve) = part else { return Err(A::Error::custom("a sum has curves, not options")) };
            curves.push(curve);
        }
        reader.sums -= 1;

        // Steps are merged into one curve, in which a range would spread over several points.
        let step_curves = curves.iter().flat_map(Curve::parts).filter(|part| part.is_steps()).count();
        if reader.ranges.count > earlier_ranges && step_curves > 1 {
            return Err(A::Error::custom("a sum with a range can have only one curve of steps: merge them"));
        }
        Ok(Curve::sum(curves))
    }
}

/// The list of points that is a curve's `content`.
#[inline]
fn points<'r, 'de, F: Dialect, V: VariantAccess<'de>>(
    reader: &'r mut Reader<'de, F>,
    utility: Figure,
    content: V,
) -> Result<Drain<'r, Point>, V::Error> {
    content.newtype_variant_seed(Read(&mut *reader, List(Pair(utility))))?;
    if F::EXPLAINS {
        refuse_repeats(&mut reader.points)?;
    }
    Ok(reader.points.drain(..))
}

/// The two numbers that are a curve's `content`.
#[inline]
fn formula<'de, F: Dialect, V: VariantAccess<'de>>(
    reader: &mut Reader<'de, F>,
    content: V,
) -> Result<[Rational; 2], V::Error> {
    content.tuple_variant(2, Read(&mut *reader, Pair(Figure::Exact)))?;
    let pair = reader.points.pop().ok_or_else(|| V::Error::invalid_length(0, &"a and b"))?;
    Ok([pair.x, pair.utility])
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, ScoresPart> {
    type Value = Scores<'de>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map from names of options to numbers")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Scores<'de>, A::Error> {
        let mut scores = Vec::new();
        while let Some(Text(option)) = map.next_key()? {
            scores.push((option, map.next_value_seed(Read(&mut *self.0, Figure::Worth))?));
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
        let utility = pair.next_element_seed(Read(&mut *self.0, self.1.0))?;
        let utility = utility.ok_or_else(|| A::Error::invalid_length(1, &self))?;
        if pair.next_element_seed(number::<F>())?.is_some() {
            return Err(A::Error::custom("expected two numbers, but there are more"));
        }
        self.0.points.push(Point { x, utility });
        Ok(())
    }
}
