//! Talks in several files, such as one for each party.

use std::path::Path;

use super::csv;
use super::origin::Origin;
use super::talks::{Aside, Page, Talks};
#[cfg(feature = "workbooks")]
use super::workbook::add_to_talks as add_workbook;
use crate::decode::{ZIP_SIGNATURE, decode};
use crate::draft::Draft;
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::range::RangeEnd;

/// Whether the file is a workbook, or text with a header of issues and options.
pub(crate) fn is_table(bytes: &[u8], options: &ReadOptions) -> bool {
    if bytes.starts_with(ZIP_SIGNATURE) {
        return true;
    }
    // The notes are given when it is read.
    let Ok(text) = decode(bytes, &options.clone().with_notes(|_| {})) else { return false };
    let is_profile = text.trim_start().starts_with(['<', '{']);
    !is_profile && csv::find(&text).is_some_and(|table| table.header.is_of_issues)
}

#[cfg(not(feature = "workbooks"))]
fn add_workbook(_: &mut Talks, _: (&str, &str), _: &[u8], _: &ReadOptions) -> Result<(), ReadError> {
    Err(ReadError::new("reading a workbook needs the feature \"workbooks\": turn it on, or save the sheet as CSV"))
}

pub(crate) fn read(files: &[(&str, &[u8])], options: &ReadOptions) -> Result<Draft, ReadError> {
    if options.range_end.is_some() {
        return merge(files, options);
    }
    // The usual advice for a range is to use `ask`, which reads only one file.
    let draft = merge(files, &options.clone().with_range_end(RangeEnd::Low))?;
    if draft.has_ranges {
        return Err(ReadError::new(
            "ranges cannot be imported: make the files the sheets of one workbook, and use ask",
        ));
    }
    Ok(draft)
}

fn merge(files: &[(&str, &[u8])], options: &ReadOptions) -> Result<Draft, ReadError> {
    let mut talks = Talks::default();
    for &(file, bytes) in files {
        let name = Path::new(file).file_stem().and_then(|stem| stem.to_str()).unwrap_or(file);
        let added = if bytes.starts_with(ZIP_SIGNATURE) {
            add_workbook(&mut talks, (file, name), bytes, options)
        } else {
            add_text(&mut talks, (file, name), bytes, options)
        };
        added.map_err(|error| error.in_file(file))?;
    }
    if talks.pages.is_empty() {
        return Err(ReadError::new("no file has a table of scores, which has the titles Issue, Option and Points"));
    }
    let mut draft = Draft::default();
    talks.read(options, &mut |read| {
        draft = read;
        Ok(())
    })?;
    Ok(draft)
}

fn add_text(
    talks: &mut Talks,
    (file, name): (&str, &str),
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<(), ReadError> {
    let origin = Origin { file: Some(file.to_owned()), sheet: None };
    let options = origin.noting(options);
    let text = decode(bytes, &options)?;
    match csv::find(&text).filter(|table| table.header.is_of_scores()) {
        Some(table) => talks.pages.push(Page::new(&table, origin, options)?.called(name)),
        None => talks.asides.push(Aside {
            origin,
            name: name.to_owned(),
            lines: csv::lines(&text)?,
            is_whole_file: true,
            flaw: None,
        }),
    }
    Ok(())
}
