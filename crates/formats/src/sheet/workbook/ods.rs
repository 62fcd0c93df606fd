//! OpenDocument spreadsheets, read from their XML.
//!
//! `calamine` reads these too, but it does not tell which cells are merged, and it expands every sheet's repeats
//! before anything can be counted.

use std::borrow::Cow;
use std::collections::HashSet;

use quick_xml::events::{BytesStart, Event};

use super::grid::{Allowance, Area, Grid, Wanted};
use super::time;
use super::value::{Value, float};
use super::xml::{Xml, append_text, attribute, whole_number};
use crate::error::ReadError;
use crate::sheet::name::is_error_value;

/// The part of the archive that holds the cells.
pub(super) const CONTENT: &str = "content.xml";

/// A grid for each sheet, which is empty unless it is wanted.
pub(super) fn grids(content: &str, wanted: Wanted, allowance: &mut Allowance) -> Result<Vec<Grid>, ReadError> {
    let mut document = Document { xml: Xml::new(content), allowance };
    let mut grids = Vec::new();
    let mut style = None;
    let mut hiding_styles = HashSet::new();
    loop {
        let element = match document.xml.next()? {
            Event::Start(element) => element,
            Event::End(end) if end.name().as_ref() == "office:body" => return Ok(grids),
            _ => continue,
        };
        match element.name().as_ref() {
            "style:style" => style = attribute(&element, "style:name")?.map(Cow::into_owned),
            "style:table-properties" if attribute(&element, "table:display")?.as_deref() == Some("false") => {
                hiding_styles.extend(style.take());
            }
            "table:table" => {
                let is_hidden = attribute(&element, "table:style-name")?.is_some_and(|it| hiding_styles.contains(&*it));
                let mut grid = Grid::new(attribute(&element, "table:name")?.unwrap_or_default().into_owned());
                if wanted(&grid.name, !is_hidden) {
                    document.table(&mut grid)?
                } else {
                    document.xml.skip(&element)?
                }
                grids.push(grid);
            }
            _ => {}
        }
    }
}

/// An attribute that counts something, and is 1 if it is left out.
fn count(element: &BytesStart, name: &str) -> Result<usize, ReadError> {
    Ok(whole_number(element, name)?.unwrap_or(1))
}

/// What a cell holds, given the text that it shows.
fn value(cell: &BytesStart, shown: Option<&str>) -> Result<Option<Value>, ReadError> {
    let number = attribute(cell, "office:value")?;
    let kind = attribute(cell, "office:value-type")?;
    let string = attribute(cell, "office:string-value")?;

    let is_marked_failed = [&kind, &attribute(cell, "calcext:value-type")?].contains(&&Some("error".into()));
    let is_zero = number.as_deref().and_then(float) == Some(0.0);
    if is_marked_failed || is_zero && shown.is_some_and(is_message) {
        return Ok(Some(Value::failure(shown.or(string.as_deref()).unwrap_or_default())));
    }
    if let Some(error) = shown.filter(|shown| is_error_value(shown)) {
        return Ok(Some(Value::failure(error)));
    }
    if let Some(number) = number {
        return Ok(Some(Value::number(&number)));
    }
    // A date may be shown as 1/2, which must not pass for a fraction.
    for name in ["office:date-value", "office:time-value"] {
        if let Some(text) = attribute(cell, name)?.filter(|text| !text.is_empty()) {
            return Ok(Some(Value::text(&time::from_iso(&text))));
        }
    }
    // A formula's result may be the empty text, which is not the same as no result.
    let empty = string.is_some().then_some("");
    let stored = attribute(cell, "office:boolean-value")?.or(string).filter(|text| !text.is_empty());
    Ok(stored.as_deref().or(shown).or(empty).map(Value::text))
}

/// Whether a cell with the value 0 shows the message of a failed formula. Some programs mark a failure in no other way,
/// and they translate its message: `#DIV/0 !`, `#WERT!`, `Fehler:502`.
fn is_message(shown: &str) -> bool {
    let is_code = |code: &str| code.trim().parse::<u16>().is_ok_and(|code| code > 0);
    let is_named = shown.starts_with('#') && shown.contains(char::is_alphabetic);
    is_named || shown.rsplit_once([':', '：']).is_some_and(|(_, code)| is_code(code))
}

