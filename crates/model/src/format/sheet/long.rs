//! The long layout: each row is one point of one curve.

use super::gather::{Sheet, empty};
use super::header::Column;
use super::table::{Row, Table};
use crate::{ReadError, ReadOptions};

pub(super) fn gather(table: &Table, options: &ReadOptions) -> Result<Sheet, ReadError> {
    table.header.check_long(options)?;
    let mut sheet = Sheet::new(table, table.header.position(Column::Utility).into_iter(), options)?;
    table.rows(|row| {
        add(&mut sheet, row).map_err(|cause| {
            row.place().error(cause).about(row.name(Column::Agent).as_deref(), row.name(Column::Variable).as_deref())
        })
    })?;
    Ok(sheet)
}

fn add(sheet: &mut Sheet, row: &Row) -> Result<(), String> {
    let agent = sheet.mention(row, Column::Agent)?;
    let level = sheet.level(row)?;
    match row.cell(Column::Utility) {
        cell if cell.text().is_empty() => Err(empty(Column::Utility)),
        cell => sheet.add(agent, &level, cell, Column::Utility.title()),
    }
}
