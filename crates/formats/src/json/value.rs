//! JSON objects whose values are read on demand, so that each mistake can name its line.

use std::borrow::Cow;
use std::fmt;

use concessions_base::UnknownName;
use concessions_math::{BigInt, NumberError, Rational};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{ReadError, line_at};
use crate::json::{Text, json_error};

/// The most digits that are read for `p`, and for `q`, in a number `p/q`.
pub const MAX_DIGITS: usize = 500_000;

/// A value within the text of a file.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    file: &'a str,
    /// A slice of `file`.
    raw: &'a str,
}

/// An object's entries, in order and with any repeats.
pub type Object<'a> = Vec<(Cow<'a, str>, Value<'a>)>;

/// Reads an object of this file.
struct Entries<'a>(&'a str);

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Object<'a>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Object<'a>, A::Error> {
        let mut entries = Vec::new();
        while let Some((Text(key), raw)) = map.next_entry::<Text, &RawValue>()? {
            entries.push((key, Value { file: self.0, raw: raw.get() }));
        }
        Ok(entries)
    }
}

impl<'a> Value<'a> {
    /// The one value that `file` holds.
    pub fn root(file: &'a str) -> Result<Self, ReadError> {
        if file.trim().is_empty() {
            return Err(ReadError::new("the file is empty"));
        }
        Ok(Self { file, raw: serde_json::from_str::<&RawValue>(file).map_err(json_error)?.get() })
    }

    /// An error on the line where this value starts.
    pub fn error(self, cause: impl fmt::Display) -> ReadError {
        ReadError::new(cause).at(line_at(self.file, self.raw.as_ptr().addr() - self.file.as_ptr().addr()), None)
    }

    /// Whether it is an object.
    pub fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    /// Whether it is `null`.
    pub fn is_null(self) -> bool {
        self.raw == "null"
    }

    /// The entries of an object.
    pub fn object(self) -> Result<Object<'a>, ReadError> {
        let entries = serde_json::Deserializer::from_str(self.raw).deserialize_map(Entries(self.file));
        entries.map_err(|_| self.error("expected an object of names and values, such as {\"dam\": 2}"))
    }

    /// The items of a list.
    pub fn items(self) -> Result<Vec<Self>, ReadError> {
        let items: Vec<&RawValue> = serde_json::from_str(self.raw).map_err(|_| self.error("expected a list"))?;
        Ok(items.into_iter().map(|item| Self { file: self.file, raw: item.get() }).collect())
    }

    /// The text of a string.
    pub fn text(self) -> Result<Cow<'a, str>, ReadError> {
        let text = Text::deserialize(&mut serde_json::Deserializer::from_str(self.raw));
        text.map(|text| text.0).map_err(|_| self.error("expected a string"))
    }

    /// A number, bare or in a string.
    pub fn number(self) -> Result<Rational, ReadError> {
        let text = if self.raw.starts_with('"') { self.text()? } else { self.raw.into() };
        match text.parse() {
            Err(error @ NumberError::TooLong(_)) => self.long_number(&text)?.ok_or_else(|| self.error(error)),
            parsed => parsed.map_err(|error| self.error(error)),
        }
    }

    /// A number that is too long for a setting, if it has the form `p` or `p/q` in which answers are written.
    fn long_number(self, text: &str) -> Result<Option<Rational>, ReadError> {
        let (p, q) = text.split_once('/').unwrap_or((text, "1"));
        let digits = p.strip_prefix('-').unwrap_or(p).len().max(q.len());
        if digits > MAX_DIGITS {
            return Err(self.error(format_args!("a number has {digits} digits, but at most {MAX_DIGITS} are read")));
        }
        let parts = p.parse::<BigInt>().ok().zip(q.parse::<BigInt>().ok());
        Ok(parts.filter(|(_, q)| *q != BigInt::ZERO).map(|(p, q)| Rational::new(p, q)))
    }

    /// The values of an object by position, for `count` things that `find` knows by name.
    pub fn by_name(
        self,
        count: usize,
        find: impl Fn(&str) -> Result<usize, UnknownName>,
    ) -> Result<Vec<Option<Self>>, ReadError> {
        let mut values = vec![None; count];
        for (name, value) in self.object()? {
            if values[find(&name).map_err(|unknown| value.error(unknown))?].replace(value).is_some() {
                return Err(value.error(format_args!("\"{name}\" is given twice")));
            }
        }
        Ok(values)
    }
}
