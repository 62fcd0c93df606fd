//! A linear program in floating point, laid out as HiGHS takes it.

use std::ops::Range;

/// The least and the greatest value of a row or a column. They may be infinite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub lower: f64,
    pub upper: f64,
}

impl Bounds {
    /// From 0 to `upper`.
    pub fn up_to(upper: f64) -> Self {
        Self { lower: 0.0, upper }
    }
}

/// Maximise `Σ cost·y`, keeping each column `y` and each row `Σ entry·y` within its bounds.
pub(crate) struct Floats {
    pub rows: Vec<Bounds>,
    pub columns: Vec<Bounds>,
    pub costs: Vec<f64>,
    /// Where each column's entries start, and where the last one's end.
    pub(super) starts: Vec<usize>,
    /// The row of each entry.
    pub(super) indices: Vec<u32>,
    /// None is 0.
    pub(super) entries: Vec<f64>,
}

impl Floats {
    /// A program with these `rows` and no columns yet, with room for this many `entries`.
    pub fn new(rows: Vec<Bounds>, entries: usize) -> Self {
        let indices = Vec::with_capacity(entries);
        let entries = Vec::with_capacity(entries);
        Self { rows, columns: Vec::new(), costs: Vec::new(), starts: vec![0], indices, entries }
    }

    /// `entries` are pairs of a row and a coefficient.
    pub fn add_column(&mut self, cost: f64, bounds: Bounds, entries: impl IntoIterator<Item = (usize, f64)>) {
        entries.into_iter().for_each(|(row, entry)| self.add_entry(row, entry));
        self.end_column(cost, bounds);
    }

    /// Adds an entry to the column that comes next.
    #[inline]
    pub fn add_entry(&mut self, row: usize, entry: f64) {
        if entry != 0.0 {
            self.indices.push(row as u32);
            self.entries.push(entry);
        }
    }

    /// Takes back the entries of the column that comes next.
    pub fn drop_entries(&mut self) {
        let start = self.starts[self.columns.len()];
        self.indices.truncate(start);
        self.entries.truncate(start);
    }

    /// Makes a column of the entries that have been added since the last.
    pub fn end_column(&mut self, cost: f64, bounds: Bounds) {
        self.starts.push(self.entries.len());
        self.costs.push(cost);
        self.columns.push(bounds);
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let span = self.span(column);
        self.indices[span.clone()].iter().zip(&self.entries[span]).map(|(row, entry)| (*row as usize, *entry))
    }

    pub(super) fn span(&self, column: usize) -> Range<usize> {
        self.starts[column]..self.starts[column + 1]
    }
}
