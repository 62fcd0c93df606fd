//! Reading RON and JSON. One serde visitor streams either into the builder, with no document in between.
//!
//! Some mistakes, such as an unknown variable, show only when the whole setting has been read. The text is
//! then read again, failing on purpose at the mistake, so that the parser supplies its line.

mod infinity;
mod quick;

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use quick::{JSON, RON, Syntax};
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::literal::{Dialect, Json, Literal, Ron};
use super::{ReadError, VERSION};
use crate::brief::figure;
use crate::builder::Cause;
use crate::{AgentId, Curve, Point, Rational, Setting, SettingBuilder, SettingError};

/// A setting nests 7 deep. RON counts some levels twice.
const RON_RECURSION_LIMIT: usize = 32;

impl Setting {
    /// Reads the RON form.
    pub fn from_ron(text: &str) -> Result<Self, ReadError> {
        read_quickly::<RON>(text).map_or_else(|| read_ron_carefully(text), Ok)
    }

    /// Reads the JSON form.
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        if let Some(setting) = read_quickly::<JSON>(text) {
            return Ok(setting);
        }
        match infinity::without_infinite_max(text) {
            Some(text) => read_quickly::<JSON>(&text).map_or_else(|| read_json_carefully(&text), Ok),
            None => read_json_carefully(text),
        }
    }
}

/// A valid setting in the usual forms of its syntax, at full speed.
fn read_quickly<const SYNTAX: Syntax>(text: &str) -> Option<Setting> {
    let mut reader = Reader::<Literal>::new(None);
    quick::read::<SYNTAX, _>(text, Read(&mut reader, Root)).ok()?;
    reader.builder.build().ok()
}

/// Any RON, with the place and cause of a mistake.
fn read_ron_carefully(text: &str) -> Result<Setting, ReadError> {
    let options = ron::Options::default()
        .with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
        .with_recursion_limit(RON_RECURSION_LIMIT);
    read(|reader: &mut Reader<Ron>| {
        options.from_str_seed(text, Read(reader, Root)).map_err(|error| {
            let cause = match error.code {
                ron::Error::ExceededRecursionLimit => "this is nested far deeper than any setting".to_owned(),
                other => other.to_string(),
            };
            ReadError::new(cause).at(error.span.end.line, Some(error.span.end.col))
        })
    })
}

/// Any JSON, with the place and cause of a mistake.
fn read_json_carefully(text: &str) -> Result<Setting, ReadError> {
    read(|reader: &mut Reader<Json>| {
        let mut json = serde_json::Deserializer::from_str(text);
        let result = Read(reader, Root).deserialize(&mut json).and_then(|()| json.end());
        result.map_err(|error| infinity::named(text, &error).unwrap_or_else(|| json_error(error)))
    })
}

pub(super) fn json_error(error: serde_json::Error) -> ReadError {
    let (line, column, message) = (error.line(), error.column(), error.to_string());
    let cause = message.strip_suffix(&format!(" at line {line} column {column}")).unwrap_or(&message);
    ReadError::new(cause).at(line, Some(column.max(1)))
}

fn read<'de, F>(parse: impl Fn(&mut Reader<'de, F>) -> Result<(), ReadError>) -> Result<Setting, ReadError> {
    let pass = |mistake| {
        let mut reader = Reader::new(mistake);
        match parse(&mut reader) {
            Ok(()) => Ok(reader.builder),
            Err(error) => Err(error.about(reader.builder.agent_name(reader.agent), reader.variable.as_deref())),
        }
    };
    pass(None)?.build().map_err(|mistake| {
        let located = pass(Some(mistake.clone())).err().unwrap_or_else(|| ReadError::new(&mistake.cause));
        located.about(Some(mistake.agent()), Some(mistake.variable()))
    })
}

struct Reader<'de, F> {
    builder: SettingBuilder,
    /// The agent being read. Its name may be still to come.
    agent: AgentId,
    /// The variable whose `max` or curve is being read.
    variable: Option<Cow<'de, str>>,
    points: Vec<Point>,
    /// On the second pass: the mistake to stop at, and whether its place has been passed once already.
    mistake: Option<(SettingError, bool)>,
    dialect: PhantomData<F>,
}

