//! The zip archive that a workbook is, and the limit on what it may unpack to.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use concessions_base::Brief;
use encoding_rs::{Encoding, UTF_8};
use zip::ZipArchive;

use crate::error::ReadError;

/// The most that a workbook may unpack to.
const MOST_MEBIBYTES: u64 = 256;
pub(super) const MOST_BYTES: u64 = MOST_MEBIBYTES << 20;

type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// An archive that unpacks to no more than the limit.
pub(super) struct Archive<'a> {
    zip: Zip<'a>,
    /// By their [`key`].
    parts: HashMap<String, Part>,
}

/// A file in the archive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Part(usize);

impl<'a> Archive<'a> {
    /// The sizes that an archive states refuse it at once. They may be false, so it is then unpacked and counted.
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        let mut zip = Zip::new(Cursor::new(bytes)).map_err(damaged)?;
        if zip.decompressed_size().is_some_and(|stated| stated > MOST_BYTES.into()) {
            return Err(too_large());
        }
        let mut parts = HashMap::new();
        let mut left = MOST_BYTES;
        for index in 0..zip.len() {
            let file = zip.by_index(index).map_err(damaged)?;
            parts.insert(key(&String::from_utf8_lossy(file.name_raw())), Part(index));
            let size = io::copy(&mut file.take(left + 1), &mut io::sink()).map_err(damaged)?;
            left = left.checked_sub(size).ok_or_else(too_large)?;
        }
        Ok(Self { zip, parts })
    }

    pub(super) fn find(&self, path: &str) -> Option<Part> {
        self.parts.get(&key(path)).copied()
    }

    pub(super) fn required(&self, path: &str) -> Result<Part, ReadError> {
        self.find(path).ok_or_else(|| damaged(format_args!("it has no part {}", Brief(path))))
    }

    /// The text of a part, which is UTF-8 unless a byte-order mark says otherwise.
    pub(super) fn text(&mut self, Part(index): Part) -> Result<String, ReadError> {
        let mut bytes = Vec::new();
        self.zip.by_index(index).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        match Encoding::for_bom(&bytes) {
            Some((encoding, _)) if encoding != UTF_8 => Ok(encoding.decode(&bytes).0.into_owned()),
            _ => String::from_utf8(bytes).map_err(|_| damaged("a part of it is not XML in Unicode")),
        }
    }

    /// The text of the part at `path`, if there is one.
    pub(super) fn text_at(&mut self, path: &str) -> Result<Option<String>, ReadError> {
        self.find(path).map(|part| self.text(part)).transpose()
    }
}

/// Programs differ in the case of a path and in its separators.
fn key(path: &str) -> String {
    path.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}

pub(super) fn too_large() -> ReadError {
    ReadError::new(format_args!("the workbook unpacks to more than {MOST_MEBIBYTES} MiB: save the sheet as CSV"))
}

pub(super) fn damaged(cause: impl Display) -> ReadError {
    ReadError::new(format_args!(
        "this is not a sound .xlsx or .ods workbook without a password, so save it again or save the sheet as CSV: {cause}"
    ))
}
