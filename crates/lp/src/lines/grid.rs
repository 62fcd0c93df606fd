//! The knots of one axis that the program has.
//!
//! Each *cell* between two of them is a column: how much of the cell is used. Its entries are what the whole cell adds to
//! each row. The curves are concave, so using cells out of order helps nobody, and the real sums at the summed value are at
//! least the program's.

use crate::form::Axis;
use crate::program::{Basis, Place};

/// An axis with more segments than this starts with a sample of its knots.
const MANY: usize = 64;
/// About how many knots a sample has.
const SAMPLE: usize = 12;

pub(super) struct Grid {
    /// They increase, and there is at least one. The knot at infinity comes only with the one before it.
    pub knots: Vec<usize>,
    /// Where each cell lies in the latest basis.
    pub places: Vec<Place>,
}

/// The knots after `from` and before `to`, or an even sample of them if they are more than `limit`.
fn sample(from: usize, to: usize, limit: usize) -> impl Iterator<Item = usize> {
    let stride = if to - from > limit { (to - from).div_ceil(SAMPLE) } else { 1 };
    (from..to).step_by(stride).skip(1)
}

impl Grid {
    /// A grid over the whole `axis`, with no cell used.
    pub fn new(axis: &Axis) -> Self {
        let end = axis.breakpoints.len() - 1;
        let mut knots = vec![0];
        knots.extend(sample(0, end, MANY));
        knots.extend(end.max(1)..=axis.last_knot);
        Self { places: vec![Place::Lower; knots.len() - 1], knots }
    }

    /// Whether it has every knot of `axis`.
    pub fn is_complete(&self, axis: &Axis) -> bool {
        self.places.len() == axis.last_knot
    }

    /// The first and the last knot of each cell.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        self.knots.windows(2).map(|ends| (ends[0], ends[1]))
    }

    /// The first cell that is not used up.
    pub fn open_cell(&self) -> usize {
        self.places.iter().take_while(|&&place| place == Place::Upper).count()
    }

    /// Whether `cell` exists and is one segment.
    pub fn is_segment(&self, cell: usize) -> bool {
        cell < self.places.len() && self.knots[cell + 1] == self.knots[cell] + 1
    }

    /// Drops the cells at the start that are used up, and those at the end that are not used.
    #[cfg(feature = "highs")]
    pub fn narrow(&mut self) {
        let first = self.open_cell();
        let end = self.places.iter().rposition(|&place| place != Place::Lower).map_or(0, |last| last + 1);
        self.knots.truncate(end + 1);
        self.places.truncate(end);
        self.knots.drain(..first);
        self.places.drain(..first);
    }

    /// Adds a segment at each end.
    #[cfg(feature = "highs")]
    pub fn widen(&mut self, axis: &Axis) {
        let first = self.knots[0];
        let last = self.knots[self.places.len()];
        self.insert(first.saturating_sub(1), first);
        self.insert(axis.last_knot.min(last + 1), first);
    }

    /// Adds the knot `peak` and its neighbours, and a sample of the cell that it lies in. Says whether it was new.
    pub fn refine(&mut self, axis: &Axis, peak: usize) -> bool {
        let Err(above) = self.knots.binary_search(&peak) else { return false };
        let from = if above == 0 { peak } else { self.knots[above - 1] };
        let to = self.knots.get(above).copied().unwrap_or(peak);
        let neighbours = peak.saturating_sub(1)..=axis.last_knot.min(peak + 1);
        sample(from, to, 2 * SAMPLE).chain(neighbours).for_each(|knot| self.insert(knot, peak));
        true
    }

    /// Keeps the basis as it was. If a basic cell is split, the part towards `peak` stays basic.
    fn insert(&mut self, knot: usize, peak: usize) {
        let Err(above) = self.knots.binary_search(&knot) else { return };
        self.knots.insert(above, knot);
        match above.checked_sub(1).map(|cell| (cell, self.places.get(cell))) {
            None => self.places.insert(0, Place::Upper),
            Some((_, None)) => self.places.push(Place::Lower),
            Some((cell, Some(Place::Basic))) if knot <= peak => self.places.insert(cell, Place::Upper),
            Some((cell, Some(Place::Basic))) => self.places.insert(cell + 1, Place::Lower),
            Some((cell, Some(&place))) => self.places.insert(cell, place),
        }
    }
}

/// The places of all cells, as those of a basis's columns.
pub(super) fn places(grids: &[Grid]) -> Vec<Place> {
    grids.iter().flat_map(|grid| &grid.places).copied().collect()
}

/// Takes the places of all cells from `basis`.
pub(super) fn take_places(grids: &mut [Grid], basis: &Basis) {
    grids.iter_mut().flat_map(|grid| &mut grid.places).zip(&basis.columns).for_each(|(ours, place)| *ours = *place);
}
