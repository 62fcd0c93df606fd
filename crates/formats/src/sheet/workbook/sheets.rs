//! The sheets of a workbook as parts of one negotiation.

use concessions_base::Brief;

use super::grid::Grid;
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::sheet::origin::Origin;
use crate::sheet::talks::{Aside, Page, Talks, note_if_unread};

/// Beside a setting with variables, a table of issues may be one of remarks.
pub(super) fn holds_talks(grids: &[Grid]) -> bool {
    let tables: Vec<_> = grids.iter().filter_map(Grid::table).collect();
    let scored: Vec<_> = tables.iter().filter(|table| table.header.is_of_scores()).collect();
    let has_parties = scored.len() > 1 || scored.iter().any(|table| table.is_complete());
    has_parties && !tables.iter().any(|table| table.header.is_complete_with_variables())
}

/// If the workbook is one of several files, `file` is its name in messages, and the name of its party.
pub(super) fn add_sheets(
    talks: &mut Talks,
    grids: &[Grid],
    file: Option<(&str, &str)>,
    options: &ReadOptions,
) -> Result<(), ReadError> {
    let scores = |grid| Grid::table(grid).filter(|table| table.header.is_of_scores());
    let tables = grids.iter().filter_map(scores).count();
    let is_lone = tables == 1;
    let is_one_sheet = grids.iter().filter(|grid| !grid.is_empty()).count() == 1;
    // A party whose sheet is hidden would be left out of the deal.
    if let Some(empty) = grids.iter().find(|grid| grid.is_empty()).filter(|_| tables > 1) {
        options.note(format_args!("hidden and empty sheets are not read, such as \"{}\"", Brief(&empty.name)));
    }
    for grid in grids {
        let origin = Origin { file: file.map(|(file, _)| file.to_owned()), sheet: Some(grid.name.clone()) };
        if grid.is_empty() {
            note_if_unread(&grid.name, "it is hidden, empty or not the one that was named", options);
        } else if let Some(table) = scores(grid) {
            // The notes on a lone table need not say which it is.
            let options = if is_lone && file.is_none() { options.clone() } else { origin.noting(options) };
            grid.check_results(&options).map_err(|error| origin.own(error))?;
            let page = Page::new(&table, origin, options)?;
            talks.pages.push(match file {
                _ if !is_lone => page.called(&grid.name),
                Some((_, party)) => page.called(party),
                None => page,
            });
        } else {
            let flaw = grid.check_results(&ReadOptions::default()).err().map(|error| origin.own(error));
            // A file's only sheet is often called Sheet1.
            let name = file.filter(|_| is_one_sheet).map_or(&*grid.name, |(_, name)| name).to_owned();
            talks.asides.push(Aside {
                origin,
                name,
                lines: grid.lines(..),
                flaw,
                is_whole_file: file.is_some() && tables == 0,
            });
        }
    }
    Ok(())
}
