//! Beam search through covers. Those with equally many free goods compete, by their loss so far and ahead.

use std::collections::BTreeSet;

use super::cover::{Cover, ItemId, State};
use crate::run::Meter;
use crate::search::Search;
use crate::technique::Technique;

/// The loss ahead is only a bound, so it counts half as much again.
const WARINESS: [i64; 2] = [3, 2];
/// How many bytes the states of one beam may take.
const MEMORY: usize = 64 << 20;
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
    margin: i64,
    kept: Vec<Kept>,
    /// The candidates with each number of free goods.
    layers: Vec<Vec<Candidate>>,
    meter: Meter<'a>,
}

/// Offers the search the best complete covers that a beam of this `width` comes to.
pub(super) fn search(search: &mut Search, cover: &Cover, width: usize) {
    let (problem, root) = (search.problem, cover.root());
    let margin = cover.margin(problem, &search.target());
    let layers = vec![Vec::new(); root.free_count()];
    let mut beam = Beam { cover, margin, kept: Vec::new(), layers, meter: search.run.meter() };
    beam.keep(Kept { state: root, origin: None });
    while beam.layers.len() > 1 && !beam.meter.stopped {
        beam.keep_best_of_layer(width);
    }
    let mut complete = beam.layers.swap_remove(0);
    complete.sort_unstable();
    // Rows that are no goods may refuse the best.
    for (_, parent, item) in complete.into_iter().take(width) {
        let path = std::iter::successors(Some((parent, item)), |&(parent, _)| beam.kept[parent].origin);
        let point = cover.point(problem, path.map(|(_, item)| item));
        if search.try_point(point) || beam.meter.spend(3 * problem.strips.len()) {
            break;
        }
    }
    search.run.count(Technique::Packing, beam.kept.len());
    search.work += beam.meter.work;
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
        for item in cover.scarcest(state).into_iter().flat_map(|good| cover.takers(state, good)) {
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
