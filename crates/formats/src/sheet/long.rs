//! The long layout: each row is one point of one curve.

use super::gather::{Level, Sheet, empty};
use super::header::Column;
use super::number;
use super::shape::Form;
use super::table::{Row, Table};
use crate::error::ReadError;
use crate::options::ReadOptions;

/// `carry_on` turns the empty sheet for this table into the one that its rows are added to.
pub(super) fn gather(
    table: &Table,
    carry_on: impl FnOnce(Sheet) -> Sheet,
    options: &ReadOptions,
) -> Result<Sheet, ReadError> {
    table.header.check_long(options)?;
    let mut sheet = carry_on(Sheet::new(table, table.header.position(Column::Utility).into_iter(), options)?);
    table.rows(&mut |row| {
        add(&mut sheet, row).map_err(|cause| {
            row.place().error(cause).about(row.name(Column::Agent).as_deref(), row.name(Column::Variable).as_deref())
        })
    })?;
    Ok(sheet)
}

fn add(sheet: &mut Sheet, row: &Row) -> Result<(), String> {
    let level = sheet.level(row)?;
    let utility = row.cell(Column::Utility);
    let (has_agent, is_blank) = (sheet.has_name(row, Column::Agent), row.is_blank(Column::Utility));
    // A fact needs no agent, nor does a row that only declares an option, a quorum or a variable.
    let has_no_figure = match &level {
        Level::Fact(_) => is_blank,
        Level::Amount { form: Form::Option, .. } | Level::Quorum(_) => is_blank && !has_agent,
        Level::Amount { amount, .. } => amount.is_zero() && !has_agent && (is_blank || number::is_zero(utility)),
        Level::Stance(_) | Level::Origin | Level::Binds(_) | Level::Interaction(_) => false,
    };
    if has_no_figure {
        sheet.add_nothing(&level);
        return if has_agent { sheet.mention(row, Column::Agent).map(drop) } else { Ok(()) };
    }
    let agent = sheet.mention(row, Column::Agent)?;
    if utility.text().is_empty() {
        return Err(empty(Column::Utility));
    }
    sheet.add(agent, (&level, row.place()), utility, Column::Utility.title())
}
