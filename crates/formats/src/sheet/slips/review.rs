//! A sheet that is being checked for slips, and the notes and errors that its checks give.

use std::cell::Cell;

use foldhash::HashSet;

use crate::error::{Place, ReadError};
use crate::options::ReadOptions;
use crate::sheet::gather::{Entry, Sheet};
use crate::sheet::header::{COLUMNS, Header, Layout};
use crate::sheet::named::Named;
use crate::sheet::roles::{Role, Roles};

/// More notes than this would hide each other.
pub(super) const MOST_NOTES: usize = 10;

/// How a message says that a name can be meant.
pub(super) const DECLARATION: &str = "a row with amount 0 and utility 0";

/// What a name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NameKind {
    Agent,
    Variable,
}

impl NameKind {
    pub(super) fn other(self) -> Self {
        match self {
            Self::Agent => Self::Variable,
            Self::Variable => Self::Agent,
        }
    }

    /// The number of the entry's name of this kind.
    pub(super) fn of(self, entry: &Entry) -> usize {
        match self {
            Self::Agent => entry.agent,
            Self::Variable => entry.variable,
        }
    }
}

/// A sheet that is being checked, and where the findings go.
pub(super) struct Review<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) roles: &'a Roles,
    /// Whether each agent owns a variable.
    pub(super) owns: Vec<bool>,
    pub(super) layout: Layout,
    pub(super) is_as_written: bool,
    pub(super) lists_zeros: bool,
    pub(super) options: &'a ReadOptions,
    pub(super) notes: Cell<usize>,
}

impl<'a> Review<'a> {
    pub(super) fn new(sheet: &'a Sheet, roles: &'a Roles, header: &Header, options: &'a ReadOptions) -> Self {
        let mut owns = vec![false; sheet.agents.len()];
        roles.subjects.iter().filter_map(|role| role.owner()).for_each(|owner| owns[owner] = true);
        let is_as_written = is_as_written(sheet, header);
        let lists_zeros = !is_as_written && lists_zeros(sheet);
        let layout = header.layout();
        Self { sheet, roles, owns, layout, is_as_written, lists_zeros, options, notes: Cell::new(0) }
    }

    /// Says how many notes were left out, if any were.
    pub(super) fn finish(self) {
        if let more @ 1.. = self.notes.get().saturating_sub(MOST_NOTES) {
            self.options.note(format_args!("likely slips that are not listed: {more}"));
        }
    }

    pub(super) fn named(&self, kind: NameKind) -> &Named {
        match kind {
            NameKind::Agent => &self.sheet.agents,
            NameKind::Variable => &self.sheet.variables,
        }
    }

    /// What a message calls the name with this number.
    pub(super) fn word(&self, kind: NameKind, index: usize) -> &'static str {
        match kind {
            NameKind::Agent if self.roles.totals[index].is_some() => "total",
            NameKind::Agent => "agent",
            NameKind::Variable => self.roles.subjects[index].word(),
        }
    }

    /// How a message says that the name with this number can be meant.
    pub(super) fn declaration(&self, kind: NameKind, index: usize) -> &'static str {
        let is_issue = kind == NameKind::Variable && self.sheet.options(index).is_some();
        if is_issue { "a row with the shape issue" } else { DECLARATION }
    }

    /// How many points each name has.
    pub(super) fn point_counts(&self, kind: NameKind) -> Vec<usize> {
        let mut counts = vec![0; self.named(kind).len()];
        self.sheet.entries.iter().for_each(|entry| counts[kind.of(entry)] += 1);
        counts
    }

    /// Whether each name of this kind is typed once, as the title of a column.
    pub(super) fn are_titles(&self, kind: NameKind) -> bool {
        kind == NameKind::Agent && self.layout == Layout::Wide
    }

    pub(super) fn is_declared(&self, kind: NameKind, index: usize) -> bool {
        let is_total = match kind {
            NameKind::Agent => self.roles.totals[index].is_some(),
            NameKind::Variable => self.roles.subjects[index] == Role::Total,
        };
        is_total || self.named(kind).mentions[index].is_declared && !self.lists_zeros
    }

    pub(super) fn note(&self, place: Place, cause: &str) {
        if self.notes.replace(self.notes.get() + 1) < MOST_NOTES {
            self.options.note(format_args!("{place}: {cause}"));
        }
    }

    /// Reports a name that may be a slip. `cause` ends by saying how to declare it.
    pub(super) fn doubt(&self, place: Place, cause: &str) {
        let proviso = if self.lists_zeros { ", and leave out the other rows at 0" } else { "" };
        self.note(place, &format!("{cause}{proviso}"));
    }

    /// Reports a name that is a slip, unless a program wrote it or its row at 0 may be meant to declare it.
    pub(super) fn refuse(&self, place: Place, cause: &str) -> Result<(), ReadError> {
        if !self.is_as_written && !self.lists_zeros {
            return Err(place.error(cause));
        }
        self.doubt(place, cause);
        Ok(())
    }
}

/// Whether the sheet has the very header and order of rows that `Setting::to_csv` gives. Release 0.1 wrote names
/// such as `NA` without declaring them, and its files must open.
fn is_as_written(sheet: &Sheet, header: &Header) -> bool {
    let points = sheet.entries.iter().filter(|entry| !entry.point.x.is_zero());
    matches!(header.place, Place::Line(1)) && header.titles.iter().eq(COLUMNS) && points.is_sorted_by_key(|e| e.agent)
}

/// Whether the author starts every curve with a row at amount 0, as a habit. Such a row then declares nothing.
fn lists_zeros(sheet: &Sheet) -> bool {
    let curves = |at_zero: bool| -> HashSet<_> {
        let entries = sheet.entries.iter().filter(|entry| entry.point.x.is_zero() == at_zero);
        entries.map(|entry| (entry.agent, entry.variable)).collect()
    };
    // One such row for each agent may be a declaration.
    let from_zero = curves(true);
    if from_zero.len() <= sheet.agents.len() {
        return false;
    }
    let with_points = curves(false);
    with_points.len() > sheet.agents.len() && with_points.is_subset(&from_zero)
}
