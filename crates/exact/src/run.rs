//! What all parts of one solve share: the options, the threads, the proof's spool and the counters.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use concessions_base::threads;
use concessions_model::{Options, Outcome, Stop, VariableId};
use rayon::prelude::*;

use crate::problem::Problem;
use crate::proof_log::{ProofLog, Spool};
use crate::query::{Query, Solved, Work};
use crate::technique::Technique::{self, *};
use crate::technique::Techniques;

/// What does not pay in a small search for a better solution.
const TOO_SLOW_FOR_NEIGHBOURHOODS: &[Technique] = &[
    Heuristics,
    Packing,
    Groups,
    Components,
    Payments,
    Copies,
    Symmetry,
    Divisors,
    Logic,
    Cliques,
    Cuts,
    BranchAndCut,
    FallingTarget,
];

/// How many bytes of proof a log keeps in memory.
const LOG_TAIL: usize = 1 << 18;
/// The work between two polls of the stop condition.
const POLL_INTERVAL: Work = 50_000;

/// How to search. Only tests and jobs change it.
#[derive(Clone, Debug)]
pub(crate) struct Config {
    pub techniques: Techniques,
    /// Treat tiny problems as if they were large: share them among threads, spool their proofs, and so on.
    pub eager: bool,
    /// A deal that no step may rule out while it meets that step's target. See [`crate::known`].
    pub known: Option<Outcome>,
    /// After this much work, a tree's target falls straight to the best deal so far.
    pub descent: Work,
    /// Spend nearly all the work on heuristics, since others see to the proof.
    pub scouting: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self { techniques: Techniques::ALL, eager: false, known: None, descent: Work::MAX, scouting: false }
    }
}

/// Solves a problem over the allowed levels. Techniques reach the strategy through this, so they need not know it.
pub(crate) type Solver = fn(&Problem, Vec<bool>, &Query, &Run) -> Solved;

#[derive(Default)]
struct Counts {
    nodes: AtomicU64,
    techniques: [AtomicU64; Technique::ALL.len()],
}

#[derive(Clone)]
pub(crate) struct Run<'a> {
    pub options: &'a Options,
    pub config: &'a Config,
    techniques: Techniques,
    threads: Option<NonZeroUsize>,
    solver: Solver,
    spool: Option<Arc<Spool>>,
    /// Made at first use, because most settings are solved sooner than threads start.
    pool: Arc<OnceLock<Option<rayon::ThreadPool>>>,
    counts: Arc<Counts>,
    /// A whole variable with no `max` whose search has no end. It stops the run.
    endless: Arc<OnceLock<VariableId>>,
}

impl<'a> Run<'a> {
    pub fn new(options: &'a Options, config: &'a Config, solver: Solver) -> Self {
        let (techniques, threads) = (config.techniques, options.threads);
        let (pool, counts, endless) = Default::default();
        Self { options, config, techniques, threads, solver, spool: None, pool, counts, endless }
    }

    /// The run that writes a proof.
    pub fn proving(&self) -> Self {
        let spool = Some(Arc::new(Spool::new(self.threshold(LOG_TAIL))));
        Self { spool, ..self.clone() }
    }

    /// The run for small searches that prove nothing, each on one thread.
    pub fn for_neighbourhoods(&self) -> Self {
        let techniques = self.techniques.without(TOO_SLOW_FOR_NEIGHBOURHOODS).with(&[Tableau]);
        Self { techniques, spool: None, pool: Arc::new(OnceLock::from(None)), endless: Arc::default(), ..self.clone() }
    }

