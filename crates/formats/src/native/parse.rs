//! Reading a text, first at full speed and then, if that fails, with the place and cause of a mistake.
//!
//! Some mistakes, such as an unknown variable, show only when the whole setting has been read. The text is
//! then read again, failing on purpose at the mistake, so that the parser supplies its line.

use serde::de::DeserializeSeed;

use super::infinity;
use super::literal::{Json, Literal, Ron};
use super::quick::{self, JSON, RON, Syntax};
use super::reader::{Read, Reader};
use super::root::Root;
use crate::draft::Build;
use crate::error::ReadError;
use crate::json::json_error;
use crate::range::RangeEnd;

/// A setting nests 7 deep, and 2 more for each sum. RON counts some levels twice.
const RON_RECURSION_LIMIT: usize = 48;

/// Reads the RON form, with this `end` of each range.
pub fn read_ron(text: &str, end: Option<RangeEnd>, build: &mut Build) -> Result<(), ReadError> {
    read_quickly::<RON>(text, build).or_else(|_| read_ron_carefully(text, end, build))
}

/// Reads the JSON form, with this `end` of each range.
pub fn read_json(text: &str, end: Option<RangeEnd>, build: &mut Build) -> Result<(), ReadError> {
    if read_quickly::<JSON>(text, build).is_ok() {
        return Ok(());
    }
    match infinity::without_infinite_limits(text) {
        Some(text) => read_quickly::<JSON>(&text, build).or_else(|_| read_json_carefully(&text, end, build)),
        None => read_json_carefully(text, end, build),
    }
}

/// One way to read a text.
#[derive(Clone, Copy, Debug)]
pub enum Parser {
    /// For a valid setting in the usual forms of RON. Its errors say nothing.
    QuickRon,
    /// The same for JSON.
    QuickJson,
    /// For any RON.
    Ron,
    /// For any JSON.
    Json,
}

impl Parser {
    /// Reads `text` in this way alone.
    pub fn read(self, text: &str, build: &mut Build) -> Result<(), ReadError> {
        match self {
            Self::QuickRon => read_quickly::<RON>(text, build),
            Self::QuickJson => read_quickly::<JSON>(text, build),
            Self::Ron => read_ron_carefully(text, None, build),
            Self::Json => read_json_carefully(text, None, build),
        }
    }
}

fn read_quickly<const SYNTAX: Syntax>(text: &str, build: &mut Build) -> Result<(), ReadError> {
    let mut reader = Reader::<Literal>::new(None, None);
    quick::read::<SYNTAX, _>(text, Read(&mut reader, Root)).map_err(ReadError::new)?;
    build(reader.draft).map_err(ReadError::new)
}

fn read_ron_carefully(text: &str, end: Option<RangeEnd>, build: &mut Build) -> Result<(), ReadError> {
    let options = ron::Options::default()
        .with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
        .with_recursion_limit(RON_RECURSION_LIMIT);
    read(end, build, |reader: &mut Reader<Ron>| {
        options.from_str_seed(text, Read(reader, Root)).map_err(|error| {
            let cause = match error.code {
                ron::Error::ExceededRecursionLimit => "this is nested far deeper than any setting".to_owned(),
                other => other.to_string(),
            };
            ReadError::new(cause).at(error.span.end.line, Some(error.span.end.col))
        })
    })
}

fn read_json_carefully(text: &str, end: Option<RangeEnd>, build: &mut Build) -> Result<(), ReadError> {
    read(end, build, |reader: &mut Reader<Json>| {
        let mut json = serde_json::Deserializer::from_str(text);
        let result = Read(reader, Root).deserialize(&mut json).and_then(|()| json.end());
        result.map_err(|error| infinity::named(text, &error).unwrap_or_else(|| json_error(error)))
    })
}

fn read<'de, F>(
    end: Option<RangeEnd>,
    build: &mut Build,
    parse: impl Fn(&mut Reader<'de, F>) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let pass = |mistake| {
        let mut reader = Reader::new(end, mistake);
        match parse(&mut reader) {
            Ok(()) => Ok(reader.draft),
            Err(error) => Err(error.about_all(reader.about())),
        }
    };
    build(pass(None)?).map_err(|mistake| {
        let located = pass(Some(mistake.clone())).err().unwrap_or_else(|| ReadError::new(&mistake.cause));
        located.about_all(mistake.about())
    })
}
