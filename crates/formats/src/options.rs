//! The options that settle what a file leaves open.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use concessions_base::{Printable, Stop};

use crate::encoding::Encoding;
use crate::error::ReadError;
use crate::range::RangeEnd;
use crate::spelling::Spelling;

/// A format that settings are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The native form.
    Ron,
    /// The fields of RON, in JSON.
    Json,
    /// A sheet as text, with one point a row or a column for each agent.
    Csv,
    /// Such a sheet in an `.xlsx` or `.ods` file. Reading one needs the feature `workbooks`.
    Workbook,
}

/// What stands between the whole part of a number and its fraction, in CSV.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// As in 1,234.5.
    Point,
    /// As in 1.234,5.
    Comma,
}

impl FromStr for Format {
    type Err = ReadError;

    fn from_str(name: &str) -> Result<Self, ReadError> {
        match name.to_ascii_lowercase().as_str() {
            "ron" => Ok(Self::Ron),
            "json" => Ok(Self::Json),
            "csv" => Ok(Self::Csv),
            "xlsx" | "ods" => Ok(Self::Workbook),
            _ => Err(ReadError::new(format_args!("\"{name}\" is not a format: write ron, json, csv, xlsx or ods"))),
        }
    }
}

impl FromStr for DecimalMark {
    type Err = ReadError;

    fn from_str(name: &str) -> Result<Self, ReadError> {
        match name.to_ascii_lowercase().as_str() {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(ReadError::new(format_args!("\"{name}\" is not a decimal mark: write point or comma"))),
        }
    }
}

type Listener = dyn Fn(&str) + Send + Sync;

/// How to read a file. Whatever is not set is worked out from the content.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// The encoding of a file that has no byte-order mark.
    pub encoding: Option<Encoding>,
    /// The decimal mark of CSV.
    pub decimal: Option<DecimalMark>,
    /// The name of the sheet to read from a workbook, in any case.
    pub sheet: Option<String>,
    /// Whether profiles in XML are imported as NegMAS reads them, and not as GENIUS does.
    pub negmas: bool,
    /// How messages name these options.
    pub spelling: Spelling,
    /// Once this is due, a long search for an equilibrium fails.
    pub stop: Stop,
    /// With none, a range is an error.
    pub(crate) range_end: Option<RangeEnd>,
    notes: Option<Arc<Listener>>,
}

impl ReadOptions {
    /// Sets [`format`](Self::format).
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets [`encoding`](Self::encoding).
    #[must_use]
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Sets [`decimal`](Self::decimal).
    #[must_use]
    pub fn with_decimal(self, decimal: DecimalMark) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Sets [`sheet`](Self::sheet).
    #[must_use]
    pub fn with_sheet(self, sheet: impl Into<String>) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }

    /// Sets [`negmas`](Self::negmas).
    #[must_use]
    pub fn with_negmas(self, negmas: bool) -> Self {
        Self { negmas, ..self }
    }

    /// Sets [`spelling`](Self::spelling).
    #[must_use]
    pub fn with_spelling(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    /// Has `listener` told of what the author of the file should know, such as a guessed code page or a likely
    /// slip. Each note is one line that is safe to print.
    #[must_use]
    pub fn with_notes(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { notes: Some(Arc::new(listener)), ..self }
    }

    /// Takes this `end` of each range. The high ends are read second, so their notes have been told already.
    #[doc(hidden)]
    #[must_use]
    pub fn with_range_end(self, end: RangeEnd) -> Self {
        let notes = self.notes.filter(|_| end == RangeEnd::Low);
        Self { range_end: Some(end), notes, ..self }
    }

    /// Whether anybody is told of notes.
    #[doc(hidden)]
    pub fn has_listener(&self) -> bool {
        self.notes.is_some()
    }

    /// Tells the listener.
    #[doc(hidden)]
    pub fn note(&self, note: fmt::Arguments) {
        if let Some(listener) = &self.notes {
            listener(&Printable(&note.to_string()).to_string());
        }
    }
}

impl fmt::Debug for ReadOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReadOptions")
            .field("format", &self.format)
            .field("encoding", &self.encoding)
            .field("decimal", &self.decimal)
            .field("sheet", &self.sheet)
            .field("negmas", &self.negmas)
            .finish_non_exhaustive()
    }
}
