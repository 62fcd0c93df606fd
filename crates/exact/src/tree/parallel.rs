//! One search tree, shared among threads so that the result does not depend on how many there are.
//!
//! The tree is divided among workers, whose number depends only on the work done so far. In each epoch every
//! worker searches for a fixed amount of counted work, seeing nothing of the others. Between epochs, in a fixed
//! order, they pool their solutions and pseudo-costs, and new workers take over the nodes nearest the root.

use super::branching::PseudoCosts;
use super::core::Core;
use super::node::Node;
use super::worker::{Cutoff, Shared, Waiting, Worker};
use crate::proof_log::ProofLog;
use crate::query::Work;
use crate::search::Search;
use crate::target::Target;

/// A tree is searched by one worker until it has taken this much work.
const SOLO: Work = 150_000;
/// How often a split is tried out before its pseudo-costs are trusted.
const TRIALS: f32 = 2.0;
const FEWEST_WORKERS: usize = 8;
const MOST_WORKERS: usize = 64;
const LONGEST_SLICE: Work = 1_000_000;
/// How many blocks of tableau all workers together may keep for waiting nodes.
const MEMORY: usize = 1 << 21;

pub(super) struct Tree<'a> {
    core: &'a Core<'a>,
    /// In the order of the proof, each with the finished lines that follow its own.
    workers: Vec<(Worker<'a>, ProofLog)>,
    idle: Vec<Worker<'a>>,
    /// The finished lines before the first worker's.
    log: ProofLog,
    cutoff: Cutoff,
    pub costs: PseudoCosts,
    pub work: Work,
}

impl<'a> Tree<'a> {
    /// A search of `core` for solutions that reach `target`. `log` holds the steps that led to the core.
    pub fn new(core: &'a Core<'a>, target: Target, costs: PseudoCosts, mut log: ProofLog, search: &Search<'a>) -> Self {
        log.round();
        let cutoff = Cutoff::new(core, target);
        let mut worker = Worker::new(core, cutoff.clone(), TRIALS, search.run);
        worker.waiting.push_back(Waiting::root(Node::root(core)));
        Self { core, workers: vec![(worker, search.run.log())], idle: Vec::new(), log, cutoff, costs, work: 0 }
    }

    /// Once the whole tree has been searched: the target that no solution meets, and the proof.
    pub fn conclusion(&mut self) -> Option<(Target, ProofLog)> {
        self.workers.is_empty().then(|| (self.cutoff.target.clone(), self.log.take()))
    }

    /// Searches until the tree is done, the search is over or about `budget` more has been spent.
    pub fn advance<'s: 'a>(&mut self, search: &mut Search<'s>, budget: Work) {
        let (run, end) = (search.run, self.work.saturating_add(budget));
        let solo = run.threshold(SOLO);
        if self.work < solo {
            self.epoch(search, 1, solo);
        }
        let goes_on = |tree: &Self, search: &Search| !tree.workers.is_empty() && tree.work < end && !search.is_over();
        if goes_on(self, search) {
            run.among_threads(|| {
                while goes_on(self, search) {
                    let by_work = (self.work / (16 * LONGEST_SLICE)) as usize;
                    let by_memory = MEMORY / (self.core.entries.len() * 2);
                    let workers = by_work.clamp(FEWEST_WORKERS, MOST_WORKERS).min(by_memory.max(2));
                    let slice = (self.work / 128).clamp(solo / 4 + 1, run.threshold(LONGEST_SLICE));
                    self.epoch(search, workers, slice);
                }
            });
        }
    }

    fn epoch<'s: 'a>(&mut self, search: &mut Search<'s>, workers: usize, slice: Work) {
        if search.target() > self.cutoff.target {
            self.cutoff = Cutoff::new(self.core, search.target());
        }
        self.fill_workers(search, workers);
        let memory = search.run.threshold(MEMORY / workers);
        let shared = Shared::new(self.core, search);
        search.run.each(&mut self.workers, |(worker, _)| {
            worker.cutoff = self.cutoff.clone();
            worker.costs.clone_from(&self.costs);
            worker.advance(&shared, slice);
            worker.trim(self.core, memory);
        });

        self.costs.merge(self.workers.iter().map(|(worker, _)| &worker.costs));
        for (mut worker, after) in std::mem::take(&mut self.workers) {
            let work = worker.meter.take();
            (self.work, search.work) = (self.work + work, search.work + work);
            search.run.count_nodes(std::mem::take(&mut worker.nodes));
            worker.found.take().map(|solution| search.offer(solution));
            if worker.cutoff.target > self.cutoff.target {
                self.cutoff = worker.cutoff.clone();
            }
            if worker.waiting.is_empty() {
                let before = self.workers.last_mut().map_or(&mut self.log, |(_, after)| after);
                before.append(&worker.log.take());
                before.append(&after);
                self.idle.push(worker);
            } else {
                self.workers.push((worker, after));
            }
        }
    }

    /// Starts workers on the waiting nodes with the most columns, which are likely the largest subtrees.
    fn fill_workers(&mut self, search: &Search<'a>, wanted: usize) {
        while self.workers.len() < wanted {
            let offers = self.workers.iter().enumerate().filter(|(_, (worker, _))| worker.waiting.len() > 1);
            let offers = offers.map(|(index, (worker, _))| (worker.waiting[0].node.columns.len(), index));
            let Some((_, donor)) = offers.max() else { break };
            let mut worker =
                self.idle.pop().unwrap_or_else(|| Worker::new(self.core, self.cutoff.clone(), TRIALS, search.run));
            let (donor_worker, after) = &mut self.workers[donor];
            worker.waiting.extend(donor_worker.waiting.pop_front());
            let after = after.take();
            self.workers.insert(donor + 1, (worker, after));
        }
    }
}
