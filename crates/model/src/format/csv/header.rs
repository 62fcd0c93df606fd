//! Finding the header, which tells the separator, and the rows below it.

use csv::{ReaderBuilder, StringRecord};

use super::name::trimmed;
use crate::format::line_at;
use crate::{ReadError, ReadOptions};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Agent,
    Variable,
    Amount,
    Utility,
    Owner,
    Shape,
    Max,
}

pub(super) const COLUMNS: [&str; 7] = ["agent", "variable", "amount", "utility", "owner", "shape", "max"];
/// This many of the first `COLUMNS` must be there.
const REQUIRED: usize = 4;
/// How far down a header is looked for, and how long it can be.
const LINES_SEARCHED: usize = 100;
const LONGEST_HEADER: usize = 100_000;

pub(in crate::format) struct Header<'a> {
    text: &'a str,
    /// Where the header's line starts in `text`.
    start: usize,
    pub(super) separator: u8,
    titles: StringRecord,
    /// The position of each of `COLUMNS`.
    positions: [Option<usize>; 7],
}

/// One row that is not empty.
pub(super) struct Row<'a> {
    cells: &'a StringRecord,
    positions: &'a [Option<usize>; 7],
    /// Where it starts in the text.
    pub(super) offset: usize,
}

impl Row<'_> {
    /// The cell as it was saved. It is empty if the column is missing.
    pub(super) fn cell(&self, column: Column) -> &str {
        self.positions[column as usize].and_then(|position| self.cells.get(position)).unwrap_or("")
    }
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

/// A title without its case, its spaces and a unit in brackets.
fn plain(title: &str) -> String {
    trimmed(title.split(['(', '[']).next().unwrap_or(title)).trim_matches('"').to_lowercase()
}

impl<'a> Header<'a> {
    /// The first of the top lines that names the most required columns, if one names two.
    pub(in crate::format) fn find(text: &'a str) -> Option<Self> {
        let (mut best, mut start) = (None::<Self>, 0);
        for line in text.split_inclusive('\n').take(LINES_SEARCHED) {
            let lower = if line.len() <= LONGEST_HEADER { line.to_ascii_lowercase() } else { String::new() };
            if COLUMNS[..REQUIRED].iter().filter(|&name| lower.contains(name)).count() >= 2 {
                for separator in *b",;\t|" {
                    let titles = reader(line, separator).records().flatten().next().unwrap_or_default();
                    let positions = COLUMNS.map(|name| titles.iter().position(|title| plain(title) == name));
                    let header = Self { text, start, separator, titles, positions };
                    if header.required() > best.as_ref().map_or(1, Self::required) {
                        best = Some(header);
                    }
                }
            }
            start += line.len();
        }
        best
    }

    fn required(&self) -> usize {
        self.positions[..REQUIRED].iter().flatten().count()
    }

    pub(in crate::format) fn is_complete(&self) -> bool {
        self.required() == REQUIRED
    }

    /// An error about the line that holds `offset`.
    pub(super) fn error(&self, offset: usize, cause: impl std::fmt::Display) -> ReadError {
        ReadError::new(cause).at(self.line(offset), None)
    }

    pub(super) fn line(&self, offset: usize) -> usize {
        line_at(self.text, offset)
    }

    /// Other columns are ignored, unless one seems meant for a column that is missing.
    pub(super) fn check(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let missing = || COLUMNS.iter().zip(self.positions).filter(|(_, at)| at.is_none()).map(|(name, _)| *name);
        let others = self.titles.iter().enumerate().filter(|(position, _)| !self.positions.contains(&Some(*position)));
        let others: Vec<_> = others.map(|(_, title)| trimmed(title)).filter(|title| !title.is_empty()).collect();
        for title in &others {
            let plain = plain(title);
            if COLUMNS.contains(&plain.as_str()) {
                return Err(self.error(self.start, format_args!("two columns are called \"{plain}\"")));
            }
            if let Some(name) =
                missing().find(|name| plain.starts_with(name) || strsim::osa_distance(&plain, name) <= 1)
            {
                return Err(
                    self.error(self.start, format_args!("there is no column \"{title}\"; did you mean \"{name}\"?"))
                );
            }
        }
        if let Some(name) = missing().next().filter(|_| !self.is_complete()) {
            let cause = format!("the header lacks the column \"{name}\": it needs agent, variable, amount and utility");
            return Err(self.error(self.start, cause));
        }
        others.iter().for_each(|title| options.note(format_args!("the column \"{title}\" is ignored")));
        Ok(())
    }

    /// Visits the rows below the header, leaving out empty ones and comments.
    pub(super) fn rows(&self, mut visit: impl FnMut(&Row) -> Result<(), ReadError>) -> Result<(), ReadError> {
        let body = &self.text[self.start..];
        let width = self.titles.iter().enumerate().filter(|(_, title)| !trimmed(title).is_empty()).last();
        let width = width.map_or(0, |(last, _)| last + 1);
        let (mut reader, mut cells, mut end) = (reader(body, self.separator), StringRecord::new(), 0);
        while reader.read_record(&mut cells).map_err(|error| self.error(self.start + end, error))? {
            let start = std::mem::replace(&mut end, reader.position().byte() as usize);
            let raw = body.get(start..end).unwrap_or_default().trim_start_matches(['\r', '\n']);
            let offset = self.start + end - raw.len();
            // The parser forgives a stray quotation mark, and would swallow the rows that follow it.
            let swallows =
                |cell: &str| cell.contains('\n') && !raw.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
            if cells.iter().any(swallows) {
                return Err(self.error(offset, "a quotation mark opens a cell here, and is not closed"));
            }
            let mut filled = cells.iter().map(trimmed).filter(|cell| !cell.is_empty());
            let Some(first) = filled.next() else { continue };
            if start == 0 || (first.starts_with('#') || first == "```") && filled.next().is_none() {
                continue;
            }
            if cells.iter().skip(width).any(|cell| !trimmed(cell).is_empty()) {
                let separator = char::from(self.separator);
                let cause = format!("the row has more cells than the header: quote a cell that holds {separator:?}");
                return Err(self.error(offset, cause));
            }
            visit(&Row { cells: &cells, positions: &self.positions, offset })?;
        }
        Ok(())
    }
}
