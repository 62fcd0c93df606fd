//! OpenDocument spreadsheets, read from their XML.
//!
//! `calamine` reads these too, but it does not tell which cells are merged, and it expands every sheet's repeats
//! before anything can be counted.

use std::collections::HashSet;
use std::io::Read;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::archive::{Archive, damaged};
use super::grid::{Allowance, Grid, Value, Wanted};
use crate::error::ReadError;
use crate::sheet::name::is_error_value;

/// The part of the archive that holds the cells.
pub(super) const CONTENT: &str = "content.xml";

/// A grid for each sheet, which is empty unless it is wanted.
pub(super) fn grids(archive: &mut Archive, wanted: Wanted, allowance: &mut Allowance) -> Result<Vec<Grid>, ReadError> {
    let mut content = String::new();
    archive.by_name(CONTENT).map_err(damaged)?.read_to_string(&mut content).map_err(damaged)?;
    let mut xml = Reader::from_str(&content);
    xml.config_mut().expand_empty_elements = true;
    let mut document = Document { xml, allowance };

    let mut grids = Vec::new();
    let mut style = None;
    let mut hiding_styles = HashSet::new();
    loop {
        let element = match document.next()? {
            Event::Start(element) => element,
            Event::End(end) if end.name().as_ref() == "office:body" => return Ok(grids),
            _ => continue,
        };
        match element.name().as_ref() {
            "style:style" => style = attribute(&element, "style:name")?,
            "style:table-properties" if attribute(&element, "table:display")?.as_deref() == Some("false") => {
                hiding_styles.extend(style.take());
            }
            "table:table" => {
                let is_hidden = attribute(&element, "table:style-name")?.is_some_and(|it| hiding_styles.contains(&it));
                let mut grid = Grid::new(attribute(&element, "table:name")?.unwrap_or_default());
                if wanted(&grid.name, !is_hidden) {
                    document.table(&mut grid)?
                } else {
                    document.skip(&element)?
                }
                grids.push(grid);
            }
            _ => {}
        }
    }
}

fn attribute(element: &BytesStart, name: &str) -> Result<Option<String>, ReadError> {
    let Some(found) = element.try_get_attribute(name).map_err(damaged)? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?.into_owned()))
}

/// An attribute that counts something, and is 1 if it is left out.
fn count(element: &BytesStart, name: &str) -> Result<usize, ReadError> {
    attribute(element, name)?.map_or(Ok(1), |text| text.parse().map_err(|_| damaged(format!("{name} is no count"))))
}

/// What a cell holds, given the text that it shows.
fn value(cell: &BytesStart, shown: Option<String>) -> Result<Option<Value>, ReadError> {
    // A failed formula may have the value 0 beside its message.
    if let Some(error) = shown.as_deref().filter(|shown| is_error_value(shown)) {
        return Ok(Some(Value::text(error)));
    }
    if let Some(number) = attribute(cell, "office:value")? {
        return Ok(Some(Value::number(&number)));
    }
    // A date may be shown as 1/2, which must not pass for a fraction.
    for name in ["office:date-value", "office:time-value", "office:boolean-value", "office:string-value"] {
        if let Some(text) = attribute(cell, name)?.filter(|text| !text.is_empty()) {
            return Ok(Some(Value::text(&text)));
        }
    }
    Ok(shown.as_deref().map(Value::text))
}

struct Document<'a> {
    xml: Reader<&'a [u8]>,
    allowance: &'a mut Allowance,
}

impl<'a> Document<'a> {
    fn next(&mut self) -> Result<Event<'a>, ReadError> {
        match self.xml.read_event().map_err(damaged)? {
            Event::Eof => Err(damaged("its content ends too soon")),
            event => Ok(event),
        }
    }

    fn skip(&mut self, element: &BytesStart) -> Result<(), ReadError> {
        self.xml.read_to_end(element.name()).map(drop).map_err(damaged)
    }

    /// Reads the inside of a table.
    fn table(&mut self, grid: &mut Grid) -> Result<(), ReadError> {
        let mut rows = 0..0usize;
        let mut column = 0usize;
        loop {
            let element = match self.next()? {
                Event::Start(element) => element,
                Event::End(end) if end.name().as_ref() == "table:table" => return Ok(()),
                _ => continue,
            };
            let repeats = || count(&element, "table:number-columns-repeated");
            match element.name().as_ref() {
                "table:table-row" => {
                    rows = rows.end..rows.end.saturating_add(count(&element, "table:number-rows-repeated")?);
                    column = 0;
                }
                "table:table-cell" => {
                    let value = value(&element, self.paragraphs()?)?;
                    if attribute(&element, "table:formula")?.is_some() {
                        grid.formula(rows.start, column, value.as_ref());
                    }
                    if let Some(value) = value {
                        let height = count(&element, "table:number-rows-spanned")?.max(rows.len());
                        let width = count(&element, "table:number-columns-spanned")?.max(repeats()?);
                        let rows = rows.start..rows.start.saturating_add(height);
                        grid.fill(rows, column..column.saturating_add(width), &value, self.allowance)?;
                    }
                    column = column.saturating_add(repeats()?);
                }
                // It lies under a merged cell, and whatever it holds is not shown.
                "table:covered-table-cell" => {
                    self.skip(&element)?;
                    column = column.saturating_add(repeats()?);
                }
                "table:shapes" => self.skip(&element)?,
                _ => {}
            }
        }
    }

    /// Reads the inside of a cell, and gives its text if it has any. Comments and drawings are passed over.
    fn paragraphs(&mut self) -> Result<Option<String>, ReadError> {
        let mut paragraphs = Vec::new();
        loop {
            match self.next()? {
                Event::Start(element) if element.name().as_ref() == "text:p" => paragraphs.push(self.paragraph()?),
                Event::Start(element) => self.skip(&element)?,
                Event::End(_) => return Ok((!paragraphs.is_empty()).then(|| paragraphs.join("\n"))),
                _ => {}
            }
        }
    }

    fn paragraph(&mut self) -> Result<String, ReadError> {
        let mut text = String::new();
        loop {
            match self.next()? {
                Event::Text(part) => text += &part.xml10_content(),
                Event::CData(part) => text += &part.xml10_content(),
                Event::GeneralRef(reference) => match reference.resolve_char_ref().map_err(damaged)? {
                    Some(character) => text.push(character),
                    None => text += resolve_xml_entity(&reference).ok_or_else(|| damaged("an entity is unknown"))?,
                },
                Event::Start(element) => match element.name().as_ref() {
                    "text:s" => {
                        let spaces = count(&element, "text:c")?;
                        self.allowance.take_bytes(spaces)?;
                        text += &" ".repeat(spaces);
                    }
                    "text:tab" => text.push('\t'),
                    "text:line-break" => text.push('\n'),
                    "text:span" | "text:a" => {}
                    _ => self.skip(&element)?,
                },
                Event::End(end) if end.name().as_ref() == "text:p" => return Ok(text),
                _ => {}
            }
        }
    }
}
