//! Beam search through covers. Those with equally many free goods compete, by their loss so far and ahead.

use std::collections::BTreeSet;

use super::cover::{Cover, ItemId, Items, State};
use crate::problem::{Point, Problem};
use crate::query::Work;
use crate::run::{Meter, Run};

/// The loss ahead is only a bound, so it counts half as much again.
const WARINESS: [i64; 2] = [3, 2];
/// How many bytes the states of one beam may take.
const MEMORY: usize = 32 << 20;
/// Rows that are no goods may refuse the best cover, so a beam returns this many.
const RETURNED: usize = 8;
/// The work of keeping a state, apart from looking at its goods.
const KEEPING: usize = 500;

/// A state that was kept, with its parent's place and the item that led from there.
struct Kept {
    state: State,
    origin: Option<(usize, ItemId)>,
}

pub(super) fn widest(cover: &Cover) -> usize {
    MEMORY / (cover.state_size() * cover.root().free_count().max(1))
}

/// A state that may be kept: its rank, which is better if lower, its parent's place and its item.
type Candidate = (i64, usize, ItemId);

struct Beam<'a> {
    cover: &'a Cover,
    counted: &'a Items,
    margin: i64,
    kept: Vec<Kept>,
    /// The candidates with each number of free goods.
    layers: Vec<Vec<Candidate>>,
    meter: Meter<'a>,
}

/// What a beam came to.
#[derive(Default)]
pub(super) struct Found {
    /// Its best complete covers.
    pub points: Vec<Point>,
    pub nodes: usize,
    pub work: Work,
}

/// A beam of this `width` through the covers that lose no more than `margin`. It takes next the good that has the
/// fewest takers among `counted`.
pub(super) fn search(problem: &Problem, cover: &Cover, counted: &Items, width: usize, margin: i64, run: &Run) -> Found {
    let root = cover.root();
    let layers = vec![Vec::new(); root.free_count()];
    let mut beam = Beam { cover, counted, margin, kept: Vec::new(), layers, meter: run.meter() };
    beam.keep(Kept { state: root, origin: None });
    while beam.layers.len() > 1 && !beam.meter.stopped {
        beam.keep_best_of_layer(width);
    }
    let mut complete = beam.layers.swap_remove(0);
    complete.sort_unstable();
    let point = |(_, parent, item): Candidate| {
        let path = std::iter::successors(Some((parent, item)), |&(parent, _)| beam.kept[parent].origin);
        cover.point(problem, path.map(|(_, item)| item))
    };
    let points = complete.into_iter().take(RETURNED).map(point).collect();
    Found { points, nodes: beam.kept.len(), work: beam.meter.work }
}

impl Beam<'_> {
    fn keep_best_of_layer(&mut self, width: usize) {
        let mut layer = self.layers.pop().unwrap_or_default();
        layer.sort_unstable();
        let mut seen = BTreeSet::new();
        for (_, parent, item) in layer {
            if seen.len() == width || self.meter.stopped {
                break;
            }
            let mut state = State::default();
            self.cover.take(&self.kept[parent].state, item, self.margin, &mut state);
            // Of two states with the same goods free, the first has lost less.
            if seen.insert(state.free.clone()) {
                self.keep(Kept { state, origin: Some((parent, item)) });
            }
        }
    }

    /// Keeps a state, and makes candidates of its children.
    fn keep(&mut self, kept: Kept) {
        let (cover, state) = (self.cover, &kept.state);
        let mut child = State::default();
        self.meter.spend(2 * cover.work(state) + KEEPING);
        for item in cover.scarcest(state, self.counted).into_iter().flat_map(|good| cover.takers(state, good)) {
            if cover.take(state, item, self.margin, &mut child) {
                self.meter.spend(cover.work(&child));
                let Some(ahead) = cover.loss_ahead(&child, self.margin) else { continue };
                let rank = child.loss + ahead / WARINESS[1] * WARINESS[0];
                self.layers[child.free_count()].push((rank, self.kept.len(), item));
            }
        }
        self.kept.push(kept);
    }
}
