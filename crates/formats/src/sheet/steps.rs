//! The steps from tables to a draft. Several tables may each state a part of one setting.

use super::gather::Sheet;
use super::header::{Header, Layout};
use super::table::Table;
use super::{long, slips, wide};
use crate::draft::Build;
use crate::error::ReadError;
use crate::options::ReadOptions;

/// What `table` states, together with what `earlier` tables did.
pub(super) fn gather(table: &Table, earlier: Option<Sheet>, options: &ReadOptions) -> Result<Sheet, ReadError> {
    let carry_on = |new: Sheet| match earlier {
        None => new,
        Some(mut sheet) => {
            // Each table has its own decimal mark.
            sheet.mark = new.mark;
            sheet
        }
    };
    match table.header.layout() {
        Layout::Long => long::gather(table, carry_on, options),
        Layout::Wide => wide::gather(table, carry_on, options),
    }
}

/// Checks and builds what has been gathered. `header` is that of the first table.
pub(super) fn finish(
    mut sheet: Sheet,
    header: &Header,
    options: &ReadOptions,
    build: &mut Build,
) -> Result<(), ReadError> {
    if sheet.variables.len() == 0 {
        return Err(ReadError::new("there are no rows below the header"));
    }
    let roles = sheet.roles(header.layout(), options)?;
    slips::check(&sheet, &roles, header, options)?;
    sheet.build(&roles, build)
}
