//! The error of every reader: the place, then the cause.

use std::fmt;

use crate::Printable;

/// Why a file could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    agent: Option<String>,
    variable: Option<String>,
    cause: String,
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
        (self.0.line, self.0.column) = (Some(line), column);
        self
    }

    pub(crate) fn about(mut self, agent: Option<&str>, variable: Option<&str>) -> Self {
        (self.0.agent, self.0.variable) = (agent.map(str::to_owned), variable.map(str::to_owned));
        self
    }

    /// Names the file that the text came from.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<String>) -> Self {
        self.0.file = Some(file.into());
        self
    }

    /// The line, counting from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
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
        let Details { file, line, column, agent, variable, cause } = &*self.0;
        let place = [
            file.as_ref().map(|file| Printable(file).to_string()),
            line.map(|line| format!("line {line}")),
            column.map(|column| format!("column {column}")),
            agent.as_ref().map(|agent| format!("agent \"{}\"", Printable(agent))),
            variable.as_ref().map(|variable| format!("variable \"{}\"", Printable(variable))),
        ];
        let place: Vec<_> = place.into_iter().flatten().collect();
        write!(f, "{}{}{}", place.join(", "), if place.is_empty() { "" } else { ": " }, Printable(cause))
    }
}
