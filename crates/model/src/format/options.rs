//! Reading a setting from bytes in any format, and the options that settle what a file leaves open.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::decode::ZIP_SIGNATURE;
#[cfg(feature = "workbooks")]
use super::sheet::workbook::read as read_workbook;
use super::{Encoding, ReadError, Spelling, decode, hair, sheet, stuck};
use crate::{Printable, Setting};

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
    /// The format. Messages call this `--format`.
    pub format: Option<Format>,
    /// The encoding of a file that has no byte-order mark. Messages call this `--encoding`.
    pub encoding: Option<Encoding>,
    /// The decimal mark of CSV. Messages call this `--decimal`.
    pub decimal: Option<DecimalMark>,
    /// The name of the sheet to read from a workbook, in any case. Messages call this `--sheet`.
    pub sheet: Option<String>,
    /// How messages name these options.
    pub spelling: Spelling,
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
            .field("sheet", &self.sheet)
            .finish_non_exhaustive()
    }
}

impl Setting {
    /// Reads a file in any [`Format`], as an editor or a spreadsheet saved it.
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
        let is_workbook = options.format.map_or(bytes.starts_with(ZIP_SIGNATURE), |format| format == Format::Workbook);
        let setting = if is_workbook { read_workbook(bytes, options) } else { read_text(bytes, options) }?;
        if options.notes.is_some() {
            hair::note_step_beyond_max(&setting, options);
            stuck::note_weight_without_values(&setting, options);
        }
        Ok(setting)
    }
}

#[cfg(not(feature = "workbooks"))]
fn read_workbook(_: &[u8], _: &ReadOptions) -> Result<Setting, ReadError> {
    Err(ReadError::new("reading a workbook needs the feature \"workbooks\": turn it on, or save the sheet as CSV"))
}

fn read_text(bytes: &[u8], options: &ReadOptions) -> Result<Setting, ReadError> {
    let text = decode(bytes, options)?;
    if options.sheet.is_some() {
        return Err(ReadError::new("this is text, which has no sheets: leave out --sheet"));
    }
    match options.format {
        Some(Format::Ron) => Setting::from_ron(&text),
        Some(Format::Json) => Setting::from_json(&text),
        Some(_) => sheet::read(&sheet::find_table(&text).ok_or_else(sheet::no_header)?, options),
        None => read_any_text(&text, options),
    }
}

/// A title above a CSV header may start like anything, so text that fails as what it starts like may yet be CSV.
fn read_any_text(text: &str, options: &ReadOptions) -> Result<Setting, ReadError> {
    let start = text.trim_start();
    let is_remark = |line: &str| line.is_empty() || line.starts_with("//") || line.starts_with('#');
    let attempt = if start.starts_with(['{', '[']) {
        Some(Setting::from_json(text))
    } else if start.lines().map(str::trim).find(|line| !is_remark(line)).is_some_and(|line| line.starts_with('{')) {
        Some(Err(ReadError::new("this is JSON after a comment, but JSON has no comments: remove it, or use RON")))
    } else if ["Setting", "(", "//", "/*", "#!"].iter().any(|opening| start.starts_with(opening)) {
        Some(Setting::from_ron(text))
    } else {
        None
    };
    let failure = match attempt {
        Some(Ok(setting)) => return Ok(setting),
        Some(Err(error)) => Some(error),
        None => None,
    };
    match sheet::find_table(text).filter(|table| failure.is_none() || table.is_complete()) {
        Some(table) => sheet::read(&table, options),
        None => Err(failure.unwrap_or_else(|| unrecognised(start))),
    }
}

fn unrecognised(start: &str) -> ReadError {
    if start.is_empty() {
        ReadError::new("the file is empty")
    } else if start.starts_with("```") {
        ReadError::new("the file starts with a Markdown code fence: remove the lines of ```")
    } else {
        ReadError::new(format_args!(
            "this is not a setting. RON starts with Setting(, and JSON with {{. {}. To read it as one of these, pass \
             --format ron, json or csv",
            sheet::LAYOUTS
        ))
    }
}
