//! The error of every reader: the place, then the cause.

use std::fmt;

use crate::Printable;
use crate::brief::Brief;

/// Why a file could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    file: Option<String>,
    sheet: Option<String>,
    place: Option<Place>,
    column: Option<usize>,
    agent: Option<String>,
    variable: Option<String>,
    cause: String,
}

/// A line of text or a row of a workbook's sheet, counting from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Line(usize),
    #[cfg(feature = "workbooks")]
    Row(usize),
}

impl Place {
    pub(super) fn error(self, cause: impl fmt::Display) -> ReadError {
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
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        const LONGEST: usize = 400;
        let mut cause = cause.to_string();
        if let Some((end, _)) = cause.char_indices().nth(LONGEST) {
            cause.replace_range(end.., "...");
        }
        Self(Box::new(Details { cause, ..Details::default() }))
    }

    pub(crate) fn at(mut self, line: usize, column: Option<usize>) -> Self {
        (self.0.place, self.0.column) = (Some(Place::Line(line)), column);
        self
    }

    pub(crate) fn about(mut self, agent: Option<&str>, variable: Option<&str>) -> Self {
        (self.0.agent, self.0.variable) = (agent.map(str::to_owned), variable.map(str::to_owned));
        self
    }

    #[cfg(feature = "workbooks")]
    pub(super) fn in_sheet(mut self, sheet: &str) -> Self {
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
        self.0.agent.as_deref()
    }

    /// The name of the variable that was being read.
    pub fn variable(&self) -> Option<&str> {
        self.0.variable.as_deref()
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, sheet, place, column, agent, variable, cause } = &*self.0;
        let place = [
            file.as_ref().map(|file| Printable(file).to_string()),
            sheet.as_ref().map(|sheet| format!("sheet \"{}\"", Brief(sheet))),
            place.map(|place| place.to_string()),
            column.map(|column| format!("column {column}")),
            agent.as_ref().map(|agent| format!("agent \"{}\"", Brief(agent))),
            variable.as_ref().map(|variable| format!("variable \"{}\"", Brief(variable))),
        ];
        let place: Vec<_> = place.into_iter().flatten().collect();
        write!(f, "{}{}{}", place.join(", "), if place.is_empty() { "" } else { ": " }, Printable(cause))
    }
}
