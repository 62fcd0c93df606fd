//! Depth-first search of one subtree, a slice of work at a time.

mod descent;
mod examine;

use std::collections::VecDeque;

use super::bound::Weighing;
use super::branching::{PseudoCosts, Split, Splits};
use super::core::{Core, FLOAT_UNIT};
use super::node::Node;
use super::simplex::Simplex;
use crate::known::Known;
use crate::problem::{Lattice, Solution};
use crate::proof_log::ProofLog;
use crate::query::Query;
use crate::run::{Meter, Run};
use crate::search::Search;
use crate::target::Target;

/// The least objective worth looking for, in each form that is needed.
#[derive(Clone)]
pub(super) struct Cutoff {
    /// On the problem's lattice.
    pub target: Target,
    /// On the core's, which may be coarser.
    raised: Target,
    fixed: i64,
    pub float: f64,
}

impl Cutoff {
    pub fn new(core: &Core, target: Target) -> Self {
        let raised = core.lattice.raise(target.clone());
        let fixed = core.fixed_target(&raised);
        Self { target, raised, fixed, float: fixed as f64 * FLOAT_UNIT - core.jitter * core.variable_count as f64 }
    }
}

/// What the workers of one tree share and never change.
pub(super) struct Shared<'a> {
    core: &'a Core<'a>,
    run: &'a Run<'a>,
    query: &'a Query,
    lattice: &'a Lattice,
    known: Option<&'a Known>,
}

impl<'a> Shared<'a> {
    pub fn new(core: &'a Core<'a>, search: &'a Search) -> Self {
        let known = search.known.as_ref();
        Self { core, run: search.run, query: &search.query, lattice: &search.lattice, known }
    }
}

/// A node that waits to be searched.
pub(super) struct Waiting {
    pub node: Box<Node>,
    /// The split that made it, the side that it is, and its parent's objective.
    origin: Option<(Split, bool, f64)>,
}

impl Waiting {
    pub fn root(node: Node) -> Self {
        Self { node: Box::new(node), origin: None }
    }
}

pub(super) struct Worker<'a> {
    /// The next node is at the back, and the one nearest the root at the front.
    pub waiting: VecDeque<Waiting>,
    pub cutoff: Cutoff,
    /// The best solution found in this slice.
    pub found: Option<Solution>,
    pub costs: PseudoCosts,
    pub log: ProofLog,
    pub meter: Meter<'a>,
    pub nodes: u64,
    /// How often a split is tried out before its pseudo-costs are trusted.
    trials: f32,
    #[expect(clippy::vec_box, reason = "nodes move in and out of `waiting`, and a box moves quickly")]
    spare: Vec<Box<Node>>,
    simplex: Simplex,
    weighing: Weighing,
    splits: Splits,
}

/// How many blocks a worker's spare nodes may keep from one slice to the next.
const SPARE_ROOM: usize = 1 << 14;

impl<'a> Worker<'a> {
    pub fn new(core: &Core, cutoff: Cutoff, trials: f32, run: &Run<'a>) -> Self {
        Self {
            waiting: VecDeque::new(),
            cutoff,
            found: None,
            costs: PseudoCosts::default(),
            log: run.log(),
            meter: run.meter(),
            nodes: 0,
            trials,
            spare: Vec::new(),
            simplex: Simplex::new(core),
            weighing: Weighing::new(core),
            splits: Splits::new(),
        }
    }

    /// Frees unused room, and packs the nodes that will wait longest until the rest fit in `memory` blocks.
    ///
    /// A recycled node keeps the room of the largest tableau that it ever held, and a worker keeps as many nodes as
    /// its deepest dive took, so without this memory creeps up.
    pub fn trim(&mut self, core: &Core, memory: usize) {
        let (mut spare, mut held) = (0, 0);
        self.spare.retain(|node| {
            spare += node.tableau.capacity() + node.keys.len() / 8 + 16;
            spare <= SPARE_ROOM
        });
        for (turn, Waiting { node, .. }) in self.waiting.iter_mut().rev().enumerate() {
            if node.tableau.capacity() > 2 * node.tableau.len() + SPARE_ROOM / 32 {
                node.tableau = node.tableau.clone();
            }
            held += node.tableau.capacity();
            if held > memory && turn >= 2 && !node.is_packed() {
                node.pack(core);
            }
        }
    }

    pub fn recycle(&mut self, node: Box<Node>) {
        self.spare.push(node);
    }
}
