//! Excel's workbooks, read from their XML.
//!
//! `calamine` reads these too, but it does not tell which cells an array formula fills, or which part of the archive
//! holds a sheet. It also takes a format such as `0.00 EUR` for that of a date.

mod cells;
mod links;
mod strings;
mod styles;

use std::collections::HashMap;

use concessions_base::Brief;
use quick_xml::events::BytesStart;

use super::archive::{Archive, damaged};
use super::grid::{Allowance, Grid, Wanted};
use super::time::Epoch;
use super::xml::{Xml, attribute};
use crate::error::ReadError;
use cells::Tables;
use links::Links;

/// What the main part of a workbook says.
struct Workbook {
    sheets: Vec<Sheet>,
    epoch: Epoch,
}

struct Sheet {
    name: String,
    is_shown: bool,
    /// The id of the link to its part.
    link: String,
}

/// A grid for each sheet, which is empty unless it is wanted.
pub(super) fn grids(archive: &mut Archive, wanted: Wanted, allowance: &mut Allowance) -> Result<Vec<Grid>, ReadError> {
    let main_path = Links::of(archive, "")?.path_of_kind("officeDocument", "xl/workbook.xml");
    let workbook = Workbook::read(&archive.text(archive.required(&main_path)?)?)?;
    let links = Links::of(archive, &main_path)?;
    let strings = archive.text_at(&links.path_of_kind("sharedStrings", "sharedStrings.xml"))?;
    let styles = archive.text_at(&links.path_of_kind("styles", "styles.xml"))?;
    let tables = Tables {
        strings: strings.as_deref().map_or(Ok(Vec::new()), strings::shared)?,
        styles: styles.as_deref().map_or(Ok(Vec::new()), styles::read)?,
        epoch: workbook.epoch,
    };

    let mut grids = Vec::new();
    let mut sheet_in_part = HashMap::new();
    for sheet in &workbook.sheets {
        let mut grid = Grid::new(sheet.name.clone());
        let link = links.get(&sheet.link);
        let link = link.ok_or_else(|| damaged(format_args!("the sheet \"{}\" has no part", Brief(&sheet.name))))?;
        if link.kind == "worksheet" && wanted(&sheet.name, sheet.is_shown) {
            let part = archive.required(&link.path)?;
            // The limit on an archive's size bounds the work only if no part is read twice.
            if let Some(other) = sheet_in_part.insert(part, &sheet.name) {
                let (first, second) = (Brief(other), Brief(&sheet.name));
                return Err(damaged(format_args!("the sheets \"{first}\" and \"{second}\" are stored as one")));
            }
            cells::read(&archive.text(part)?, &tables, &mut grid, allowance)
                .map_err(|error| error.in_sheet(&sheet.name))?;
        }
        grids.push(grid);
    }
    Ok(grids)
}

impl Workbook {
    fn read(text: &str) -> Result<Self, ReadError> {
        let mut workbook = Self { sheets: Vec::new(), epoch: Epoch::Of1900 };
        let mut xml = Xml::inside_root(text)?;
        while let Some(element) = xml.child()? {
            match element.local_name().as_ref() {
                "sheets" => {
                    while let Some(sheet) = xml.child_called("sheet")? {
                        workbook.sheets.push(Sheet::read(&sheet)?);
                        xml.skip(&sheet)?;
                    }
                }
                "workbookPr" if matches!(attribute(&element, "date1904")?.as_deref(), Some("1" | "true")) => {
                    workbook.epoch = Epoch::Of1904;
                    xml.skip(&element)?;
                }
                _ => xml.skip(&element)?,
            }
        }
        Ok(workbook)
    }
}

impl Sheet {
    fn read(element: &BytesStart) -> Result<Self, ReadError> {
        Ok(Self {
            name: attribute(element, "name")?.unwrap_or_default().into_owned(),
            is_shown: attribute(element, "state")?.is_none_or(|state| state == "visible"),
            link: attribute(element, "id")?.unwrap_or_default().into_owned(),
        })
    }
}
