//! Rows from text. The header tells the separator.

use csv::{ReaderBuilder, StringRecord};

use super::header::{Header, OF_ISSUES, ROWS_SEARCHED, TELLING};
use super::line::Line;
use super::table::{Record, Source, Table};
use crate::error::{Place, ReadError};

const SEPARATORS: [u8; 4] = *b",;\t|";

/// The text from the start of the header on.
struct Text<'a> {
    text: &'a str,
    /// The text before the header.
    above: &'a str,
    first_line: usize,
    separator: u8,
}

/// The table below the line near the top that is most like a header, if any is.
pub(crate) fn find(text: &str) -> Option<Table<'_>> {
    let mut candidates = Vec::new();
    let mut rest = text;
    for (first_line, line) in (1..=ROWS_SEARCHED).zip(text.split_inclusive('\n')) {
        let lower = line.to_ascii_lowercase();
        let has_titles = TELLING.iter().filter(|column| lower.contains(column.title())).count() >= 2;
        if has_titles || OF_ISSUES.iter().all(|title| lower.contains(title)) {
            let above = &text[..text.len() - rest.len()];
            candidates.extend(SEPARATORS.map(|separator| Text { text: rest, above, first_line, separator }));
        }
        rest = &rest[line.len()..];
    }
    let titled = candidates.into_iter().map(|text| (text.titles(), Place::Line(text.first_line), text));
    let (header, text) = Header::best(titled)?;
    Some(Table { header, source: Box::new(text) })
}

/// The rows of a text that has no known header. The separator is the one that the most lines have.
#[cfg(feature = "import")]
pub(super) fn lines(text: &str) -> Result<Vec<Line>, ReadError> {
    let lines_with = |separator: &u8| text.lines().filter(|line| line.as_bytes().contains(separator)).count();
    // A comma may be a decimal mark, so it loses a tie.
    let separator = SEPARATORS.into_iter().max_by_key(lines_with).unwrap_or(b',');
    Text { text, above: "", first_line: 1, separator }.lines()
}

impl Text<'_> {
    fn reader(&self) -> csv::Reader<&[u8]> {
        let mut builder = ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(self.separator).from_reader(self.text.as_bytes())
    }

    fn titles(&self) -> StringRecord {
        self.reader().records().next().and_then(Result::ok).unwrap_or_default()
    }

    fn lines(&self) -> Result<Vec<Line>, ReadError> {
        let mut lines = Vec::new();
        self.all_records(&mut |record| {
            lines.push(record.to_line());
            Ok(())
        })?;
        Ok(lines)
    }

    /// Visits each row, starting with the header.
    fn all_records(&self, visit: &mut dyn FnMut(Record) -> Result<(), ReadError>) -> Result<(), ReadError> {
        let line_ends = |text: &str| text.bytes().filter(|&byte| byte == b'\n').count();
        let mut reader = self.reader();
        let mut cells = StringRecord::new();
        // The end of the last record, and the line that holds it.
        let (mut end, mut line) = (0, self.first_line);
        while reader.read_record(&mut cells).map_err(|error| Place::Line(line).error(error))? {
            let start = std::mem::replace(&mut end, reader.position().byte() as usize);
            let passed = self.text.get(start..end).unwrap_or_default();
            let raw = passed.trim_start_matches(['\r', '\n']);
            let place = Place::Line(line + line_ends(&passed[..passed.len() - raw.len()]));
            line += line_ends(passed);
            // The parser forgives a stray quotation mark, and would swallow the rows that follow it.
            let swallows =
                |cell: &str| cell.contains('\n') && !raw.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
            if cells.iter().any(swallows) {
                return Err(place.error("a quotation mark opens a cell here, and is not closed"));
            }
            visit(Record { place, cells: &cells, numeric: &[], raw })?;
        }
        Ok(())
    }
}

impl Source for Text<'_> {
    fn records(&self, visit: &mut dyn FnMut(Record) -> Result<(), ReadError>) -> Result<(), ReadError> {
        let mut is_header = true;
        self.all_records(&mut |record| if std::mem::take(&mut is_header) { Ok(()) } else { visit(record) })
    }

    fn above(&self) -> Vec<Line> {
        // A title need not be sound CSV.
        Text { text: self.above, above: "", first_line: 1, separator: self.separator }.lines().unwrap_or_default()
    }

    fn separator(&self) -> Option<char> {
        Some(self.separator.into())
    }

    fn quotes_all_text(&self) -> bool {
        self.text.lines().next().is_some_and(|header| header.to_ascii_lowercase().contains("\"variable\""))
    }
}
