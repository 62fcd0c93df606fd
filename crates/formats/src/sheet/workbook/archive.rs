//! The zip archive that a workbook is, and the limit on what it may unpack to.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use crate::error::ReadError;

/// The most that a workbook may unpack to.
const MOST_MEBIBYTES: u64 = 256;
pub(super) const MOST_BYTES: u64 = MOST_MEBIBYTES << 20;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// The sizes that an archive states refuse it at once. They may be false, so it is then unpacked and counted.
pub(super) fn check_size(archive: &mut Archive) -> Result<(), ReadError> {
    if archive.decompressed_size().is_some_and(|stated| stated > MOST_BYTES.into()) {
        return Err(too_large());
    }
    let mut left = MOST_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

pub(super) fn too_large() -> ReadError {
    ReadError::new(format_args!("the workbook unpacks to more than {MOST_MEBIBYTES} MiB: save the sheet as CSV"))
}

pub(super) fn damaged(cause: impl Display) -> ReadError {
    ReadError::new(format_args!(
        "this is not a sound .xlsx or .ods workbook without a password, so save it again or save the sheet as CSV: {cause}"
    ))
}
