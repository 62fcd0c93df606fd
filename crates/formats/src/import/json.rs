//! Pieces of JSON that keep their order, their digits and their place in the file.

use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;

use concessions_base::Brief;
use concessions_math::{Rational, in_full};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::document::{Name, check_distinct};
use super::numbers;
use super::source::{Source, mistake};
use crate::error::ReadError;

/// A string, or a number as the name of its option.
pub(super) struct Label<'a> {
    pub(super) text: String,
    /// The slice of the file that it was read from.
    raw: &'a str,
}

impl Label<'_> {
    pub(super) fn line(&self, source: &Source) -> usize {
        source.line_of(self.raw)
    }

    pub(super) fn name(&self, source: &Source) -> Name {
        Name { text: self.text.clone(), line: self.line(source) }
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Label<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = <&RawValue>::deserialize(deserializer)?.get();
        let as_number = || numbers::parse(raw).ok().map(|number| in_full(&number));
        let text = serde_json::from_str(raw).ok().or_else(as_number);
        Ok(Self { text: text.ok_or_else(|| D::Error::custom(format_args!("{} is not a name", Brief(raw))))?, raw })
    }
}

/// A number, bare or in a string.
pub(super) struct Number(pub(super) Rational);

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = <&RawValue>::deserialize(deserializer)?.get();
        numbers::parse(raw.trim_matches('"')).map(Self).map_err(D::Error::custom)
    }
}

/// An object's entries, in order and with any repeats.
pub(super) struct Entries<'a, T>(pub(super) Vec<(Label<'a>, T)>);

impl<T> Entries<'_, T> {
    /// The value for each of `names`, if it has one. Every key must be one of them, which are of this `kind`.
    pub(super) fn by_name<'n>(
        &self,
        source: &Source,
        kind: &str,
        names: impl ExactSizeIterator<Item = &'n Name>,
    ) -> Result<Vec<Option<&T>>, ReadError> {
        let keys: Vec<_> = self.0.iter().map(|(key, _)| key.name(source)).collect();
        check_distinct(kind, &keys)?;
        let mut values = vec![None; names.len()];
        let positions: HashMap<_, _> = names.enumerate().map(|(position, name)| (&name.text, position)).collect();
        for (key, (_, value)) in keys.iter().zip(&self.0) {
            let unknown = || mistake(key.line, format_args!("the domain has no {kind} \"{}\"", Brief(&key.text)));
            values[*positions.get(&key.text).ok_or_else(unknown)?] = Some(value);
        }
        Ok(values)
    }
}

impl<'de: 'a, 'a, T: Deserialize<'de>> Deserialize<'de> for Entries<'a, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(EntriesVisitor(PhantomData))
    }
}

struct EntriesVisitor<'a, T>(PhantomData<Entries<'a, T>>);

impl<'de: 'a, 'a, T: Deserialize<'de>> Visitor<'de> for EntriesVisitor<'a, T> {
    type Value = Entries<'a, T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            entries.push(entry);
        }
        Ok(Entries(entries))
    }
}
