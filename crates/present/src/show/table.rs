//! Tables that the text and the report page share, and the choice of rows when there are too many.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use concessions::model::{Printable, Rational, Setting};

use super::figure::figure;
use super::words::count;

/// How many rows a long table is cut to.
pub const ROWS: usize = 20;

/// How a column is aligned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Text,
    Number,
}

/// A column of printable cells, one for each row.
pub struct Column {
    pub title: String,
    pub align: Align,
    pub cells: Vec<String>,
}

impl Column {
    /// A cell, split where the cells of this column line up: after the whole part of a number.
    pub fn split<'a>(&self, cell: &'a str) -> (&'a str, &'a str) {
        let is_figure = self.align == Align::Number && !cell.starts_with(char::is_alphabetic);
        let end = cell.find(['.', '/', 'e', '%']).filter(|_| is_figure);
        cell.split_at(end.unwrap_or(cell.len()))
    }

    /// The most characters that a cell has after its [`split`](Self::split).
    pub fn longest_tail(&self) -> usize {
        self.cells.iter().map(|cell| self.split(cell).1.len()).max().unwrap_or(0)
    }
}

/// Some of a list, such as a setting's agents or variables, one to a row.
pub struct Table {
    /// Each row's index in that list.
    pub rows: Vec<usize>,
    pub columns: Vec<Column>,
    /// How many rows were left out.
    pub omitted: usize,
    /// What the rows that were kept have in common.
    kept: &'static str,
    /// A sentence that gives the unit of the figures.
    pub caption: Option<String>,
    /// The columns for which a table that is cut has no room, in words that follow "adds".
    pub left_out: Option<&'static str>,
    /// The cells that stand out on a page, each by its column's place and its row's index.
    pub marked: BTreeSet<(usize, usize)>,
}

impl Table {
    /// A table with no rows, which is never shown.
    pub fn empty() -> Self {
        Self::first([], 0)
    }

    /// A row for each index below `count`, however many that is.
    pub fn whole(count: usize) -> Self {
        Self::first(0..count, usize::MAX)
    }

    /// A row for each of `rows`, in their order, or for the first `limit` if there are many more.
    pub fn first(rows: impl IntoIterator<Item = usize>, limit: usize) -> Self {
        let mut rows: Vec<_> = rows.into_iter().collect();
        let omitted = if is_crowded(rows.len(), limit) { rows.len() - limit } else { 0 };
        rows.truncate(rows.len() - omitted);
        Self {
            rows,
            columns: Vec::new(),
            omitted,
            kept: "that come first",
            caption: None,
            left_out: None,
            marked: BTreeSet::new(),
        }
    }

    /// A row for each of `rows`, in their order, or for the `limit` of greatest `size` if there are many more.
    pub fn largest<K: Ord>(rows: impl IntoIterator<Item = usize>, limit: usize, size: impl Fn(usize) -> K) -> Self {
        let mut rows: Vec<_> = rows.into_iter().collect();
        if is_crowded(rows.len(), limit) {
            let mut ranked: Vec<_> = rows.iter().map(|&row| (Reverse(size(row)), row)).collect();
            ranked.select_nth_unstable(limit).0.sort_unstable();
            rows = ranked.into_iter().map(|(_, row)| row).collect();
        }
        Self::first(rows, limit).kept("with the largest figures")
    }

    /// Says what the rows that are kept have in common, in words that follow "the 20".
    pub fn kept(self, kept: &'static str) -> Self {
        Self { kept, ..self }
    }

    /// Adds a column whose cells are safe to print as they are.
    pub fn column(mut self, title: &str, align: Align, cell: impl Fn(usize) -> String) -> Self {
        let cells = self.rows.iter().map(|&row| cell(row)).collect();
        self.columns.push(Column { title: title.to_owned(), align, cells });
        self
    }

    /// Marks some cells of the column that was added last.
    pub fn mark(mut self, is_marked: impl Fn(usize) -> bool) -> Self {
        let column = self.columns.len() - 1;
        self.marked.extend(self.rows.iter().filter(|&&row| is_marked(row)).map(|&row| (column, row)));
        self
    }

    /// Adds a column of users' text.
    pub fn names<'a>(self, title: &str, name: impl Fn(usize) -> &'a str) -> Self {
        self.column(title, Align::Text, |row| Printable(name(row)).to_string())
    }

    /// Adds a column of numbers.
    pub fn figures<'a>(self, title: &str, value: impl Fn(usize) -> &'a Rational) -> Self {
        self.column(title, Align::Number, |row| figure(value(row)))
    }

    /// Adds a column of `values`, which has one for every index, if there are any.
    pub fn optional(self, title: &str, values: Option<&[Rational]>) -> Self {
        match values {
            Some(values) => self.figures(title, |row| &values[row]),
            None => self,
        }
    }

    /// Adds a column, unless no row has a cell for it.
    pub fn sparse(self, title: &str, align: Align, cell: impl Fn(usize) -> Option<String>) -> Self {
        let is_needed = self.rows.iter().any(|&row| cell(row).is_some());
        if is_needed { self.column(title, align, |row| cell(row).unwrap_or_default()) } else { self }
    }

    /// Adds the unit of each row's figures, if any has one.
    pub fn units<'a>(self, unit: impl Fn(usize) -> Option<&'a str>) -> Self {
        self.sparse("Unit", Align::Text, |row| unit(row).map(|unit| Printable(unit).to_string()))
    }

    /// Says that `figures`, a plural, are in the unit of utility, if the setting has one.
    pub fn in_unit(self, figures: &str, setting: &Setting) -> Self {
        Self { caption: setting.unit().map(|unit| format!("{figures} are in {}.", Printable(unit))), ..self }
    }

    /// Says which rows these are, if some were left out.
    pub fn note(&self) -> Option<String> {
        let all = count(self.rows.len() + self.omitted, "row");
        (self.omitted > 0).then(|| format!("Of {all}, these are the {} {}", figure(&self.rows.len().into()), self.kept))
    }
}

/// A table is cut only if that saves at least half of it.
fn is_crowded(rows: usize, limit: usize) -> bool {
    rows > limit.saturating_mul(2)
}
