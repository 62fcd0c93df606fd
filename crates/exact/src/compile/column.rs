//! One variable's levels and what each row has at them, built from left to right.

use std::cmp::Ordering;

use concessions_model::Rational;

use crate::problem::{Draft, Label, Link, RowId};

/// It keeps only the levels that matter: none where no row bends, and none at the end of a line that helps no row.
/// A whole variable keeps such lines, since a proof counts them when it rounds a target.
pub(crate) struct Column {
    levels: Vec<(Rational, Link)>,
    /// For each level, an entry for each row.
    entries: Vec<Rational>,
    width: usize,
    is_whole: bool,
}

impl Column {
    pub fn new(width: usize, is_whole: bool) -> Self {
        Self { levels: Vec::new(), entries: Vec::new(), width, is_whole }
    }

    /// The entries of the level that is `back` before the latest.
    fn level(&self, back: usize) -> (&Rational, &[Rational]) {
        let index = self.levels.len() - 1 - back;
        (&self.levels[index].0, &self.entries[index * self.width..][..self.width])
    }

    pub fn latest(&self) -> &[Rational] {
        self.level(0).1
    }

    fn ends_in_a_line(&self) -> bool {
        self.levels.last().is_some_and(|(_, link)| *link != Link::Jump)
    }

    fn push(&mut self, x: Rational, link: Link, entries: impl IntoIterator<Item = Rational>) {
        self.levels.push((x, link));
        self.entries.extend(entries);
    }

    fn pop(&mut self) {
        self.levels.pop();
        self.entries.truncate(self.levels.len() * self.width);
    }

    /// Ends the stretch before its lines that help no row. A proof needs no step for that: under any weights, the
    /// level before them is at least as good.
    fn end_stretch(&mut self) {
        let helps_none =
            |column: &Self| column.level(0).1.iter().zip(column.level(1).1).all(|(end, start)| end <= start);
        while !self.is_whole && self.ends_in_a_line() && helps_none(self) {
            self.pop();
        }
    }

    /// Starts a stretch at `x`.
    pub fn jump(&mut self, x: Rational, entries: impl IntoIterator<Item = Rational>) {
        self.end_stretch();
        self.push(x, Link::Jump, entries);
    }

    /// Goes on to `x` by a line. If some row bends upwards, that starts a stretch.
    pub fn line(&mut self, x: Rational, link: Link, entries: Vec<Rational>) {
        match self.ends_in_a_line().then(|| self.bend(&x, &entries)) {
            Some(Ordering::Equal) => self.pop(),
            // No number lies between two that follow each other.
            Some(Ordering::Greater) if self.is_whole && link == Link::Line && &x - self.level(0).0 == Rational::ONE => {
                return self.jump(x, entries);
            }
            Some(Ordering::Greater) => {
                let (corner, at_corner) = self.level(0);
                let (corner, at_corner) = (corner.clone(), at_corner.to_vec());
                if self.is_whole {
                    self.shorten_by_one();
                }
                self.jump(corner, at_corner);
            }
            Some(Ordering::Less) | None => {}
        }
        self.push(x, link, entries);
    }

    /// Ends the latest line one whole number sooner.
    fn shorten_by_one(&mut self) {
        let ((start, at_start), (end, at_end)) = (self.level(1), self.level(0));
        let (length, x) = (end - start, end - Rational::ONE);
        let entries: Vec<_> =
            at_start.iter().zip(at_end).map(|(first, last)| last - (last - first) / &length).collect();
        self.pop();
        if length > Rational::ONE {
            self.push(x, Link::Line, entries);
        }
    }

    /// `Greater` if the line to `x` is steeper than the latest in some row, and `Equal` if it is the same in all.
    fn bend(&self, x: &Rational, entries: &[Rational]) -> Ordering {
        let ((start, at_start), (corner, at_corner)) = (self.level(1), self.level(0));
        let ratio = (x - corner) / (corner - start);
        let mut bend = Ordering::Equal;
        for ((at_start, at_corner), at_end) in at_start.iter().zip(at_corner).zip(entries) {
            match (at_end - at_corner).cmp(&((at_corner - at_start) * &ratio)) {
                Ordering::Greater => return Ordering::Greater,
                Ordering::Less => bend = Ordering::Less,
                Ordering::Equal => {}
            }
        }
        bend
    }

    /// Adds the variable to `draft`. `rows` are those of the entries.
    pub fn finish(mut self, mut label: Label, rows: impl Iterator<Item = RowId>, draft: &mut Draft) {
        self.end_stretch();
        label.base = self.entries[0].clone();
        draft.variable(label, self.levels.into_iter());
        let mut strip = Vec::new();
        for (place, row) in rows.enumerate() {
            strip.clear();
            strip.extend(self.entries[place..].iter_mut().step_by(self.width).map(std::mem::take));
            draft.shifted_strip(row, &strip);
        }
    }
}
