//! The search tree: best bound first, with a plunge from each node that is taken up.
//!
//! A proof lists its nodes in preorder, whatever the order in which they were searched. So each fork keeps its lines
//! until both its sides are closed, and then hands them all to its parent.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::domain::{Bounds, Domain, Empty};
use super::program::ColumnId;
use super::pseudo_costs::Branch;
use crate::proof_log::ProofLog;

/// With this many nodes open, the search goes depth first, so that memory levels off.
const MOST_OPEN: usize = 100_000;
/// A plunge leaves a node whose expected objective has fallen this share of the way from the best bound to the cutoff.
const PLUNGE_DEPTH: f64 = 0.6;
/// A plunge ends after so many nodes.
const LONGEST_PLUNGE: usize = 200;

/// A node that has branched, and still has an open side.
struct Fork {
    parent: Option<Open>,
    branch: Branch,
    /// How its domain differs from its parent's.
    changes: Vec<(ColumnId, Bounds)>,
    /// Its own lines, and those of a side that is closed while the other is not.
    log: ProofLog,
    closed: Option<ProofLog>,
}

/// One side of a fork, which waits to be searched.
#[derive(Clone, Copy)]
pub(super) struct Open {
    fork: usize,
    pub is_upper: bool,
    /// The objective does not exceed this there.
    pub bound: f64,
    expected: f64,
    depth: usize,
    /// How often on the way to it a column without an end was raised.
    pub raises: usize,
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_depth = || (self.depth, self.fork, self.is_upper).cmp(&(other.depth, other.fork, other.is_upper));
        self.bound.total_cmp(&other.bound).then_with(by_depth)
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}

pub(super) struct Tree {
    forks: Vec<Fork>,
    /// The places in `forks` that are free again.
    free: Vec<usize>,
    waiting: BinaryHeap<Open>,
    /// The nodes of the present plunge, the next last, and how many it has taken.
    plunge: Vec<Open>,
    plunged: usize,
    /// The forks whose changes the domain has, from the root down, each with the domain's mark before them.
    path: Vec<(usize, usize)>,
    /// The mark after the last of them.
    mark: usize,
    /// The whole proof, once the root is closed.
    proof: Option<ProofLog>,
}

impl Tree {
    /// `domain` is that of the root.
    pub fn new(domain: &Domain) -> Self {
        Self {
            forks: Vec::new(),
            free: Vec::new(),
            waiting: BinaryHeap::new(),
            plunge: Vec::new(),
            plunged: 0,
            path: Vec::new(),
            mark: domain.mark(),
            proof: None,
        }
    }

    pub fn branch_of(&self, node: Open) -> Branch {
        self.forks[node.fork].branch
    }

    /// What the objective does not exceed in any open node.
    pub fn bound(&self) -> f64 {
        self.plunge.iter().chain(self.waiting.peek()).map(|node| node.bound).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Whether the next node will not come from the present plunge.
    pub fn is_between_plunges(&self) -> bool {
        self.plunge.is_empty()
    }

    /// The next node to search. Those whose bound is below `cutoff` come at once, since they need no work.
    pub fn next(&mut self, cutoff: f64) -> Option<Open> {
        let best = self.waiting.peek().map_or(f64::NEG_INFINITY, |node| node.bound);
        let worth_plunging = best - PLUNGE_DEPTH * (best - cutoff);
        while let Some(node) = self.plunge.pop() {
            let has_fallen = node.expected < worth_plunging && node.expected >= cutoff;
            let goes_on = !has_fallen && self.plunged < LONGEST_PLUNGE || self.waiting.len() >= MOST_OPEN;
            if goes_on || node.bound < cutoff {
                self.plunged += 1;
                return Some(node);
            }
            self.waiting.push(node);
        }
        self.plunged = 0;
        self.waiting.pop()
    }

    /// Puts back a node that could not be finished.
    pub fn put_back(&mut self, node: Open) {
        self.waiting.push(node);
    }

    /// Gives `domain` the bounds of the fork above `node`.
    pub fn move_to(&mut self, node: Open, domain: &mut Domain) -> Result<(), Empty> {
        let mut missing = Vec::new();
        let mut next = Some(node);
        while let Some(node) = next.filter(|node| self.path.get(node.depth - 1).is_none_or(|on| on.0 != node.fork)) {
            missing.push(node.fork);
            next = self.forks[node.fork].parent;
        }
        self.leave(next.map_or(0, |node| node.depth), domain);
        for fork in missing.into_iter().rev() {
            domain.replay(&self.forks[fork].changes)?;
            self.path.push((fork, std::mem::replace(&mut self.mark, domain.mark())));
        }
        Ok(())
    }

    /// Keeps only the changes of the first `depth` forks of the path.
    fn leave(&mut self, depth: usize, domain: &mut Domain) {
        self.mark = self.path.get(depth).map_or(self.mark, |&(_, mark)| mark);
        self.path.truncate(depth);
        domain.undo(self.mark);
    }

    /// Lets `change` have the root's domain, and keeps what it does to it.
    pub fn at_root<R>(&mut self, domain: &mut Domain, change: impl FnOnce(&mut Domain) -> R) -> R {
        self.leave(0, domain);
        let result = change(domain);
        self.mark = domain.mark();
        result
    }

    /// Makes a fork of `node`, or of the root, which has these lines and this `domain`.
    pub fn fork(&mut self, node: Option<Open>, branch: Branch, is_endless: bool, log: ProofLog, domain: &Domain) {
        let fork = Fork { parent: node, branch, changes: domain.changes(self.mark).collect(), log, closed: None };
        let place = self.free.pop().unwrap_or(self.forks.len());
        if place == self.forks.len() {
            self.forks.push(fork);
        } else {
            self.forks[place] = fork;
        }
        self.path.push((place, std::mem::replace(&mut self.mark, domain.mark())));

        let (depth, raises) = node.map_or((0, 0), |node| (node.depth, node.raises));
        let side = |is_upper: bool| Open {
            fork: place,
            is_upper,
            bound: node.map_or(branch.bound, |node| node.bound.min(branch.bound)),
            expected: branch.expected[usize::from(is_upper)],
            depth: depth + 1,
            raises: raises + usize::from(is_upper && is_endless),
        };
        // The lower side of a column without an end is finite, so it goes first.
        let is_upper_first = !is_endless && branch.expected[1] >= branch.expected[0];
        self.plunge.extend([side(!is_upper_first), side(is_upper_first)]);
    }

    /// Closes `node`, or the root, with these lines, and each fork above it that has no other side open.
    pub fn close(&mut self, mut node: Option<Open>, mut log: ProofLog) {
        while let Some(Open { fork: place, is_upper, .. }) = node {
            let fork = &mut self.forks[place];
            let Some(other) = fork.closed.take() else {
                fork.closed = Some(log);
                return;
            };
            let mut whole = fork.log.take();
            let sides = if is_upper { [&log, &other] } else { [&other, &log] };
            sides.into_iter().for_each(|side| whole.append(side));
            fork.changes = Vec::new();
            self.free.push(place);
            (node, log) = (fork.parent, whole);
        }
        self.proof = Some(log);
    }

    /// The proof that nothing meets the cutoff and lies above the [`bound`](Self::bound). `ended` ends a node that the
    /// weights above it have refuted.
    pub fn into_proof(mut self, ended: &ProofLog) -> Option<ProofLog> {
        let open: Vec<_> = self.plunge.drain(..).chain(self.waiting.drain()).collect();
        open.into_iter().for_each(|node| self.close(Some(node), ended.clone()));
        self.proof
    }
}
