//! Reading a setting from bytes in any format, and the options that settle what a file leaves open.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::{Encoding, ReadError, csv, decode};
use crate::{Printable, Setting};

/// A format that settings are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The native form.
    Ron,
    /// The fields of RON, in JSON.
    Json,
    /// One point a row.
    Csv,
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
            _ => Err(ReadError::new(format_args!("\"{name}\" is not a format: write ron, json or csv"))),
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
    /// The format. Messages call this `--format`.
    pub format: Option<Format>,
    /// The encoding of a file that has no byte-order mark. Messages call this `--encoding`.
    pub encoding: Option<Encoding>,
    /// The decimal mark of CSV. Messages call this `--decimal`.
    pub decimal: Option<DecimalMark>,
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

    /// Has `listener` told of what the author of the file should know, such as a guessed code page or an ignored
    /// column. Each note is one line that is safe to print.
    #[must_use]
    pub fn with_notes(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { notes: Some(Arc::new(listener)), ..self }
    }

    pub(super) fn note(&self, note: fmt::Arguments) {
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
            .finish_non_exhaustive()
    }
}

impl Setting {
    /// Reads a file in RON, JSON or CSV, as an editor or a spreadsheet saved it.
    ///
    /// ```
    /// use concessions_model::{ReadOptions, Setting};
    ///
    /// let sheet = "Agent;Variable;Amount;Utility\r\nAsh;Ash;1;-2,5\r\nBirch;Ash;1;1.204,5\r\n";
    /// let setting = Setting::read(sheet.as_bytes(), &ReadOptions::default())?;
    /// assert_eq!(setting.terms()[1].curve.value(&1.into()).to_string(), "2409/2");
    /// # Ok::<(), concessions_model::ReadError>(())
    /// ```
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let text = decode(bytes, options)?;
        match options.format.map_or_else(|| detect(&text), Ok)? {
            Format::Ron => Self::from_ron(&text),
            Format::Json => Self::from_json(&text),
            Format::Csv => csv::read(&text, options),
        }
    }
}

/// A title above a CSV header may start like anything, so the header is looked for first.
fn detect(text: &str) -> Result<Format, ReadError> {
    let (header, start) = (csv::Header::find(text), text.trim_start());
    let is_remark = |line: &str| line.is_empty() || line.starts_with("//") || line.starts_with('#');
    if header.as_ref().is_some_and(csv::Header::is_complete) {
        Ok(Format::Csv)
    } else if start.starts_with(['{', '[']) {
        Ok(Format::Json)
    } else if start.lines().map(str::trim).find(|line| !is_remark(line)).is_some_and(|line| line.starts_with('{')) {
        Err(ReadError::new("this is JSON after a comment, but JSON has no comments: remove it, or use RON"))
    } else if ["Setting", "(", "//", "/*", "#!"].iter().any(|opening| start.starts_with(opening)) {
        Ok(Format::Ron)
    } else if header.is_some() {
        Ok(Format::Csv)
    } else if start.is_empty() {
        Err(ReadError::new("the file is empty"))
    } else if start.starts_with("```") {
        Err(ReadError::new("the file starts with a Markdown code fence: remove the lines of ```"))
    } else {
        Err(ReadError::new(
            "this is not a setting: RON starts with Setting(, JSON with {, and CSV has the header \
             agent,variable,amount,utility. To read it as one of these, pass --format ron, json or csv",
        ))
    }
}