impl<F> Reader<'_, F> {
    fn new(mistake: Option<SettingError>) -> Self {
        Self {
            builder: Setting::builder(),
            agent: AgentId::new(0),
            variable: None,
            points: Vec::new(),
            mistake: mistake.map(|mistake| (mistake, false)),
            dialect: PhantomData,
        }
    }

    /// Fails if this mention of `variable`, in `controls` or in `utility`, is the mistake being looked for.
    #[inline]
    fn mention<E: Error>(&mut self, variable: &str, in_controls: bool) -> Result<(), E> {
        let Some((mistake, seen)) = self.mistake.as_mut().filter(|(m, _)| m.variable() == variable) else {
            return Ok(());
        };
        let ours = self.builder.agent_name(self.agent).is_none_or(|name| name == mistake.agent());
        let here = match *mistake.cause {
            Cause::NegativeMax(_) => in_controls && ours,
            Cause::TwoOwners(_) => in_controls && std::mem::replace(seen, true),
            Cause::TwoCurves => !in_controls && ours && std::mem::replace(seen, true),
            Cause::NoOwner(_) | Cause::Curve(_) => !in_controls && ours,
        };
        if here { Err(E::custom(&mistake.cause)) } else { Ok(()) }
    }
}

/// Reads the part `P` of the file into the reader.
struct Read<'r, 'de, F, P>(&'r mut Reader<'de, F>, P);

#[derive(Clone, Copy)]
struct Root;
#[derive(Clone, Copy)]
struct Agent;
#[derive(Clone, Copy)]
struct Control;
struct Utility;
struct CurvePart;
/// A curve's point, or a quadratic's two coefficients. It is added to `Reader::points`.
#[derive(Clone, Copy)]
struct Pair;
struct List<P>(P);

/// Implements `DeserializeSeed` for a part by naming the deserializer's method.
macro_rules! seed {
    ($part:ty => $value:ty, $method:ident($($argument:expr),*)) => {
        impl<'de, F: Dialect> DeserializeSeed<'de> for Read<'_, 'de, F, $part> {
            type Value = $value;

            #[inline]
            fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<$value, D::Error> {
                deserializer.$method($($argument,)* self)
            }
        }
    };
}
seed!(Root => (), deserialize_struct("Setting", &["version", "name", "agents"]));
seed!(Agent => (), deserialize_struct("Agent", &["name", "controls", "utility"]));
seed!(Control => (), deserialize_struct("Variable", &["name", "max"]));
seed!(Utility => (), deserialize_map());
seed!(CurvePart => Curve, deserialize_enum("Curve", &["Steps", "Linear", "Quadratic"]));
seed!(Pair => (), deserialize_tuple(2));
seed!(List<Agent> => (), deserialize_seq());
seed!(List<Control> => (), deserialize_seq());
seed!(List<Pair> => (), deserialize_seq());

