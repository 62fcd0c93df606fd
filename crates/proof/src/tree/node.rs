//! The allowed pieces at the current node, with a trail that restores those of any ancestor.

use concessions_model::{Rational, VariableId};

use super::line::Line;
use super::pieces::Pieces;
use super::rows::{Rows, Term};
use crate::error::Checked;
use crate::supremum::Supremum;
use crate::text::Weights;

/// "At least `value`", or "above `value`" if strict.
#[derive(Clone, PartialEq)]
pub(crate) struct Target {
    pub(crate) value: Rational,
    pub(crate) strict: bool,
}

impl Target {
    pub(super) fn is_met_by(&self, value: &Rational) -> bool {
        if self.strict { *value > self.value } else { *value >= self.value }
    }
}

/// The length of the trail and the number of rows at an ancestor.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) trail: usize,
    pub(super) rows: usize,
}

pub(super) struct Node<'a> {
    pub(super) rows: Rows<'a>,
    pub(super) pieces: Pieces,
    /// Each variable's pieces: first the allowed ones, then the dropped ones from the latest to the earliest.
    order: Vec<u32>,
    /// Where each piece is in `order`.
    places: Vec<u32>,
    /// For each variable, how many pieces are allowed.
    counts: Vec<u32>,
    /// The variable of each dropped piece, from the earliest to the latest.
    pub(super) trail: Vec<VariableId>,
    /// For each variable, how many open groups hold it. It is in scope if all `depth` of them do.
    pub(super) depths: Vec<usize>,
    pub(super) depth: usize,
}

impl<'a> Node<'a> {
    pub(super) fn new(rows: Rows<'a>, pieces: Pieces) -> Self {
        let order: Vec<_> = (0..pieces.starts.len() as u32).collect();
        let counts: Vec<_> = pieces.variables().map(|variable| pieces.of(variable).len() as u32).collect();
        let depths = vec![0; counts.len()];
        Self { rows, pieces, places: order.clone(), order, counts, trail: Vec::new(), depths, depth: 0 }
    }

    pub(super) fn in_scope(&self, variable: VariableId) -> bool {
        self.depths.get(variable.index()) == Some(&self.depth)
    }

    pub(super) fn check_scope(&self, variable: VariableId) -> Checked {
        if self.in_scope(variable) { Ok(()) } else { Err(format!("variable {} is out of scope", variable.index())) }
    }

    /// Whether the weighted sum of the objective above `target` and of the rows must be above 0, and not just reach it.
    pub(super) fn is_strict(&self, target: &Target, weights: &Weights) -> bool {
        target.strict && weights.objective.is_positive()
            || weights.agents.iter().any(|(row, _)| self.rows.is_strict(*row))
    }

    /// The allowed pieces, in no particular order.
    #[inline]
    pub(super) fn allowed(&self, variable: VariableId) -> impl ExactSizeIterator<Item = usize> {
        self.allowed_before(variable, 0)
    }

    /// The pieces that were allowed before the variable's latest `drops` drops.
    #[inline]
    pub(super) fn allowed_before(&self, variable: VariableId, drops: usize) -> impl ExactSizeIterator<Item = usize> {
        let count = self.counts[variable.index()] as usize + drops;
        self.order[self.pieces.of(variable).start..][..count].iter().map(|&piece| piece as usize)
    }

    pub(super) fn is_allowed(&self, variable: VariableId, piece: usize) -> bool {
        (self.places[piece] as usize) < self.pieces.of(variable).start + self.counts[variable.index()] as usize
    }

    /// The only allowed piece, if there is one and it is flat.
    #[inline]
    pub(super) fn fixed(&self, variable: VariableId) -> Option<usize> {
        let only = (self.counts[variable.index()] == 1).then(|| self.order[self.pieces.of(variable).start] as usize);
        only.filter(|&piece| self.pieces.flat[piece])
    }

    /// Drops a piece that is allowed.
    #[inline]
    pub(super) fn drop_piece(&mut self, variable: VariableId, piece: usize) {
        self.counts[variable.index()] -= 1;
        let last = self.pieces.of(variable).start + self.counts[variable.index()] as usize;
        let other = self.order[last] as usize;
        self.order.swap(self.places[piece] as usize, last);
        self.places.swap(piece, other);
        self.trail.push(variable);
    }

    pub(super) fn drop_where(&mut self, variable: VariableId, mut drops: impl FnMut(&Pieces, usize) -> bool) {
        for k in (0..self.counts[variable.index()] as usize).rev() {
            let piece = self.order[self.pieces.of(variable).start + k] as usize;
            if drops(&self.pieces, piece) {
                self.drop_piece(variable, piece);
            }
        }
    }

    /// Drops the pieces that it does not `keep`, and says whether any is left.
    pub(super) fn keep(&mut self, variable: VariableId, keeps: impl Fn(usize) -> bool) -> bool {
        self.drop_where(variable, |_, piece| !keeps(piece));
        self.counts[variable.index()] > 0
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), rows: self.rows.count() }
    }

    pub(super) fn restore(&mut self, mark: Mark) {
        self.trail.drain(mark.trail..).for_each(|variable| self.counts[variable.index()] += 1);
        self.rows.truncate(mark.rows);
    }

    /// The supremum over the allowed pieces, of which an unrefuted node has at least one.
    pub(super) fn best(&self, variable: VariableId, lines: &[Line]) -> Supremum {
        let each = self.allowed(variable).map(|piece| self.pieces.supremum(variable, piece, &lines[piece]));
        each.max().unwrap_or(Supremum::Infinite)
    }

    /// The supremum of one term over the allowed pieces, unless it is infinite.
    pub(super) fn most(&self, variable: VariableId, term: Term) -> Option<Rational> {
        if let Some(piece) = self.fixed(variable) {
            return Some(self.pieces.value(variable, piece, term));
        }
        let line = |piece| self.pieces.line(variable, piece, term);
        self.allowed(variable).map(|piece| self.pieces.supremum(variable, piece, &line(piece))).max()?.value()
    }
}
