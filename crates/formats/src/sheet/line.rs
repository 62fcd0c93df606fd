//! A row that is kept in memory, with its place in the file.

use super::name::{means_missing, to_cell, unquoted};
use crate::error::Place;

/// One cell of a [`Line`].
#[derive(Clone, Default)]
pub(super) struct Entry {
    pub(super) saved: String,
    /// It is stored as a number, so it has a decimal point whatever mark the sheet's text uses.
    pub(super) is_number: bool,
}

#[derive(Clone)]
pub(super) struct Line {
    pub(super) place: Place,
    pub(super) cells: Vec<Entry>,
    /// The row as it stands in a text file, until a cell is changed.
    pub(super) raw: String,
}

impl Entry {
    /// The cell that is read as this name.
    pub(super) fn name(name: &str) -> Self {
        let saved = if name.is_empty() { String::new() } else { to_cell(name).into_owned() };
        Self { saved, is_number: false }
    }

    pub(super) fn text(&self) -> &str {
        unquoted(&self.saved)
    }
}

impl Line {
    pub(super) fn new(place: Place, cells: Vec<Entry>) -> Self {
        Self { place, cells, raw: String::new() }
    }

    pub(super) fn saved(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", |cell| &cell.saved)
    }

    pub(super) fn text(&self, position: usize) -> &str {
        unquoted(self.saved(position))
    }

    /// The cells that are neither empty nor a word such as `NA`, with their positions.
    pub(super) fn filled(&self) -> impl Iterator<Item = (usize, &Entry)> + Clone {
        self.cells.iter().enumerate().filter(|(_, cell)| !cell.text().is_empty() && !means_missing(cell.text()))
    }

    /// The cell at `position`, if it is [filled](Self::filled).
    pub(super) fn get(&self, position: usize) -> Option<&Entry> {
        self.cells.get(position).filter(|cell| !cell.text().is_empty() && !means_missing(cell.text()))
    }

    pub(super) fn set(&mut self, position: usize, cell: Entry) {
        if self.cells.len() <= position {
            self.cells.resize(position + 1, Entry::default());
        }
        self.cells[position] = cell;
        self.raw.clear();
    }

    pub(super) fn clear(&mut self, position: usize) {
        if !self.saved(position).is_empty() {
            self.set(position, Entry::default());
        }
    }
}
