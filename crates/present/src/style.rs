//! What the caller decides about how a response is shown.

use concessions::model::Spelling;

use crate::show::table::ROWS;

/// How a response is shown.
#[derive(Clone, Copy, Default)]
pub struct Style {
    /// How the reader writes parameters.
    pub spelling: Spelling,
    /// How much of a long table text has. A page has its own way to fold tables.
    pub rows: Rows,
}

/// How much of a long table is shown.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Rows {
    /// The rows that matter most.
    #[default]
    Few,
    /// The same, with a hint that the parameter `all` lists every one.
    FewUnlessAsked,
    /// Every row.
    All,
}

impl Style {
    /// How many rows a long table is cut to.
    pub(crate) fn most_rows(self) -> usize {
        if self.rows == Rows::All { usize::MAX } else { ROWS }
    }

    /// The parameter that asks for whole tables, if the reader has one to give.
    pub(crate) fn all(self) -> Option<String> {
        (self.rows == Rows::FewUnlessAsked).then(|| self.spelling.name("all"))
    }
}
