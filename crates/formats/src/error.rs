//! The error of every reader: the place, then the cause.

use std::fmt;

use concessions_base::{Brief, Printable, labelled};

/// Why a file could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    file: Option<String>,
    sheet: Option<String>,
    place: Option<Place>,
    column: Option<usize>,
    /// What was being read, from the outside in, as pairs of a kind and a name.
    about: Vec<(&'static str, Option<String>)>,
    cause: String,
}

/// A line of text or a row of a workbook's sheet, counting from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Line(usize),
    #[cfg(feature = "workbooks")]
    Row(usize),
}

impl Place {
    pub(crate) fn error(self, cause: impl fmt::Display) -> ReadError {
        let mut error = ReadError::new(cause);
        error.0.place = Some(self);
        error
    }

    fn word_and_number(self) -> (&'static str, usize) {
        match self {
            Self::Line(line) => ("line", line),
            #[cfg(feature = "workbooks")]
            Self::Row(row) => ("row", row),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (word, number) = self.word_and_number();
        write!(f, "{word} {number}")
    }
}

impl ReadError {
    /// An error with no place.
    #[doc(hidden)]
    pub fn new(cause: impl fmt::Display) -> Self {
        Self::shortened(cause.to_string())
    }

    fn shortened(mut cause: String) -> Self {
        const LONGEST: usize = 400;
        if let Some((end, _)) = cause.char_indices().nth(LONGEST) {
            cause.replace_range(end.., "...");
        }
        Self(Box::new(Details { cause, ..Details::default() }))
    }

    pub(crate) fn at(mut self, line: usize, column: Option<usize>) -> Self {
        (self.0.place, self.0.column) = (Some(Place::Line(line)), column);
        self
    }

    pub(crate) fn about(self, agent: Option<&str>, variable: Option<&str>) -> Self {
        self.about_all([("agent", agent), ("variable", variable)].into_iter().filter(|(_, name)| name.is_some()))
    }

    /// Says what was being read, from the outside in, as pairs of a kind and a name.
    pub(crate) fn about_all<'a>(mut self, about: impl Iterator<Item = (&'static str, Option<&'a str>)>) -> Self {
        self.0.about = about.map(|(kind, name)| (kind, name.map(str::to_owned))).collect();
        self
    }

    pub(crate) fn in_sheet(mut self, sheet: &str) -> Self {
        self.0.sheet = Some(sheet.to_owned());
        self
    }

    /// Names the file that the text came from.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<String>) -> Self {
        self.0.file = Some(file.into());
        self
    }

    /// The line, or the row of a workbook's sheet, counting from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.map(|place| place.word_and_number().1)
    }

    /// The name of the agent that was being read.
    pub fn agent(&self) -> Option<&str> {
        self.0.about.iter().find(|(kind, _)| *kind == "agent")?.1.as_deref()
    }

    /// The name of the variable, issue or total that was being read.
    pub fn variable(&self) -> Option<&str> {
        self.0.about.iter().rfind(|(kind, _)| *kind != "agent")?.1.as_deref()
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, sheet, place, column, about, cause } = &*self.0;
        let place = [
            file.as_ref().map(|file| Printable(file).to_string()),
            sheet.as_ref().map(|sheet| format!("sheet \"{}\"", Brief(sheet))),
            place.map(|place| place.to_string()),
            column.map(|column| format!("column {column}")),
        ];
        let about = about.iter().map(|(kind, name)| labelled(kind, name.as_deref()));
        let place: Vec<_> = place.into_iter().flatten().chain(about).collect();
        write!(f, "{}{}{}", place.join(", "), if place.is_empty() { "" } else { ": " }, Printable(cause))
    }
}

/// The line of `text`, counting from 1, that holds the byte at `offset`.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
