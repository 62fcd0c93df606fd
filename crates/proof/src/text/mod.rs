//! From lines to declarations and steps. What leaves here has indices in range and no negative weight.

mod fields;
mod grammar;
mod stated;
mod steps;

use std::io::{BufRead, Read};

use concessions_model::Setting;

use crate::error::Error;
use fields::{Fields, Size};
pub(crate) use steps::{
    Change, Changes, Declaration, Exchange, Literal, Move, Plane, Relation, Statement, Step, Weights,
};

const HEADER: &[u8] = b"concessions-proof";

pub(crate) struct Lines<'a, R> {
    /// It is lowered.
    setting: &'a Setting,
    given: &'a Setting,
    reader: R,
    line: Vec<u8>,
    number: u64,
    version: u32,
    /// Whether `line` has been read, but not used.
    is_held: bool,
    size: Size,
}

impl<'a, R: BufRead> Lines<'a, R> {
    /// Reads the first line of a proof, which has so many lines of others `before` it.
    pub(crate) fn open(given: &'a Setting, setting: &'a Setting, reader: R, before: u64) -> Result<Self, Error> {
        let size =
            Size { rows: setting.agents().len(), quantities: setting.variables().len() + setting.issues().len() };
        let number = before + 1;
        let mut lines = Self { setting, given, reader, line: Vec::new(), number, version: 1, is_held: false, size };
        lines.reader.by_ref().take(64).read_until(b'\n', &mut lines.line)?;
        let line = lines.line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&lines.line);
        match line.strip_prefix(HEADER).map(<[u8]>::trim_ascii) {
            Some(b"1") => Ok(lines),
            Some(b"2") => Ok(Self { version: 2, ..lines }),
            Some(b"3") => Ok(Self { version: 3, ..lines }),
            Some(other) => {
                Err(lines
                    .malformed(format!("the version is \"{}\", but this release reads 1 to 3", other.escape_ascii())))
            }
            None => Err(lines.malformed("a proof starts with \"concessions-proof 1\", 2 or 3".to_owned())),
        }
    }

    /// The number of the line that was read last.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    fn malformed(&self, cause: String) -> Error {
        Error::Malformed { line: self.number, cause }
    }

    /// Moves to the next line that is not blank, if there is one.
    fn advance(&mut self) -> Result<bool, Error> {
        if std::mem::take(&mut self.is_held) {
            return Ok(true);
        }
        loop {
            self.line.clear();
            if self.reader.read_until(b'\n', &mut self.line)? == 0 {
                return Ok(false);
            }
            self.number += 1;
            if !self.line.trim_ascii().is_empty() {
                return Ok(true);
            }
        }
    }

    /// The declarations, each with the number of its line. They come before any step.
    pub(crate) fn declarations(&mut self) -> Result<Vec<(u64, Declaration)>, Error> {
        let mut declarations = Vec::new();
        while self.version >= 2 && self.advance()? {
            let (&[letter @ (b'p' | b't' | b'T' | b'a'), ref rest @ ..], true) =
                (self.line.trim_ascii(), self.line.ends_with(b"\n"))
            else {
                self.is_held = true;
                break;
            };
            let declaration = self.fields(rest).declaration(letter).map_err(|cause| self.malformed(cause))?;
            match &declaration {
                Declaration::Cells { .. } => {}
                Declaration::Total { total, .. } => {
                    self.size.quantities += if self.setting.span(*total).least.is_some() { 1 } else { 2 };
                }
                Declaration::Row(..) => self.size.rows += 1,
            }
            declarations.push((self.number, declaration));
        }
        Ok(declarations)
    }

    fn fields<'b>(&'b self, rest: &'b [u8]) -> Fields<'b> {
        Fields { setting: self.setting, given: self.given, size: self.size, version: self.version, rest }
    }

    /// The next step, or `None` at `end`.
    pub(crate) fn step(&mut self) -> Result<Option<Step>, Error> {
        let more = self.advance()?;
        match self.line.trim_ascii() {
            b"end" => Ok(None),
            rest if more && self.line.ends_with(b"\n") => {
                let step = self.fields(rest).step().map_err(|cause| self.malformed(cause))?;
                self.size.rows += usize::from(matches!(step, Step::State(_) | Step::Exchange(_)));
                Ok(Some(step))
            }
            _ => Err(self.malformed("the file is cut short, since its last line is not \"end\"".to_owned())),
        }
    }
}

/// Checks that nothing follows the last `end`, which is on this line.
pub(crate) fn check_rest_is_blank(reader: impl BufRead, end: u64) -> Result<(), Error> {
    for (line, text) in (end + 1..).zip(reader.split(b'\n')) {
        if !text?.trim_ascii().is_empty() {
            return Err(Error::Malformed { line, cause: "there is more after \"end\"".to_owned() });
        }
    }
    Ok(())
}