#[derive(Clone, Copy, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum RootField {
    Version,
    Name,
    Agents,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum AgentField {
    Name,
    Controls,
    Utility,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum ControlField {
    Name,
    Max,
}

#[derive(Deserialize)]
#[serde(variant_identifier)]
enum CurveKind {
    #[serde(alias = "steps")]
    Steps,
    #[serde(alias = "linear")]
    Linear,
    #[serde(alias = "quadratic")]
    Quadratic,
}

#[derive(Deserialize)]
#[serde(transparent)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

/// Which fields of a struct have been read.
struct Fields<const N: usize>([(&'static str, bool); N]);

impl<const N: usize> Fields<N> {
    fn new(names: [&'static str; N]) -> Self {
        Self(names.map(|name| (name, false)))
    }

    fn once<E: Error>(&mut self, field: usize) -> Result<(), E> {
        let (name, seen) = &mut self.0[field];
        if std::mem::replace(seen, true) { Err(E::duplicate_field(name)) } else { Ok(()) }
    }

    fn require<E: Error>(&self, field: usize) -> Result<(), E> {
        let (name, seen) = self.0[field];
        if seen { Ok(()) } else { Err(E::missing_field(name)) }
    }
}

struct Number<F>(PhantomData<F>);

impl<'de, F: Dialect> DeserializeSeed<'de> for Number<F> {
    type Value = Rational;

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Rational, D::Error> {
        F::number(deserializer)
    }
}

struct Max<F>(PhantomData<F>);

impl<'de, F: Dialect> DeserializeSeed<'de> for Max<F> {
    type Value = Option<Rational>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        F::optional_number(deserializer)
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Root> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a setting, with a version and agents")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let mut fields = Fields::new(["version", "name", "agents"]);
        while let Some(field) = map.next_key::<RootField>()? {
            fields.once(field as usize)?;
            match field {
                RootField::Version => {
                    let version = map.next_value_seed(Number::<F>(PhantomData))?;
                    if version != VERSION.into() {
                        let cause = format_args!("the format version is {version}, but this release reads {VERSION}");
                        return Err(A::Error::custom(cause));
                    }
                }
                RootField::Name => {
                    if let Some(name) = map.next_value::<Option<String>>()? {
                        self.0.builder.name(name);
                    }
                }
                RootField::Agents => map.next_value_seed(Read(&mut *self.0, List(Agent)))?,
            }
        }
        fields.require(RootField::Version as usize)?;
        fields.require(RootField::Agents as usize)
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Agent> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an agent, with a name and a utility")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (reader, mut fields) = (self.0, Fields::new(["name", "controls", "utility"]));
        while let Some(field) = map.next_key::<AgentField>()? {
            fields.once(field as usize)?;
            match field {
                AgentField::Name => {
                    let id = reader.builder.agent(map.next_value::<Text>()?.0).id();
                    if std::mem::replace(&mut reader.agent, id) != id {
                        return Err(A::Error::custom("two agents have this name"));
                    }
                }
                AgentField::Controls => map.next_value_seed(Read(&mut *reader, List(Control)))?,
                AgentField::Utility => map.next_value_seed(Read(&mut *reader, Utility))?,
            }
        }
        fields.require(AgentField::Name as usize)?;
        fields.require(AgentField::Utility as usize)?;
        reader.agent = AgentId::new(reader.agent.index() + 1);
        Ok(())
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Control> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a variable, with a name and perhaps a max")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (reader, mut fields, mut max) = (self.0, Fields::new(["name", "max"]), None);
        while let Some(field) = map.next_key::<ControlField>()? {
            fields.once(field as usize)?;
            match field {
                ControlField::Name => reader.variable = Some(map.next_value::<Text>()?.0),
                ControlField::Max => max = map.next_value_seed(Max::<F>(PhantomData))?,
            }
        }
        let name = reader.variable.take().ok_or_else(|| A::Error::missing_field("name"))?;
        reader.mention(&name, true)?;
        reader.builder.resume(reader.agent).controls_with(name, max);
        Ok(())
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, Utility> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map from names of variables to curves")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let reader = self.0;
        while let Some(Text(name)) = map.next_key()? {
            reader.mention(&name, false)?;
            reader.variable = Some(name);
            let curve = map.next_value_seed(Read(&mut *reader, CurvePart))?;
            let name = reader.variable.take().unwrap_or_default();
            reader.builder.resume(reader.agent).curve(name, curve);
        }
        Ok(())
    }
}

impl<'de, F: Dialect> Visitor<'de> for Read<'_, 'de, F, CurvePart> {
    type Value = Curve;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a curve: steps, linear or quadratic")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, curve: A) -> Result<Curve, A::Error> {
        let (reader, (kind, content)) = (self.0, curve.variant()?);
        match kind {
            CurveKind::Quadratic => content.tuple_variant(2, Read(&mut *reader, Pair))?,
            _ => content.newtype_variant_seed(Read(&mut *reader, List(Pair)))?,
        }
        let points = &mut reader.points;
        if F::EXPLAINS {
            refuse_repeats(points)?;
        }
        match kind {
            CurveKind::Steps => Curve::steps(points.drain(..)).map_err(A::Error::custom),
            CurveKind::Linear => Curve::linear(points.drain(..)).map_err(A::Error::custom),
            CurveKind::Quadratic => {
                let Point { x: a, utility: b } = points.pop().ok_or_else(|| A::Error::invalid_length(0, &"a and b"))?;
                Ok(Curve::quadratic(a, b))
            }
        }
    }
}

/// A curve refuses two points at one x too, but does not show what they say.
fn refuse_repeats<E: Error>(points: &mut [Point]) -> Result<(), E> {
    points.sort_by(|a, b| a.x.cmp(&b.x));
    let Some([a, b]) = points.windows(2).find(|two| two[0].x == two[1].x) else { return Ok(()) };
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
        let number = || Number::<F>(PhantomData);
        let x = pair.next_element_seed(number())?.ok_or_else(|| A::Error::invalid_length(0, &self))?;
        let utility = pair.next_element_seed(number())?.ok_or_else(|| A::Error::invalid_length(1, &self))?;
        if pair.next_element_seed(number())?.is_some() {
            return Err(A::Error::custom("expected two numbers, but there are more"));
        }
        self.0.points.push(Point { x, utility });
        Ok(())
    }
}

impl<'de, F: Dialect, P: Copy> Visitor<'de> for Read<'_, 'de, F, List<P>>
where
    for<'r> Read<'r, 'de, F, P>: DeserializeSeed<'de>,
{
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list in square brackets")
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while list.next_element_seed(Read(&mut *self.0, self.1.0))?.is_some() {}
        Ok(())
    }
}