struct Document<'a> {
    xml: Xml<'a>,
    allowance: &'a mut Allowance,
}

impl Document<'_> {
    /// Reads the inside of a table.
    fn table(&mut self, grid: &mut Grid) -> Result<(), ReadError> {
        let mut rows = 0..0usize;
        let mut column = 0usize;
        // What array formulas fill. Only the first cell of each holds the formula.
        let mut results = Vec::new();
        loop {
            let element = match self.xml.next()? {
                Event::Start(element) => element,
                Event::End(end) if end.name().as_ref() == "table:table" => break,
                _ => continue,
            };
            let repeats = || count(&element, "table:number-columns-repeated");
            match element.name().as_ref() {
                "table:table-row" => {
                    rows = rows.end..rows.end.saturating_add(count(&element, "table:number-rows-repeated")?);
                    column = 0;
                }
                "table:table-cell" => {
                    let repeated = Area::new(rows.start, column, rows.len(), repeats()?);
                    column = repeated.columns.end;
                    results.extend(array(&element, &repeated)?);
                    self.cell(&element, &repeated, grid)?;
                }
                // It lies under a merged cell, and whatever it holds is not shown.
                "table:covered-table-cell" => {
                    self.xml.skip(&element)?;
                    column = column.saturating_add(repeats()?);
                }
                "table:shapes" => self.xml.skip(&element)?,
                _ => {}
            }
        }
        results.into_iter().try_for_each(|area| grid.round(area, self.allowance))
    }

    /// Reads the inside of a cell that is `repeated` over an area.
    fn cell(&mut self, cell: &BytesStart, repeated: &Area, grid: &mut Grid) -> Result<(), ReadError> {
        let (row, column) = (repeated.rows.start, repeated.columns.start);
        let mut value = value(cell, self.paragraphs()?.as_deref())?;
        if attribute(cell, "table:formula")?.is_some() {
            value = value.as_ref().map(Value::rounded);
            grid.formula(row, column, value.as_ref());
        }
        let Some(value) = value else { return Ok(()) };
        let height = count(cell, "table:number-rows-spanned")?.max(repeated.rows.len());
        let width = count(cell, "table:number-columns-spanned")?.max(repeated.columns.len());
        grid.fill(Area::new(row, column, height, width), &value, self.allowance)
    }

    /// Reads the inside of a cell, and gives its text if it has any. Comments and drawings are passed over.
    fn paragraphs(&mut self) -> Result<Option<String>, ReadError> {
        let mut paragraphs = Vec::new();
        while let Some(element) = self.xml.child()? {
            match element.name().as_ref() {
                "text:p" => paragraphs.push(self.paragraph()?),
                _ => self.xml.skip(&element)?,
            }
        }
        Ok((!paragraphs.is_empty()).then(|| paragraphs.join("\n")))
    }

    fn paragraph(&mut self) -> Result<String, ReadError> {
        let mut text = String::new();
        loop {
            match self.xml.next()? {
                Event::Start(element) => match element.name().as_ref() {
                    "text:s" => {
                        let spaces = count(&element, "text:c")?;
                        self.allowance.take_bytes(spaces)?;
                        text += &" ".repeat(spaces);
                    }
                    "text:tab" => text.push('\t'),
                    "text:line-break" => text.push('\n'),
                    "text:span" | "text:a" => {}
                    _ => self.xml.skip(&element)?,
                },
                Event::End(end) if end.name().as_ref() == "text:p" => return Ok(text),
                event => append_text(&event, &mut text)?,
            }
        }
    }
}

/// The cells that the array formula in `cell` fills, if it has one.
fn array(cell: &BytesStart, place: &Area) -> Result<Option<Area>, ReadError> {
    let height = whole_number(cell, "table:number-matrix-rows-spanned")?;
    let width = whole_number(cell, "table:number-matrix-columns-spanned")?;
    let area = || Area::new(place.rows.start, place.columns.start, height.unwrap_or(1), width.unwrap_or(1));
    Ok(height.or(width).is_some().then(area))
}
