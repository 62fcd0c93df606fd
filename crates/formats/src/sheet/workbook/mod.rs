//! Rows from a workbook, `.xlsx` or `.ods`. Both are zip archives of XML, and a small one can unpack to any size.

mod archive;
mod grid;
mod ods;
mod time;
mod value;
mod xlsx;
mod xml;

use concessions_base::Brief;

use super::{Table, no_header};
use crate::draft::Build;
use crate::error::ReadError;
use crate::options::ReadOptions;
use archive::Archive;
use grid::{Allowance, Grid};

/// How many names of sheets a message lists.
const SHEETS_LISTED: usize = 8;

pub(crate) fn read(bytes: &[u8], options: &ReadOptions, build: &mut Build) -> Result<(), ReadError> {
    let mut archive = Archive::open(bytes)?;
    let is_named = |name: &str| options.sheet.as_ref().map(|sheet| sheet.to_lowercase() == name.to_lowercase());
    let wanted = |name: &str, is_shown: bool| is_named(name).unwrap_or(is_shown);
    let mut allowance = Allowance::new(options.spelling);
    let grids = match archive.text_at(ods::CONTENT)? {
        Some(content) => ods::grids(&content, &wanted, &mut allowance)?,
        None => xlsx::grids(&mut archive, &wanted, &mut allowance)?,
    };
    let (grid, table) = match &options.sheet {
        Some(sheet) => {
            let grid = grids.iter().find(|grid| wanted(&grid.name, false)).ok_or_else(|| {
                ReadError::new(format_args!("there is no sheet \"{}\", only {}", Brief(sheet), list(grids.iter())))
            })?;
            (grid, grid.table().ok_or_else(|| no_header().in_sheet(&grid.name))?)
        }
        None => choose(&grids, options)?,
    };
    grid.check_results(options)
        .and_then(|()| super::read(&table, options, build))
        .map_err(|error| error.in_sheet(&grid.name))
}

/// The one sheet that has a header, or else the first that has part of one, whose reading will say what it lacks.
fn choose<'a>(grids: &'a [Grid], options: &ReadOptions) -> Result<(&'a Grid, Table<'a>), ReadError> {
    let tables = grids.iter().filter_map(|grid| Some((grid, grid.table()?)));
    let (mut complete, partial): (Vec<_>, Vec<_>) = tables.partition(|(_, table)| table.is_complete());
    if complete.iter().any(|(_, table)| table.header.is_complete_with_variables()) {
        complete.retain(|(_, table)| table.header.is_complete_with_variables());
    }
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
