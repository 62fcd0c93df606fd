//! The cells of one sheet. A few bytes can repeat or merge a cell over billions, so each is counted before it is made.

use std::collections::BTreeMap;
use std::ops::{Range, RangeBounds};

use csv::StringRecord;

use super::archive::{MOST_BYTES, too_large};
use super::value::Value;
use crate::error::{Place, ReadError};
use crate::options::ReadOptions;
use crate::sheet::header::{Header, ROWS_SEARCHED};
use crate::sheet::line::{Entry, Line};
use crate::sheet::table::{Record, Source, Table};
use crate::spelling::Spelling;

/// The most cells that are read from a workbook. An empty one counts if a filled one is to its right.
const MOST_CELLS: usize = 10_000_000;
/// The most rows that spreadsheets have.
const MOST_ROWS: usize = 1 << 20;

/// Says by its name, and by whether it is shown, if the cells of a sheet are wanted.
pub(super) type Wanted<'a> = &'a dyn Fn(&str, bool) -> bool;

/// A rectangle of cells.
pub(super) struct Area {
    pub(super) rows: Range<usize>,
    pub(super) columns: Range<usize>,
}

impl Area {
    pub(super) fn new(top: usize, left: usize, height: usize, width: usize) -> Self {
        Self { rows: top..top.saturating_add(height), columns: left..left.saturating_add(width) }
    }
}

/// What the sheets of a workbook may still take.
pub(super) struct Allowance {
    cells: usize,
    bytes: usize,
    spelling: Spelling,
}

impl Allowance {
    pub(super) fn new(spelling: Spelling) -> Self {
        Self { cells: MOST_CELLS, bytes: MOST_BYTES as usize, spelling }
    }

    fn too_many_cells(&self) -> ReadError {
        ReadError::new(format_args!(
            "the workbook has more than {MOST_CELLS} cells or {MOST_ROWS} rows: name one sheet with {}, or save it as CSV",
            self.spelling.name("sheet")
        ))
    }

    fn take_cells(&mut self, cells: usize) -> Result<(), ReadError> {
        self.cells = self.cells.checked_sub(cells).ok_or_else(|| self.too_many_cells())?;
        Ok(())
    }

    pub(super) fn take_bytes(&mut self, bytes: usize) -> Result<(), ReadError> {
        self.bytes = self.bytes.checked_sub(bytes).ok_or_else(too_large)?;
        Ok(())
    }
}

/// Rows and columns count from 0.
pub(super) struct Grid {
    pub(super) name: String,
    rows: BTreeMap<usize, Vec<Option<Value>>>,
    /// The row and column of the first formula whose result was not saved.
    unsaved: Option<(usize, usize)>,
    /// Whether every formula so far has the result 0, if there are any.
    are_results_zero: Option<bool>,
}

impl Grid {
    pub(super) fn new(name: String) -> Self {
        Self { name, rows: BTreeMap::new(), unsaved: None, are_results_zero: None }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub(super) fn get(&self, row: usize, column: usize) -> Option<&Value> {
        self.rows.get(&row)?.get(column)?.as_ref()
    }

    pub(super) fn fill(
        &mut self,
        Area { rows, columns }: Area,
        value: &Value,
        allowance: &mut Allowance,
    ) -> Result<(), ReadError> {
        if rows.end > MOST_ROWS {
            return Err(allowance.too_many_cells());
        }
        let count = rows.len().saturating_mul(columns.len());
        allowance.take_cells(count)?;
        allowance.take_bytes(count.saturating_mul(value.text.len()))?;
        if count == 0 {
            return Ok(());
        }
        for row in rows {
            let cells = self.rows.entry(row).or_default();
            allowance.take_cells(columns.start.saturating_sub(cells.len()))?;
            cells.resize(cells.len().max(columns.end), None);
            cells[columns.clone()].fill(Some(value.clone()));
        }
        Ok(())
    }

    /// Rounds the numbers in an area that one formula fills. Areas may overlap, so the work counts as cells.
    pub(super) fn round(&mut self, Area { rows, columns }: Area, allowance: &mut Allowance) -> Result<(), ReadError> {
        for (_, cells) in self.rows.range_mut(rows) {
            let inside = cells.iter_mut().take(columns.end).skip(columns.start);
            allowance.take_cells(inside.len().max(1))?;
            inside.flatten().for_each(|value| *value = value.rounded());
        }
        Ok(())
    }

    /// Records that a cell holds a formula, with its saved result.
    pub(super) fn formula(&mut self, row: usize, column: usize, result: Option<&Value>) {
        match result {
            Some(result) => *self.are_results_zero.get_or_insert(true) &= &*result.text == "0",
            None => self.unsaved = self.unsaved.or(Some((row, column))),
        }
    }

    /// Libraries that write workbooks calculate nothing. They leave a formula's result out, or put 0.
    pub(super) fn check_results(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let fix = "recalculate the workbook in a spreadsheet, and save it";
        if let Some((row, column)) = self.unsaved {
            let cause = format!("the formula in column {} has no saved result: {fix}", letters(column));
            return Err(Place::Row(row.saturating_add(1)).error(cause));
        }
        if self.are_results_zero == Some(true) {
            options.note(format_args!("every formula has the saved result 0; if that is wrong, {fix}"));
        }
        Ok(())
    }

    /// A copy of the rows in this range.
    pub(super) fn lines(&self, rows: impl RangeBounds<usize>) -> Vec<Line> {
        let entry = |value: &Value| Entry { saved: value.text.to_string(), is_number: value.is_number };
        let line = |(row, cells): (&usize, &Vec<Option<Value>>)| {
            let cells = cells.iter().map(|cell| cell.as_ref().map(entry).unwrap_or_default());
            Line::new(Place::Row(row + 1), cells.collect())
        };
        self.rows.range(rows).map(line).collect()
    }

    /// The table below the row near the top that is most like a header, if any is.
    pub(super) fn table(&self) -> Option<Table<'_>> {
        let top = self.rows.iter().take(ROWS_SEARCHED);
        let (header, row) = Header::best(top.map(|(&row, cells)| (texts(cells), Place::Row(row + 1), row)))?;
        Some(Table { header, source: Box::new(Below { grid: self, row }) })
    }
}

fn texts(cells: &[Option<Value>]) -> StringRecord {
    cells.iter().map(|cell| cell.as_ref().map_or("", |value| &value.text)).collect()
}

/// The name of a column: A to Z, then AA.
pub(super) fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    match column / 26 {
        0 => last.into(),
        rest => format!("{}{last}", letters(rest - 1)),
    }
}

/// The rows of a grid below its header.
struct Below<'a> {
    grid: &'a Grid,
    row: usize,
}

impl Source for Below<'_> {
    fn above(&self) -> Vec<Line> {
        self.grid.lines(..self.row)
    }

    fn records(&self, visit: &mut dyn FnMut(Record) -> Result<(), ReadError>) -> Result<(), ReadError> {
        self.grid.rows.range(self.row + 1..).try_for_each(|(row, cells)| {
            let numeric: Vec<_> = cells.iter().map(|cell| cell.as_ref().is_some_and(|value| value.is_number)).collect();
            visit(Record { place: Place::Row(row + 1), cells: &texts(cells), numeric: &numeric, raw: "" })
        })
    }
}
