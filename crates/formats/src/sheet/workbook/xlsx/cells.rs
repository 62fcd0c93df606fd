//! The cells of one worksheet.

use concessions_base::Brief;
use quick_xml::events::BytesStart;

use super::strings::{rich_text, unescaped};
use super::styles::Meaning;
use crate::error::{Place, ReadError};
use crate::sheet::workbook::archive::damaged;
use crate::sheet::workbook::grid::{Allowance, Area, Grid};
use crate::sheet::workbook::time::{self, Epoch};
use crate::sheet::workbook::value::{Value, float};
use crate::sheet::workbook::xml::{Xml, attribute, whole_number};

/// A number in the format of a time of day has a date too, if it is more days than this.
const LONGEST_TIME: f64 = 366.0;

/// What the cells of every sheet refer to.
pub(super) struct Tables {
    pub(super) strings: Vec<Value>,
    pub(super) styles: Vec<Meaning>,
    pub(super) epoch: Epoch,
}

pub(super) fn read(part: &str, tables: &Tables, grid: &mut Grid, allowance: &mut Allowance) -> Result<(), ReadError> {
    let mut sheet = Worksheet { xml: Xml::inside_root(part)?, tables, grid, allowance, results: Vec::new() };
    let mut merged = Vec::new();
    while let Some(element) = sheet.xml.child()? {
        match element.local_name().as_ref() {
            "sheetData" => sheet.rows()?,
            "mergeCells" => {
                while let Some(range) = sheet.xml.child_called("mergeCell")? {
                    merged.extend(area_in(&range)?);
                    sheet.xml.skip(&range)?;
                }
            }
            _ => sheet.xml.skip(&element)?,
        }
    }
    for area in sheet.results {
        grid.round(area, allowance)?;
    }
    for area in merged {
        if let Some(value) = grid.get(area.rows.start, area.columns.start).cloned() {
            grid.fill(area, &value, allowance)?;
        }
    }
    Ok(())
}

struct Worksheet<'a, 'g> {
    xml: Xml<'a>,
    tables: &'a Tables,
    grid: &'g mut Grid,
    allowance: &'g mut Allowance,
    /// What array formulas and data tables fill. Only the first cell of each holds the formula.
    results: Vec<Area>,
}

impl Worksheet<'_, '_> {
    /// A row or a cell that does not say where it is follows the one before.
    fn rows(&mut self) -> Result<(), ReadError> {
        let mut row = 0usize;
        while let Some(element) = self.xml.child_called("row")? {
            if let Some(number) = whole_number(&element, "r")? {
                row = number.saturating_sub(1);
            }
            let mut column = 0usize;
            while let Some(cell) = self.xml.child_called("c")? {
                if let Some(reference) = attribute(&cell, "r")? {
                    (row, column) = position(&reference)?;
                }
                self.cell(&cell, row, column)?;
                column = column.saturating_add(1);
            }
            row = row.saturating_add(1);
        }
        Ok(())
    }

    /// Reads the inside of a cell.
    fn cell(&mut self, cell: &BytesStart, row: usize, column: usize) -> Result<(), ReadError> {
        let mut saved = None;
        let mut inline = None;
        let mut has_formula = false;
        while let Some(element) = self.xml.child()? {
            match element.local_name().as_ref() {
                "v" => saved = Some(self.xml.text()?),
                "is" => inline = Some(Value::text(&rich_text(&mut self.xml)?)),
                "f" => {
                    has_formula = true;
                    // The range of a shared formula may hold typed numbers, and its own cells are marked.
                    if matches!(attribute(&element, "t")?.as_deref(), Some("array" | "dataTable")) {
                        self.results.extend(area_in(&element)?);
                    }
                    self.xml.skip(&element)?;
                }
                _ => self.xml.skip(&element)?,
            }
        }
        let mut value = match (inline, saved) {
            (None, Some(saved)) => self.tables.value(cell, &saved, Place::Row(row.saturating_add(1)))?,
            (inline, _) => inline,
        };
        if has_formula {
            value = value.as_ref().map(Value::rounded);
            self.grid.formula(row, column, value.as_ref());
        }
        value.map_or(Ok(()), |value| self.grid.fill(Area::new(row, column, 1, 1), &value, self.allowance))
    }
}

impl Tables {
    /// What the text that is `saved` in a cell stands for.
    fn value(&self, cell: &BytesStart, saved: &str, place: Place) -> Result<Option<Value>, ReadError> {
        let kind = attribute(cell, "t")?;
        let value = match (kind.as_deref().unwrap_or("n"), saved.trim()) {
            ("str" | "inlineStr", _) => Some(Value::text(&unescaped(saved))),
            (_, "") => return Ok(None),
            ("s", index) => index.parse().ok().and_then(|index: usize| self.strings.get(index)).cloned(),
            ("b", "1" | "true") => Some(Value::text("TRUE")),
            ("b", "0" | "false") => Some(Value::text("FALSE")),
            ("e", message) => Some(Value::failure(message)),
            ("d", text) => Some(Value::text(&time::from_iso(text))),
            ("n", number) => Some(self.number(number, whole_number(cell, "s")?.unwrap_or(0))),
            _ => None,
        };
        let unreadable = || place.error(damaged(format_args!("a cell's type does not fit \"{}\"", Brief(saved))));
        value.map(Some).ok_or_else(unreadable)
    }

    fn number(&self, saved: &str, style: usize) -> Value {
        let Some(days) = float(saved) else { return Value::text(saved) };
        let is_time = match self.styles.get(style).copied().unwrap_or_default() {
            Meaning::Number => return Value::number(saved),
            Meaning::Date => (0.0..1.0).contains(&days),
            Meaning::TimeOfDay => days <= LONGEST_TIME,
            Meaning::Duration => true,
        };
        Value::text(&if is_time { time::clock(days) } else { time::moment(days, self.epoch) })
    }
}

/// The cells that `element` refers to, as in `D2:D3` or `D2`.
fn area_in(element: &BytesStart) -> Result<Option<Area>, ReadError> {
    let Some(reference) = attribute(element, "ref")? else { return Ok(None) };
    let (first, last) = reference.split_once(':').unwrap_or((&reference, &reference));
    let (top, left) = position(first)?;
    let (bottom, right) = position(last)?;
    Ok(Some(Area::new(top.min(bottom), left.min(right), top.abs_diff(bottom) + 1, left.abs_diff(right) + 1)))
}

/// The row and the column, counting from 0, of a cell such as `AB12`.
fn position(reference: &str) -> Result<(usize, usize), ReadError> {
    let digits = reference.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '$');
    let mut letters = reference[..reference.len() - digits.len()].bytes().filter(u8::is_ascii_alphabetic);
    let column = letters.try_fold(0usize, |column, letter| {
        column.checked_mul(26)?.checked_add(usize::from(letter.to_ascii_uppercase() - b'A') + 1)
    });
    let from_zero = |number: Option<usize>| number?.checked_sub(1);
    let position = from_zero(digits.parse().ok()).zip(from_zero(column));
    position.ok_or_else(|| damaged(format_args!("\"{}\" is not the name of a cell", Brief(reference))))
}
