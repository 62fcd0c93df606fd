//! Sheets, read as people keep them and written so that they read back.
//!
//! Reading has five steps, and each knows only the one before. A source (`csv`, `workbook`) finds the header and
//! gives a `Table` of rows. A layout (`long`, `wide`) says which cell is whose utility. `gather` collects what the
//! rows state, and `roles` says what each name stands for. `slips` looks for what nobody meant, before `build` makes
//! that a draft.

mod build;
mod conditional;
mod csv;
mod facts;
mod gather;
mod header;
mod long;
mod name;
mod named;
mod number;
mod roles;
mod shape;
mod slips;
mod stated;
mod table;
mod wide;
#[cfg(feature = "workbooks")]
pub(crate) mod workbook;
mod write;

pub(crate) use csv::find as find_table;
pub(crate) use header::LAYOUTS;

use crate::draft::Build;
use crate::error::ReadError;
use crate::options::ReadOptions;
use header::Layout;

pub(crate) use table::Table;
pub use write::Unwritable;

pub(crate) fn read(table: &Table, options: &ReadOptions, build: &mut Build) -> Result<(), ReadError> {
    let mut sheet = match table.header.layout() {
        Layout::Long => long::gather(table, options)?,
        Layout::Wide => wide::gather(table, options)?,
    };
    if sheet.variables.len() == 0 {
        return Err(ReadError::new("there are no rows below the header"));
    }
    let roles = sheet.roles(table.header.layout(), options)?;
    slips::check(&sheet, &roles, &table.header, options)?;
    sheet.build(&roles, build)
}

/// The error for a file or a sheet in which no header was found.
pub(crate) fn no_header() -> ReadError {
    ReadError::new(format_args!("there is no header near the top. {LAYOUTS}"))
}
