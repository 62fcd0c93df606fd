//! One file's text, with its lines and the listener for notes about it.

use std::borrow::Cow;
use std::fmt::Display;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::decode::decode;
use crate::encoding::Encoding;
use crate::error::ReadError;
use crate::options::ReadOptions;

pub(super) struct Source<'a> {
    pub(super) file: &'a str,
    pub(super) text: Cow<'a, str>,
    /// The offset of each line feed.
    line_ends: Vec<usize>,
    /// Its listener puts the file's name before each note.
    pub(super) options: ReadOptions,
}

impl<'a> Source<'a> {
    pub(super) fn new(file: &'a str, bytes: &'a [u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let name = file.to_owned();
        let outer = options.clone();
        let mut options = options.clone().with_notes(move |note| outer.note(format_args!("{name}: {note}")));
        options.encoding = options.encoding.or_else(|| declared_code_page(bytes));
        let text = decode(bytes, &options)?;
        let line_ends = text.match_indices('\n').map(|(offset, _)| offset).collect();
        Ok(Self { file, text, line_ends, options })
    }

    /// The line, counting from 1, that holds the byte at `offset`.
    pub(super) fn line_at(&self, offset: usize) -> usize {
        1 + self.line_ends.partition_point(|&end| end < offset)
    }

    /// The line on which `part` starts, which is a slice of the text.
    pub(super) fn line_of(&self, part: &str) -> usize {
        self.line_at(part.as_ptr().addr() - self.text.as_ptr().addr())
    }

    pub(super) fn note(&self, line: usize, note: impl Display) {
        self.options.note(format_args!("line {line}: {note}"));
    }
}

/// The error for a mistake on `line`.
pub(super) fn mistake(line: usize, cause: impl Display) -> ReadError {
    ReadError::new(cause).at(line, None)
}

/// Says which issue was being read.
pub(super) fn about_issue(error: ReadError, issue: &str) -> ReadError {
    error.about_all([("issue", Some(issue))].into_iter())
}

/// The code page that an XML declaration names. Editors save as UTF-8 or UTF-16 and leave the declaration as it was,
/// so it counts only where the bytes are neither.
fn declared_code_page(bytes: &[u8]) -> Option<Encoding> {
    let start = bytes.utf8_chunks().next().filter(|start| !start.invalid().is_empty())?;
    let Event::Decl(declaration) = Reader::from_str(start.valid().trim_start()).read_event().ok()? else { return None };
    let encoding: Encoding = declaration.encoding()?.ok()?.parse().ok()?;
    (!encoding.to_string().starts_with("UTF")).then_some(encoding)
}
