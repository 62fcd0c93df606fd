//! Sheets, read as people keep them and written so that they read back.
//!
//! Reading has five steps, and each knows only the one before. A source (`csv`, `workbook`) finds the header and
//! gives a `Table` of rows. A layout (`long`, `wide`) says which cell is whose utility. `gather` collects what the
//! rows state, and `roles` says what each name stands for. `slips` looks for what nobody meant, before `build` makes
//! that a draft. Tables of issues and options first pass through `talks`, which rewrites them for the layouts.

mod build;
mod conditional;
mod csv;
mod facts;
#[cfg(feature = "import")]
pub(crate) mod files;
mod gather;
mod header;
mod line;
mod long;
mod name;
mod named;
mod number;
mod origin;
mod roles;
mod shape;
mod slips;
mod stated;
mod steps;
mod table;
mod talks;
mod wide;
#[cfg(feature = "workbooks")]
pub(crate) mod workbook;
mod write;

pub(crate) use csv::find as find_table;
pub(crate) use header::LAYOUTS;

use crate::draft::Build;
use crate::error::ReadError;
use crate::options::ReadOptions;
use origin::Origin;
use talks::{Page, Talks};

pub(crate) use table::Table;
pub use write::Unwritable;

pub(crate) fn read(table: &Table, options: &ReadOptions, build: &mut Build) -> Result<(), ReadError> {
    if table.header.is_of_issues && table.is_complete() {
        let page = Page::new(table, Origin::default(), options.clone())?;
        return Talks { pages: vec![page], asides: Vec::new() }.read(options, build);
    }
    let sheet = steps::gather(table, None, options)?;
    steps::finish(sheet, &table.header, options, build)
}

/// The error for a file or a sheet in which no header was found.
pub(crate) fn no_header() -> ReadError {
    ReadError::new(format_args!("there is no header near the top. {LAYOUTS}"))
}
