//! XML as GENIUS writes it, read into a tree of elements.
//!
//! GENIUS escapes nothing, so an `&` that starts no reference stands for itself, and a `<` may be inside a value.
//! Only character references and XML's five entities are expanded. A DOCTYPE is passed over.

use std::collections::BTreeMap;

use concessions_base::Brief;
use concessions_math::Rational;
use quick_xml::Reader;
use quick_xml::escape::{resolve_xml_entity, unescape_with};
use quick_xml::events::{BytesStart, Event};

use super::document::Name;
use super::numbers;
use super::source::{Source, mistake};
use crate::error::ReadError;

/// How deeply elements may be nested. A profile needs four levels, and one more for each inner objective.
const MAX_DEPTH: usize = 32;
/// What a note says of something that is given twice.
pub(super) const LAST_COUNTS: &str = "the last counts, as in GENIUS";

pub(super) struct Element {
    pub(super) tag: String,
    pub(super) line: usize,
    attributes: BTreeMap<String, String>,
    pub(super) children: Vec<Element>,
    /// The first line of any text directly inside it.
    pub(super) text_line: Option<usize>,
}

impl Element {
    fn new(start: &BytesStart, source: &Source, line: usize) -> Result<Self, ReadError> {
        let tag = start.name().as_ref().to_owned();
        let malformed =
            |_| mistake(line, format_args!("an attribute of <{}> is not of the form name=\"value\"", Brief(&tag)));
        let mut attributes = BTreeMap::new();
        let mut repeated = None;
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            let key = attribute.key.as_ref();
            if attributes.insert(key.to_owned(), unescaped(&attribute.value)).is_some() {
                repeated = Some(key.to_owned());
            }
        }
        if let Some(key) = repeated {
            source.note(line, format_args!("<{}> has its {} twice: {LAST_COUNTS}", Brief(&tag), Brief(&key)));
        }
        Ok(Self { tag, line, attributes, children: Vec::new(), text_line: None })
    }

    pub(super) fn attribute(&self, key: &str) -> Option<&str> {
        self.attributes.get(key).map(String::as_str)
    }

    fn required(&self, key: &str) -> Result<&str, ReadError> {
        self.attribute(key).ok_or_else(|| mistake(self.line, format_args!("<{}> has no {key}", self.tag)))
    }

    pub(super) fn name(&self, key: &str) -> Result<Name, ReadError> {
        Ok(Name { text: self.required(key)?.to_owned(), line: self.line })
    }

    pub(super) fn number(&self, key: &str) -> Result<Rational, ReadError> {
        let number = numbers::parse(self.required(key)?);
        number.map_err(|error| mistake(self.line, format_args!("in the {key} of <{}>, {error}", self.tag)))
    }

    pub(super) fn children(&self, tag: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.tag == tag)
    }

    /// The child with this tag, of which there may be only one.
    pub(super) fn child(&self, tag: &str) -> Result<Option<&Self>, ReadError> {
        let mut found = self.children(tag);
        match (found.next(), found.next()) {
            (_, Some(second)) => Err(mistake(second.line, format_args!("<{tag}> is given twice"))),
            (first, None) => Ok(first),
        }
    }

    /// The first element that passes `test`, at any depth from this one down.
    pub(super) fn find(&self, test: fn(&Self) -> bool) -> Option<&Self> {
        if test(self) { Some(self) } else { self.children.iter().find_map(|child| child.find(test)) }
    }
}

/// The outermost element.
pub(super) fn root(source: &Source) -> Result<Element, ReadError> {
    let mut reader = Reader::from_str(&source.text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let mut open: Vec<Element> = Vec::new();
    let mut root = None;
    loop {
        let offset = reader.buffer_position() as usize;
        let line = source.line_at(offset);
        match reader.read_event().map_err(|error| mistake(line, error))? {
            Event::Start(_) if root.is_some() => {
                return Err(mistake(line, "a second document starts here: give each profile a file of its own"));
            }
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err(mistake(line, format_args!("elements are nested more than {MAX_DEPTH} deep")));
            }
            Event::Start(start) => open.push(Element::new(&start, source, line)?),
            Event::End(_) => {
                let closed = open.pop();
                match open.last_mut() {
                    Some(parent) => parent.children.extend(closed),
                    None => root = closed,
                }
            }
            Event::Text(text) => {
                if let Some((parent, start)) = open.last_mut().zip(text.find(|c: char| !c.is_whitespace())) {
                    parent.text_line.get_or_insert(source.line_at(offset + start));
                }
            }
            Event::DocType(_) => source.note(line, "the DOCTYPE is left out, and its entities are not expanded"),
            Event::GeneralRef(_) | Event::CData(_) => {
                if let Some(parent) = open.last_mut() {
                    parent.text_line.get_or_insert(line);
                }
            }
            Event::Eof => break,
            _ => {}
        }
    }
    match open.last() {
        Some(element) => Err(mistake(element.line, format_args!("<{}> is never closed", Brief(&element.tag)))),
        None => root.ok_or_else(|| ReadError::new("the file has no elements")),
    }
}

/// An attribute's value, in which XML reads each tab or line end as a space.
fn unescaped(raw: &str) -> String {
    let spaced = raw.replace("\r\n", " ").replace(['\t', '\r', '\n'], " ");
    let mut pieces = spaced.split('&');
    let mut value = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (reference, rest) = piece.split_at(piece.find(';').map_or(0, |end| end + 1));
        let reference = format!("&{reference}");
        value += unescape_with(&reference, resolve_xml_entity).as_deref().unwrap_or(&reference);
        value += rest;
    }
    value
}
