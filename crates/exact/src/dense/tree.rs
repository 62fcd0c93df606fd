//! One search tree, shared among threads so that the result does not depend on how many there are.
//!
//! The tree is divided among lanes, whose number depends only on the work done so far. In each epoch every
//! lane searches for a fixed amount of counted work, seeing nothing of the others. Between epochs, in a fixed
//! order, they pool their solutions and pseudo-costs, and new lanes take over the nodes nearest the root.

use concessions_model::Rational;

use super::branching::PseudoCosts;
use super::core::Core;
use super::lane::{Lane, Shared, Target, Waiting};
use super::node::Node;
use crate::run::Work;
use crate::search::Search;
use crate::tape::Tape;

/// A tree is searched by one lane until it has taken this much work.
const SOLO: Work = 150_000;
/// How often a cut is tried out before its pseudo-costs are trusted.
const TRIALS: f32 = 2.0;
const FEWEST_LANES: usize = 8;
const MOST_LANES: usize = 64;
const LONGEST_SLICE: Work = 1_000_000;
/// How many blocks of tableau all lanes together may keep for waiting nodes.
const MEMORY: usize = 1 << 21;

pub(super) struct Tree<'a> {
    core: &'a Core<'a>,
    /// In the order of the proof, each with the finished lines that follow its own.
    lanes: Vec<(Lane<'a>, Tape)>,
    idle: Vec<Lane<'a>>,
    /// The finished lines before the first lane's.
    tape: Tape,
    target: Target,
    pub costs: PseudoCosts,
    pub work: Work,
}

impl<'a> Tree<'a> {
    /// A search of `core` for solutions that reach `target`. `tape` holds the steps that led to the core.
    pub fn new(core: &'a Core<'a>, target: Rational, costs: PseudoCosts, mut tape: Tape, search: &Search<'a>) -> Self {
        tape.round();
        let target = Target::new(core, target);
        let mut lane = Lane::new(core, target.clone(), TRIALS, search.run);
        lane.waiting.push_back(Waiting::root(Node::root(core)));
        Self { core, lanes: vec![(lane, search.run.tape())], idle: Vec::new(), tape, target, costs, work: 0 }
    }

    /// Once the whole tree has been searched: the value that no solution reaches, and the proof.
    pub fn conclusion(&mut self) -> Option<(Rational, Tape)> {
        self.lanes.is_empty().then(|| (self.target.value.clone(), self.tape.take()))
    }

    /// Searches until the tree is done, the search is over or about `budget` more has been spent.
    pub fn advance<'s: 'a>(&mut self, search: &mut Search<'s>, budget: Work) {
        let (run, end) = (search.run, self.work.saturating_add(budget));
        let solo = run.techniques.threshold(SOLO);
        if self.work < solo {
            self.epoch(search, 1, solo);
        }
        let goes_on = |tree: &Self, search: &Search| !tree.lanes.is_empty() && tree.work < end && !search.is_over();
        if goes_on(self, search) {
            run.among_threads(|| {
                while goes_on(self, search) {
                    let by_work = (self.work / (16 * LONGEST_SLICE)) as usize;
                    let by_memory = MEMORY / (self.core.entries.len() * 2);
                    let lanes = by_work.clamp(FEWEST_LANES, MOST_LANES).min(by_memory.max(2));
                    let slice = (self.work / 128).clamp(solo / 4 + 1, run.techniques.threshold(LONGEST_SLICE));
                    self.epoch(search, lanes, slice);
                }
            });
        }
    }

    fn epoch<'s: 'a>(&mut self, search: &mut Search<'s>, lanes: usize, slice: Work) {
        if search.target() > self.target.value {
            self.target = Target::new(self.core, search.target());
        }
        self.fill_lanes(search, lanes);
        let memory = search.run.techniques.threshold(MEMORY / lanes);
        let shared = Shared { core: self.core, quest: &search.quest, lattice: &search.lattice };
        search.run.each(&mut self.lanes, |(lane, _)| {
            lane.target = self.target.clone();
            lane.costs.clone_from(&self.costs);
            lane.advance(&shared, slice);
            lane.trim(self.core, memory);
        });

        self.costs.merge(self.lanes.iter().map(|(lane, _)| &lane.costs));
        for (mut lane, after) in std::mem::take(&mut self.lanes) {
            let work = lane.meter.take();
            (self.work, search.work) = (self.work + work, search.work + work);
            search.run.count_nodes(std::mem::take(&mut lane.nodes));
            lane.found.take().map(|solution| search.offer(solution));
            if lane.target.value > self.target.value {
                self.target = lane.target.clone();
            }
            if lane.waiting.is_empty() {
                let before = self.lanes.last_mut().map_or(&mut self.tape, |(_, after)| after);
                before.append(&lane.tape.take());
                before.append(&after);
                self.idle.push(lane);
            } else {
                self.lanes.push((lane, after));
            }
        }
    }

    /// Starts lanes on the waiting nodes with the most columns, which are likely the largest subtrees.
    fn fill_lanes(&mut self, search: &Search<'a>, wanted: usize) {
        while self.lanes.len() < wanted {
            let offers = self.lanes.iter().enumerate().filter(|(_, (lane, _))| lane.waiting.len() > 1);
            let offers = offers.map(|(index, (lane, _))| (lane.waiting[0].node.columns.len(), index));
            let Some((_, donor)) = offers.max() else { break };
            let mut lane =
                self.idle.pop().unwrap_or_else(|| Lane::new(self.core, self.target.clone(), TRIALS, search.run));
            let (donor_lane, after) = &mut self.lanes[donor];
            lane.waiting.extend(donor_lane.waiting.pop_front());
            let after = after.take();
            self.lanes.insert(donor + 1, (lane, after));
        }
    }
}
