//! Reading RON and JSON. One serde visitor streams either into the builder, with no document in between.
//!
//! Some mistakes, such as an unknown variable, show only when the whole setting has been read. The text is
//! then read again, failing on purpose at the mistake, so that the parser supplies its line.

mod agent;
mod curve;
mod fields;
mod infinity;
mod joint;
mod quick;
mod root;

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

pub(super) use fields::Text;
use quick::{JSON, RON, Syntax};
use root::Root;
use serde::de::{DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};

use super::ReadError;
use super::literal::{Dialect, Json, Literal, Ron};
use crate::builder::{Cause, Mistake, Site};
use crate::{AgentId, Point, Setting, SettingBuilder};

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
        match infinity::without_infinite_limits(text) {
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
    ReadError::new(json_cause(&error)).at(error.line(), Some(error.column().max(1)))
}

/// The message without its place.
pub(super) fn json_cause(error: &serde_json::Error) -> String {
    let (message, place) = (error.to_string(), format!(" at line {} column {}", error.line(), error.column()));
    message.strip_suffix(&place).unwrap_or(&message).to_owned()
}

fn read<'de, F>(parse: impl Fn(&mut Reader<'de, F>) -> Result<(), ReadError>) -> Result<Setting, ReadError> {
    let pass = |mistake| {
        let mut reader = Reader::new(mistake);
        match parse(&mut reader) {
            Ok(()) => Ok(reader.builder),
            Err(error) => Err(error.about_all(reader.about())),
        }
    };
    pass(None)?.build().map_err(|error| {
        let mistake = *error.0;
        let located = pass(Some(mistake.clone())).err().unwrap_or_else(|| ReadError::new(&mistake.cause));
        located.about_all(mistake.about())
    })
}

struct Reader<'de, F> {
    builder: SettingBuilder,
    /// The agent being read. Its name may be still to come.
    agent: AgentId,
    /// How many issues have been read.
    issues: usize,
    /// The kind and the name of the issue or total being read.
    holder: Option<(&'static str, Option<Cow<'de, str>>)>,
    /// The variable whose `max`, curve or value is being read.
    variable: Option<Cow<'de, str>>,
    points: Vec<Point>,
    version: Option<u32>,
    /// The first field of version 2 that came before the version.
    new_field: Option<&'static str>,
    /// On the second pass: the mistake to stop at, and whether its place has been passed once already.
    mistake: Option<(Mistake, bool)>,
    dialect: PhantomData<F>,
}

impl<F> Reader<'_, F> {
    fn new(mistake: Option<Mistake>) -> Self {
        Self {
            builder: Setting::builder(),
            agent: AgentId::new(0),
            issues: 0,
            holder: None,
            variable: None,
            points: Vec::new(),
            version: None,
            new_field: None,
            mistake: mistake.map(|mistake| (mistake, false)),
            dialect: PhantomData,
        }
    }

    /// What is being read, from the outside in.
    fn about(&self) -> impl Iterator<Item = (&'static str, Option<&str>)> {
        let agent = self.builder.agent_name(self.agent).map(|name| ("agent", Some(name)));
        let holder = self.holder.as_ref().map(|(kind, name)| (*kind, name.as_deref()));
        agent.into_iter().chain(holder).chain(self.variable.as_deref().map(|name| ("variable", Some(name))))
    }

    /// Fails if the mistake being looked for is at `site`: in its mention of `name`, or without one in itself.
    #[inline]
    fn mention<E: Error>(&mut self, site: Site, name: Option<&str>) -> Result<(), E> {
        let Some((mistake, seen)) = &mut self.mistake else { return Ok(()) };
        if mistake.mention.as_ref().map(|(_, name)| &**name) != name {
            return Ok(());
        }
        let is_here = match mistake.cause {
            Cause::TwoOwners(_) => matches!(site, Site::Controls(_)) && std::mem::replace(seen, true),
            ref cause => site == mistake.site && (!cause.is_repetition() || std::mem::replace(seen, true)),
        };
        if is_here { Err(E::custom(&mistake.cause)) } else { Ok(()) }
    }

    /// Fails if the file is of version 1, which lacks `field`.
    fn needs_version_2<E: Error>(&mut self, field: &'static str) -> Result<(), E> {
        self.new_field.get_or_insert(field);
        if self.version == Some(1) {
            return Err(E::custom(format_args!("`{field}` needs version 2, but the file's version is 1")));
        }
        Ok(())
    }
}

/// Reads the part `P` of the file into the reader.
struct Read<'r, 'de, F, P>(&'r mut Reader<'de, F>, P);

struct List<P>(P);

/// Implements `DeserializeSeed` for a part by naming the deserializer's method.
macro_rules! seed {
    ($part:ty => $value:ty, $method:ident($($argument:expr),*)) => {
        impl<'de, F: Dialect> serde::de::DeserializeSeed<'de> for Read<'_, 'de, F, $part> {
            type Value = $value;

            #[inline]
            fn deserialize<D: serde::Deserializer<'de>>(self, deserializer: D) -> Result<$value, D::Error> {
                deserializer.$method($($argument,)* self)
            }
        }
    };
}
use seed;

impl<'de, F: Dialect, P: Copy> DeserializeSeed<'de> for Read<'_, 'de, F, List<P>>
where
    for<'r> Read<'r, 'de, F, P>: DeserializeSeed<'de>,
{
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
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
