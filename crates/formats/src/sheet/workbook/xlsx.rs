//! Excel's workbooks, read cell by cell through `calamine`.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::archive::damaged;
use super::grid::{Allowance, Grid, Value, Wanted};
use crate::error::ReadError;

/// How many digits of a result Excel shows. Those beyond are the error of its arithmetic.
const DIGITS_SHOWN: usize = 15;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A grid for each sheet, which is empty unless it is wanted.
pub(super) fn grids(bytes: &[u8], wanted: Wanted, allowance: &mut Allowance) -> Result<Vec<Grid>, ReadError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut grids = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        let is_wanted =
            sheet.typ == SheetType::WorkSheet && wanted(&sheet.name, sheet.visible == SheetVisible::Visible);
        let mut grid = Grid::new(sheet.name);
        if is_wanted {
            read_cells(&mut workbook, &mut grid, allowance)?;
            fill_merged(&mut workbook, &mut grid, allowance)?;
        }
        grids.push(grid);
    }
    Ok(grids)
}

fn read_cells(workbook: &mut Workbook, grid: &mut Grid, allowance: &mut Allowance) -> Result<(), ReadError> {
    let mut cells = workbook.worksheet_cells_reader(&grid.name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let (row, column) = (cell.pos.0 as usize, cell.pos.1 as usize);
        let value = value(&cell.value, cell.formula.is_some());
        if cell.formula.is_some() {
            grid.formula(row, column, value.as_ref());
        }
        if let Some(value) = value {
            grid.fill(row..row + 1, column..column + 1, &value, allowance)?;
        }
    }
    Ok(())
}

fn fill_merged(workbook: &mut Workbook, grid: &mut Grid, allowance: &mut Allowance) -> Result<(), ReadError> {
    for range in workbook.merge_cells_by_sheet_name(&grid.name).map_err(damaged)? {
        let rows = range.start.0 as usize..range.end.0 as usize + 1;
        let columns = range.start.1 as usize..range.end.1 as usize + 1;
        if let Some(value) = grid.get(rows.start, columns.start).cloned() {
            grid.fill(rows, columns, &value, allowance)?;
        }
    }
    Ok(())
}

fn value(data: &DataRef, is_result: bool) -> Option<Value> {
    Some(match data {
        DataRef::Empty => return None,
        DataRef::Int(integer) => Value::number(&integer.to_string()),
        // A float is shown as the shortest decimal that gives it, which is what was typed.
        DataRef::Float(float) if is_result => Value::number(&as_shown(*float).to_string()),
        DataRef::Float(float) => Value::number(&float.to_string()),
        DataRef::SharedString(text) => Value::text(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Value::text(text),
        DataRef::Bool(truth) => Value::text(if *truth { "TRUE" } else { "FALSE" }),
        DataRef::Error(error) => Value::text(&error.to_string()),
        // A date is stored as a count of days, which must not pass for an amount.
        DataRef::DateTime(moment) => Value::text(&match moment.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        }),
    })
}

fn as_shown(result: f64) -> f64 {
    format!("{result:.*e}", DIGITS_SHOWN - 1).parse().unwrap_or(result)
}
