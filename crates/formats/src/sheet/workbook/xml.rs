//! The XML of one part of a workbook, read from start to end without a tree.

use std::borrow::Cow;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::archive::damaged;
use crate::error::ReadError;

pub(super) struct Xml<'a>(Reader<&'a [u8]>);

impl<'a> Xml<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self(reader)
    }

    /// A reader that stands inside the outermost element.
    pub(super) fn inside_root(text: &'a str) -> Result<Self, ReadError> {
        let mut xml = Self::new(text);
        xml.child()?;
        Ok(xml)
    }

    /// Callers stop at an end tag, so the end of the text is an error.
    pub(super) fn next(&mut self) -> Result<Event<'a>, ReadError> {
        match self.0.read_event().map_err(damaged)? {
            Event::Eof => Err(damaged("its content ends too soon")),
            event => Ok(event),
        }
    }

    /// Enters the next child of the current element, or leaves that element if it has no more.
    pub(super) fn child(&mut self) -> Result<Option<BytesStart<'a>>, ReadError> {
        loop {
            match self.next()? {
                Event::Start(element) => return Ok(Some(element)),
                Event::End(_) => return Ok(None),
                _ => {}
            }
        }
    }

    /// As [`child`](Self::child), but passes over children with another name. A namespace prefix does not count.
    pub(super) fn child_called(&mut self, name: &str) -> Result<Option<BytesStart<'a>>, ReadError> {
        while let Some(element) = self.child()? {
            if element.local_name().as_ref() == name {
                return Ok(Some(element));
            }
            self.skip(&element)?;
        }
        Ok(None)
    }

    /// Leaves `element`, which was just entered.
    pub(super) fn skip(&mut self, element: &BytesStart) -> Result<(), ReadError> {
        self.0.read_to_end(element.name()).map(drop).map_err(damaged)
    }

    /// Leaves the element that was just entered, and gives the text directly inside it.
    pub(super) fn text(&mut self) -> Result<String, ReadError> {
        let mut text = String::new();
        loop {
            match self.next()? {
                Event::Start(element) => self.skip(&element)?,
                Event::End(_) => return Ok(text),
                event => append_text(&event, &mut text)?,
            }
        }
    }
}

/// Adds the characters that `event` stands for, if any, to `text`.
pub(super) fn append_text(event: &Event, text: &mut String) -> Result<(), ReadError> {
    match event {
        Event::Text(part) => *text += &part.xml10_content(),
        Event::CData(part) => *text += &part.xml10_content(),
        Event::GeneralRef(reference) => match reference.resolve_char_ref().map_err(damaged)? {
            Some(character) => text.push(character),
            None => *text += resolve_xml_entity(reference).ok_or_else(|| damaged("an entity is unknown"))?,
        },
        _ => {}
    }
    Ok(())
}

/// The value of an attribute. A `name` with no prefix matches under any prefix.
pub(super) fn attribute<'a>(element: &'a BytesStart, name: &str) -> Result<Option<Cow<'a, str>>, ReadError> {
    for found in element.attributes().with_checks(false) {
        let found = found.map_err(damaged)?;
        let is_declaration = found.key.as_namespace_binding().is_some();
        if !is_declaration && (found.key.as_ref() == name || found.key.local_name().as_ref() == name) {
            return found.normalized_value(XmlVersion::Implicit1_0).map(Some).map_err(damaged);
        }
    }
    Ok(None)
}

/// The value of an attribute that is a count or an index.
pub(super) fn whole_number(element: &BytesStart, name: &str) -> Result<Option<usize>, ReadError> {
    let parse = |text: Cow<str>| text.trim().parse().map_err(|_| damaged(format!("{name} is no count")));
    attribute(element, name)?.map(parse).transpose()
}
