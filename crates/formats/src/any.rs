//! Reading bytes in whichever format they turn out to have.

use crate::decode::{ZIP_SIGNATURE, decode};
use crate::draft::Build;
use crate::error::ReadError;
use crate::native::{read_json, read_ron};
use crate::options::{Format, ReadOptions};
use crate::sheet;
#[cfg(feature = "workbooks")]
use crate::sheet::workbook::read as read_workbook;
use crate::spelling::Spelling;

/// Reads a file in any [`Format`], as an editor or a spreadsheet saved it.
pub fn read(bytes: &[u8], options: &ReadOptions, build: &mut Build) -> Result<(), ReadError> {
    let is_workbook = options.format.map_or(bytes.starts_with(ZIP_SIGNATURE), |format| format == Format::Workbook);
    if is_workbook { read_workbook(bytes, options, build) } else { read_text(bytes, options, build) }
}

#[cfg(not(feature = "workbooks"))]
fn read_workbook(_: &[u8], _: &ReadOptions, _: &mut Build) -> Result<(), ReadError> {
    Err(ReadError::new("reading a workbook needs the feature \"workbooks\": turn it on, or save the sheet as CSV"))
}

fn read_text(bytes: &[u8], options: &ReadOptions, build: &mut Build) -> Result<(), ReadError> {
    let text = decode(bytes, options)?;
    if options.sheet.is_some() {
        return Err(ReadError::new(format_args!(
            "this is text, which has no sheets: leave out {}",
            options.spelling.name("sheet")
        )));
    }
    match options.format {
        Some(Format::Ron) => read_ron(&text, options.range_end, build),
        Some(Format::Json) => read_json(&text, options.range_end, build),
        Some(_) => sheet::read(&sheet::find_table(&text).ok_or_else(sheet::no_header)?, options, build),
        None => read_any_text(&text, options, build),
    }
}

/// A title above a CSV header may start like anything, so text that fails as what it starts like may yet be CSV.
fn read_any_text(text: &str, options: &ReadOptions, build: &mut Build) -> Result<(), ReadError> {
    let start = text.trim_start();
    let is_remark = |line: &str| line.is_empty() || line.starts_with("//") || line.starts_with('#');
    let attempt = if start.starts_with(['{', '[']) {
        Some(read_json(text, options.range_end, build))
    } else if start.lines().map(str::trim).find(|line| !is_remark(line)).is_some_and(|line| line.starts_with('{')) {
        Some(Err(ReadError::new("this is JSON after a comment, but JSON has no comments: remove it, or use RON")))
    } else if ["Setting", "(", "//", "/*", "#!"].iter().any(|opening| start.starts_with(opening)) {
        Some(read_ron(text, options.range_end, build))
    } else {
        None
    };
    let failure = match attempt {
        Some(Ok(())) => return Ok(()),
        Some(Err(error)) => Some(error),
        None => None,
    };
    match sheet::find_table(text).filter(|table| failure.is_none() || table.is_complete()) {
        Some(table) => sheet::read(&table, options, build),
        None => Err(failure.unwrap_or_else(|| unrecognised(start, options.spelling))),
    }
}

fn unrecognised(start: &str, spelling: Spelling) -> ReadError {
    if start.is_empty() {
        ReadError::new("the file is empty")
    } else if start.starts_with("```") {
        ReadError::new("the file starts with a Markdown code fence: remove the lines of ```")
    } else {
        ReadError::new(format_args!(
            "this is not a setting. RON starts with Setting(, and JSON with {{. {}. To read it as one of these, pass \
             {}, json or csv",
            sheet::LAYOUTS,
            spelling.with_word("format", "ron")
        ))
    }
}