    /// The same threads and counters, for another question.
    pub fn with_options<'b>(&self, options: &'b Options) -> Run<'b>
    where
        'a: 'b,
    {
        Run { options, ..self.clone() }
    }

    pub fn with(&self, techniques: &[Technique]) -> Self {
        Self { techniques: self.techniques.with(techniques), ..self.clone() }
    }

    pub fn without(&self, techniques: &[Technique]) -> Self {
        Self { techniques: self.techniques.without(techniques), ..self.clone() }
    }

    pub fn is_proving(&self) -> bool {
        self.spool.is_some()
    }

    pub fn uses(&self, technique: Technique) -> bool {
        self.techniques.has(technique)
    }

    /// `usual`, or next to nothing when eager.
    pub fn threshold<T: From<u8>>(&self, usual: T) -> T {
        if self.config.eager { 1.into() } else { usual }
    }

    /// Answers `query` on the whole of `problem`.
    pub fn solve(&self, problem: &Problem, query: &Query) -> Solved {
        self.solve_within(problem, problem.all_levels(), query)
    }

    /// Answers `query` over the allowed levels, of which each variable must have one.
    pub fn solve_within(&self, problem: &Problem, allowed: Vec<bool>, query: &Query) -> Solved {
        (self.solver)(problem, allowed, query, self)
    }

    /// An empty piece of proof, which ignores what is written to it if no proof is wanted.
    pub fn log(&self) -> ProofLog {
        ProofLog::new(self.spool.clone())
    }

    pub fn is_stopped(&self) -> bool {
        self.given_up_on().is_some() || self.options.stop.is_due()
    }

    /// Stops the run for want of a `max` on `variable`.
    pub fn give_up_on(&self, variable: VariableId) {
        self.endless.get_or_init(|| variable);
    }

    pub fn given_up_on(&self) -> Option<VariableId> {
        self.endless.get().copied()
    }

    pub fn meter(&self) -> Meter<'a> {
        Meter::new(&self.options.stop, self.threshold(POLL_INTERVAL))
    }

    pub fn count(&self, technique: Technique, count: usize) {
        self.counts.techniques[technique as usize].fetch_add(count as u64, Relaxed);
    }

    pub fn count_of(&self, technique: Technique) -> u64 {
        self.counts.techniques[technique as usize].load(Relaxed)
    }

    pub fn count_nodes(&self, nodes: u64) {
        self.counts.nodes.fetch_add(nodes, Relaxed);
    }

    pub fn nodes(&self) -> u64 {
        self.counts.nodes.load(Relaxed)
    }

    /// The nodes, and the count of each technique that did anything.
    pub fn counts(&self) -> Vec<(&'static str, u64)> {
        let counts = Technique::ALL.iter().map(|&t| (t.name(), self.count_of(t)));
        std::iter::once(("nodes", self.nodes())).chain(counts.filter(|(_, count)| *count > 0)).collect()
    }

    /// `None` if there is to be one thread, or if no more could be started.
    fn pool(&self) -> Option<&rayon::ThreadPool> {
        self.pool.get_or_init(|| threads::pool(self.threads)).as_ref()
    }

    /// Runs `job` on one of the threads, so that the others stay awake between its calls of `each`.
    pub fn among_threads<R: Send>(&self, job: impl FnOnce() -> R + Send) -> R {
        match self.pool() {
            Some(pool) => pool.install(job),
            None => job(),
        }
    }

    /// Does `job` for every item, in parallel.
    pub fn each<T: Send>(&self, items: &mut [T], job: impl Fn(&mut T) + Sync) {
        match (items.len() > 1).then(|| self.pool()).flatten() {
            Some(pool) => pool.install(|| items.par_iter_mut().with_max_len(1).for_each(&job)),
            None => items.iter_mut().for_each(job),
        }
    }
}

/// Counts one thread's work, and polls the stop condition now and then.
pub(crate) struct Meter<'a> {
    stop: &'a Stop,
    pub work: Work,
    next_poll: Work,
    interval: Work,
    /// Stop also at this much work.
    pub limit: Work,
    pub stopped: bool,
}

impl<'a> Meter<'a> {
    pub fn new(stop: &'a Stop, interval: Work) -> Self {
        Self { stop, work: 0, next_poll: interval, interval, limit: Work::MAX, stopped: false }
    }

    /// Returns the work so far, and counts from 0 again.
    pub fn take(&mut self) -> Work {
        self.next_poll = self.next_poll.saturating_sub(self.work);
        std::mem::take(&mut self.work)
    }

    /// Counts `work`, and says whether it is time to stop.
    #[inline]
    pub fn spend(&mut self, work: usize) -> bool {
        self.work += work as Work;
        if self.work >= self.next_poll {
            self.next_poll = self.work + self.interval;
            self.stopped |= self.work >= self.limit || self.stop.is_due();
        }
        self.stopped
    }
}
