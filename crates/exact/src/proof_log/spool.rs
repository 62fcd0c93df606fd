//! The temporary file in which the parts of a proof wait.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use concessions_model::{Rational, VariableId};

pub(crate) struct Spool {
    /// The file, made at first use, or the first error in writing it.
    file: Mutex<io::Result<Option<File>>>,
    /// Where the steps have cut the cells of whole variables, which the opening must declare.
    cells: Mutex<BTreeSet<(VariableId, Rational)>>,
    /// How many bytes a log may hold in memory.
    pub(super) tail: usize,
}

impl Spool {
    pub fn new(tail: usize) -> Self {
        Self { file: Mutex::new(Ok(None)), cells: Mutex::default(), tail }
    }

    pub(super) fn cells(&self) -> MutexGuard<'_, BTreeSet<(VariableId, Rational)>> {
        self.cells.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn store(&self, bytes: &[u8]) -> Range<u64> {
        let mut state = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let Ok(file) = &mut *state else { return 0..0 };
        let mut append = || {
            let file = match file {
                Some(file) => file,
                None => file.insert(tempfile::tempfile()?),
            };
            let start = file.stream_position()?;
            file.write_all(bytes).map(|()| start..start + bytes.len() as u64)
        };
        append().unwrap_or_else(|error| {
            *state = Err(error);
            0..0
        })
    }

    /// Writes what is stored at `ranges`, and gives up the file.
    pub(super) fn drain(&self, ranges: &[Range<u64>], out: &mut dyn Write) -> io::Result<()> {
        let mut state = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(mut file) = std::mem::replace(&mut *state, Ok(None))? else { return Ok(()) };
        let mut bytes = Vec::new();
        for range in ranges {
            bytes.resize((range.end - range.start) as usize, 0);
            file.seek(SeekFrom::Start(range.start))?;
            file.read_exact(&mut bytes)?;
            out.write_all(&bytes)?;
        }
        Ok(())
    }
}
