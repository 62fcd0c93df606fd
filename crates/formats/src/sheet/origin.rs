//! The file and the sheet that a table comes from, for messages that must tell several tables apart.

use std::fmt;

use concessions_base::Brief;

use crate::error::{Place, ReadError};
use crate::options::ReadOptions;

/// A lone text file has neither name, since its reader's caller knows it.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    pub(crate) file: Option<String>,
    pub(crate) sheet: Option<String>,
}

impl Origin {
    /// The error, as one in this table.
    pub(crate) fn own(&self, mut error: ReadError) -> ReadError {
        if let Some(sheet) = &self.sheet {
            error = error.in_sheet(sheet);
        }
        if let Some(file) = &self.file {
            error = error.in_file(file);
        }
        error
    }

    pub(super) fn error(&self, place: Place, cause: impl fmt::Display) -> ReadError {
        self.own(place.error(cause))
    }

    /// How a message about another table refers to a row of this one.
    pub(super) fn spot(&self, place: Place) -> String {
        if *self == Self::default() { place.to_string() } else { format!("{self}, {place}") }
    }

    /// The options, with a listener that says of each note that it is about this table.
    pub(crate) fn noting(&self, options: &ReadOptions) -> ReadOptions {
        if *self == Self::default() {
            return options.clone();
        }
        let name = self.to_string();
        let outer = options.clone();
        options.clone().with_notes(move |note| outer.note(format_args!("{name}: {note}")))
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.as_ref().map(|file| Brief(file).to_string());
        let sheet = self.sheet.as_ref().map(|sheet| format!("sheet \"{}\"", Brief(sheet)));
        f.write_str(&file.into_iter().chain(sheet).collect::<Vec<_>>().join(", "))
    }
}
