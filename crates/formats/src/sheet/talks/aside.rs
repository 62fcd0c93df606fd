//! A sheet or a file with no header of issues and options. It may be a list of the parties, down or across.

use foldhash::HashMap;

use super::figure::is_figure;
use crate::error::{Place, ReadError};
use crate::sheet::line::{Entry, Line};
use crate::sheet::origin::Origin;

pub(in crate::sheet) struct Aside {
    pub(in crate::sheet) origin: Origin,
    /// That of its sheet or its file.
    pub(in crate::sheet) name: String,
    pub(in crate::sheet) lines: Vec<Line>,
    /// It was given as a file, so it is surely meant to be read.
    pub(in crate::sheet) is_whole_file: bool,
    /// What is wrong with it, which matters only if it is read.
    pub(in crate::sheet) flaw: Option<ReadError>,
}

/// One cell of a list of parties.
pub(super) struct Item<'a> {
    /// What stands in the party's place, which may be a slip.
    pub(super) name: &'a str,
    /// What the cell is said to hold. It may be empty.
    pub(super) label: &'a str,
    pub(super) cell: &'a Entry,
    pub(super) place: Place,
}

impl Aside {
    pub(super) fn cells(&self) -> impl Iterator<Item = &Entry> {
        self.lines.iter().flat_map(|line| line.filled().map(|(_, cell)| cell))
    }

    /// The cells beside the column, or below the row, that has the most names of parties.
    pub(super) fn items(&self, is_party: impl Fn(&str) -> bool) -> Vec<Item<'_>> {
        let mut names = Vec::new();
        for (index, line) in self.lines.iter().enumerate() {
            names.extend(line.filled().filter(|(_, cell)| is_party(cell.text())).map(|(column, _)| (index, column)));
        }
        let Some((row, across)) = commonest(names.iter().map(|&(row, _)| row)) else { return Vec::new() };
        let Some((column, down)) = commonest(names.iter().map(|&(_, column)| column)) else { return Vec::new() };
        let has_figure_below = self.lines.get(row + 1).and_then(|line| line.get(column)).is_some_and(is_figure);
        if across > down || across == down && has_figure_below {
            return self.below(row);
        }
        let first = names.iter().find(|name| name.1 == column).map_or(0, |&(row, _)| row);
        self.beside(column, first)
    }

    /// The names are in the line at `row`, and each line below starts with its label.
    fn below(&self, row: usize) -> Vec<Item<'_>> {
        let names = &self.lines[row];
        let mut items = Vec::new();
        for line in &self.lines[row + 1..] {
            let mut cells = line.filled().peekable();
            let label = cells.next_if(|(_, cell)| !is_figure(cell)).map_or("", |(_, cell)| cell.text());
            let named = cells.filter_map(|(column, cell)| Some((names.get(column)?.text(), cell)));
            items.extend(named.map(|(name, cell)| Item { name, label, cell, place: line.place }));
        }
        items
    }

    /// The names are in `column`, with the first that is known in the line at `first`.
    fn beside(&self, column: usize, first: usize) -> Vec<Item<'_>> {
        let is_header = |line: &Line| {
            let others = line.filled().filter(|(position, _)| *position != column);
            others.clone().next().is_some() && !others.clone().any(|(_, cell)| is_figure(cell))
        };
        let header = self.lines[..first].iter().rposition(is_header);
        let mut items = Vec::new();
        for line in &self.lines[header.map_or(0, |header| header + 1)..] {
            let name = line.text(column);
            for (position, cell) in line.filled().filter(|(position, _)| *position != column) {
                let label = header.map_or("", |header| self.lines[header].text(position));
                items.push(Item { name, label, cell, place: line.place });
            }
        }
        items
    }
}

/// The first of the commonest numbers, and how often it occurs.
fn commonest(numbers: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = HashMap::<usize, usize>::default();
    numbers.for_each(|number| *counts.entry(number).or_default() += 1);
    counts.into_iter().max_by_key(|&(number, count)| (count, std::cmp::Reverse(number)))
}
