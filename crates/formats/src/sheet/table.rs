//! A header with the rows below it, whatever kind of file they come from.

use std::borrow::Cow;

use concessions_base::Brief;
use csv::StringRecord;

use super::header::{Column, Header};
use super::line::{Entry, Line};
use super::name::{from_cell, is_error_value, means_missing, trimmed, unquoted};
use crate::error::{Place, ReadError};

pub(crate) struct Table<'a> {
    pub(super) header: Header,
    pub(super) source: Box<dyn Source + 'a>,
}

/// Where the rows below a header come from.
pub(super) trait Source {
    /// Visits each row, in order.
    fn records(&self, visit: &mut dyn FnMut(Record) -> Result<(), ReadError>) -> Result<(), ReadError>;

    /// The rows above the header.
    fn above(&self) -> Vec<Line> {
        Vec::new()
    }

    /// What stands between cells, if the source is text.
    fn separator(&self) -> Option<char> {
        None
    }

    /// Whether the file puts text in quotation marks that does not need them.
    fn quotes_all_text(&self) -> bool {
        false
    }
}

/// The cells of one row.
pub(super) struct Record<'a> {
    pub(super) place: Place,
    pub(super) cells: &'a StringRecord,
    /// Which cells are stored as numbers. In text, none is.
    pub(super) numeric: &'a [bool],
    /// The row as it stands in the file, if that is text.
    pub(super) raw: &'a str,
}

impl Record<'_> {
    pub(super) fn to_line(&self) -> Line {
        let entry = |(position, saved): (usize, &str)| Entry {
            saved: saved.to_owned(),
            is_number: self.numeric.get(position) == Some(&true),
        };
        Line { place: self.place, cells: self.cells.iter().enumerate().map(entry).collect(), raw: self.raw.to_owned() }
    }

    pub(super) fn visit_line(
        line: &Line,
        visit: &mut dyn FnMut(Record) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let cells = line.cells.iter().map(|cell| &cell.saved).collect();
        let numeric: Vec<_> = line.cells.iter().map(|cell| cell.is_number).collect();
        visit(Record { place: line.place, cells: &cells, numeric: &numeric, raw: &line.raw })
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cell<'a> {
    /// As it was saved.
    pub(super) saved: &'a str,
    /// It is stored as a number, so it has a decimal point whatever mark the sheet's text uses.
    pub(super) is_number: bool,
}

impl<'a> Cell<'a> {
    pub(super) fn text(self) -> &'a str {
        unquoted(self.saved)
    }
}

/// One row that is not empty.
pub(super) struct Row<'a> {
    record: Record<'a>,
    header: &'a Header,
}

impl<'a> Row<'a> {
    pub(super) fn place(&self) -> Place {
        self.record.place
    }

    pub(super) fn to_line(&self) -> Line {
        self.record.to_line()
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Cell<'a>> {
        (0..self.record.cells.len()).map(|position| self.at(position))
    }

    /// It is empty if the column is missing.
    pub(super) fn cell(&self, column: Column) -> Cell<'a> {
        self.header.position(column).map(|position| self.at(position)).unwrap_or_default()
    }

    fn at(&self, position: usize) -> Cell<'a> {
        let saved = self.record.cells.get(position).unwrap_or_default();
        Cell { saved, is_number: self.record.numeric.get(position) == Some(&true) }
    }

    /// Whether the cell is empty, or holds a word such as `NA`.
    pub(super) fn is_blank(&self, column: Column) -> bool {
        let text = self.cell(column).text();
        text.is_empty() || means_missing(text)
    }

    /// Whether the header calls the variables issues, and their amounts options.
    pub(super) fn is_below_issues(&self) -> bool {
        self.header.is_of_issues
    }

    pub(super) fn name(&self, column: Column) -> Option<Cow<'a, str>> {
        from_cell(self.cell(column).saved)
    }

    /// Whether the cell in `column` stands in quotation marks in the file.
    pub(super) fn is_quoted(&self, column: Column) -> bool {
        let Some(position) = self.header.position(column) else { return false };
        let mut rest = self.record.raw;
        for cell in self.record.cells.iter().take(position) {
            let quotes = if rest.starts_with('"') { 2 + cell.matches('"').count() } else { 0 };
            rest = rest.get(cell.len() + quotes + 1..).unwrap_or_default();
        }
        rest.trim_start_matches(' ').starts_with('"')
    }
}

impl Table<'_> {
    /// Whether the header has one of the two layouts.
    pub(crate) fn is_complete(&self) -> bool {
        self.header.is_complete()
    }

    /// Visits the rows, leaving out empty ones, remarks and repeats of the header.
    pub(super) fn rows(&self, visit: &mut dyn FnMut(&Row) -> Result<(), ReadError>) -> Result<(), ReadError> {
        let titles = &self.header.titles;
        let last_titled = titles.iter().enumerate().filter(|(_, title)| !trimmed(title).is_empty()).last();
        let width = last_titled.map_or(0, |(last, _)| last + 1);
        self.source.records(&mut |record| {
            if is_blank_or_remark(record.cells) || record.cells.iter().eq(titles) {
                return Ok(());
            }
            if let Some(extra) = record.cells.iter().skip(width).find(|cell| !trimmed(cell).is_empty()) {
                let fix = match self.source.separator() {
                    Some(separator) => format!("quote a cell that holds {separator:?}"),
                    None => format!("give the column of \"{}\" a title", Brief(extra)),
                };
                return Err(record.place.error(format_args!("the row has more cells than the header: {fix}")));
            }
            visit(&Row { record, header: &self.header })
        })
    }
}

/// A remark is a lone cell, which fills several if it is merged.
fn is_blank_or_remark(cells: &StringRecord) -> bool {
    let mut filled = cells.iter().map(trimmed).filter(|cell| !cell.is_empty());
    let Some(first) = filled.next() else { return true };
    (first.starts_with('#') || first == "```") && filled.all(|cell| cell == first && !is_error_value(cell))
}

/// What `cell` says. `what` it is comes first in a message.
pub(super) fn yes_or_no(cell: Cell, what: &str) -> Result<bool, String> {
    match cell.text().to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" => Ok(true),
        "no" | "n" | "false" | "0" => Ok(false),
        _ => Err(format!("{what} is \"{}\", but must be yes or no", Brief(cell.text()))),
    }
}
