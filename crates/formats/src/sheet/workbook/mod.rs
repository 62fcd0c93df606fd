//! Rows from a workbook, `.xlsx` or `.ods`. Both are zip archives of XML, and a small one can unpack to any size.

mod archive;
mod grid;
mod ods;
mod sheets;
mod time;
mod value;
mod write;
mod xlsx;
mod xml;

use concessions_base::Brief;

use super::talks::{Talks, note_if_unread};
use super::{Table, no_header};
use crate::draft::Build;
use crate::error::ReadError;
use crate::options::ReadOptions;
use archive::Archive;
use grid::{Allowance, Grid};
use sheets::{add_sheets, holds_talks};
pub use write::xlsx_from_csv;

/// How many names of sheets a message lists.
const SHEETS_LISTED: usize = 8;

pub(crate) fn read(bytes: &[u8], options: &ReadOptions, build: &mut Build) -> Result<(), ReadError> {
    let grids = open(bytes, options)?;
    if options.sheet.is_none() && holds_talks(&grids) {
        let mut talks = Talks::default();
        add_sheets(&mut talks, &grids, None, options)?;
        return talks.read(options, build);
    }
    let (grid, table) = match &options.sheet {
        Some(sheet) => {
            let grid = named(&grids, sheet)?;
            (grid, grid.table().ok_or_else(|| no_header().in_sheet(&grid.name))?)
        }
        None => choose(&grids, options)?,
    };
    for other in grids.iter().filter(|other| other.name != grid.name) {
        note_if_unread(&other.name, "only one sheet is", options);
    }
    grid.check_results(options)
        .and_then(|()| super::read(&table, options, build))
        .map_err(|error| error.in_sheet(&grid.name))
}

/// Adds the sheets of one of several files. `file` is its name in messages, and the name of its party.
#[cfg(feature = "import")]
pub(super) fn add_to_talks(
    talks: &mut Talks,
    file: (&str, &str),
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<(), ReadError> {
    let grids = open(bytes, options)?;
    if let Some(sheet) = &options.sheet {
        named(&grids, sheet)?;
    }
    add_sheets(talks, &grids, Some(file), options)
}

/// All the sheets. Only the one that `options` name has its cells, or else each that is shown.
fn open(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Grid>, ReadError> {
    let mut archive = Archive::open(bytes)?;
    let is_named = |name: &str| options.sheet.as_ref().map(|sheet| sheet.to_lowercase() == name.to_lowercase());
    let wanted = |name: &str, is_shown: bool| is_named(name).unwrap_or(is_shown);
    let mut allowance = Allowance::new(options.spelling);
    match archive.text_at(ods::CONTENT)? {
        Some(content) => ods::grids(&content, &wanted, &mut allowance),
        None => xlsx::grids(&mut archive, &wanted, &mut allowance),
    }
}

fn named<'a>(grids: &'a [Grid], sheet: &str) -> Result<&'a Grid, ReadError> {
    grids.iter().find(|grid| grid.name.to_lowercase() == sheet.to_lowercase()).ok_or_else(|| {
        ReadError::new(format_args!("there is no sheet \"{}\", only {}", Brief(sheet), list(grids.iter())))
    })
}

/// The one sheet that has a header, or else the first that has part of one, whose reading will say what it lacks.
fn choose<'a>(grids: &'a [Grid], options: &ReadOptions) -> Result<(&'a Grid, Table<'a>), ReadError> {
    let tables = grids.iter().filter_map(|grid| Some((grid, grid.table()?)));
    let (complete, partial): (Vec<_>, Vec<_>) =
        tables.partition(|(_, table)| table.header.is_complete_with_variables());
    if complete.len() > 1 {
        let sheets = list(complete.iter().map(|(grid, _)| *grid));
        let parameter = options.spelling.name("sheet");
        return Err(ReadError::new(format_args!(
            "several sheets hold a setting, so name one with {parameter}: {sheets}"
        )));
    }
    let (grid, table) = complete.into_iter().chain(partial).next().ok_or_else(no_header)?;
    if grids.iter().filter(|grid| !grid.is_empty()).count() > 1 {
        options.note(format_args!(
            "only the sheet \"{}\" is read; {} names another",
            Brief(&grid.name),
            options.spelling.name("sheet")
        ));
    }
    Ok((grid, table))
}

fn list<'a>(grids: impl ExactSizeIterator<Item = &'a Grid>) -> String {
    let more = (grids.len() > SHEETS_LISTED).then(|| format!("{} more", grids.len() - SHEETS_LISTED));
    let names = grids.take(SHEETS_LISTED).map(|grid| format!("\"{}\"", Brief(&grid.name)));
    names.chain(more).collect::<Vec<_>>().join(", ")
}
