//! What all parts of one solve share: the options, the threads, the proof's spool and the counters.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use concessions_model::{Options, Stop};
use rayon::prelude::*;

use crate::tape::{Spool, Tape};

/// Effort, counted from the operations done rather than read from a clock, so that every decision that
/// depends on it is the same on every run. A unit is roughly a nanosecond.
pub(crate) type Work = u64;

/// Which techniques may be used. Tests switch them off, and shrink thresholds to reach rare paths.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Techniques {
    pub dominance: bool,
    pub probing: bool,
    pub giants: bool,
    pub groups: bool,
    pub knapsack: bool,
    pub logic: bool,
    pub cliques: bool,
    pub cuts: bool,
    pub falling_target: bool,
    pub improvement: bool,
    /// Whether a problem may get a dense tableau.
    pub tableau: bool,
    /// Treat tiny problems as if they were large: share them among threads, spool their proofs, and so on.
    pub eager: bool,
}

impl Techniques {
    pub const ALL: Self = Self {
        dominance: true,
        probing: true,
        giants: true,
        groups: true,
        knapsack: true,
        logic: true,
        cliques: true,
        cuts: true,
        falling_target: true,
        improvement: true,
        tableau: true,
        eager: false,
    };

    /// `usual`, or next to nothing when eager.
    pub fn threshold<T: From<u8>>(&self, usual: T) -> T {
        if self.eager { 1.into() } else { usual }
    }
}

pub(crate) struct Run<'a> {
    pub options: &'a Options,
    pub techniques: Techniques,
    spool: Option<Arc<Spool>>,
    /// Made at first use, because most settings are solved sooner than threads start.
    pool: Arc<OnceLock<Option<rayon::ThreadPool>>>,
    nodes: Arc<AtomicU64>,
}

impl<'a> Run<'a> {
    pub fn new(options: &'a Options, mut techniques: Techniques, proving: bool) -> Self {
        if proving {
            techniques = Techniques { knapsack: false, logic: false, cliques: false, cuts: false, ..techniques };
        }
        let spool = proving.then(|| Arc::new(Spool::new(techniques.threshold(1 << 18))));
        Self { options, techniques, spool, pool: Arc::default(), nodes: Arc::default() }
    }

    /// The run for small searches that prove nothing, each on one thread.
    pub fn for_neighbourhoods(&self) -> Self {
        let techniques = Techniques {
            improvement: false,
            groups: false,
            logic: false,
            cuts: false,
            tableau: true,
            falling_target: false,
            ..self.techniques
        };
        let pool = Arc::new(OnceLock::from(None));
        Self { options: self.options, techniques, spool: None, pool, nodes: Arc::clone(&self.nodes) }
    }

    /// An empty piece of proof, which ignores what is written to it if no proof is wanted.
    pub fn tape(&self) -> Tape {
        Tape::new(self.spool.clone())
    }

    pub fn meter(&self) -> Meter<'a> {
        let interval = self.techniques.threshold(50_000);
        Meter { stop: &self.options.stop, work: 0, next_poll: interval, interval, limit: Work::MAX, stopped: false }
    }

    pub fn count_nodes(&self, nodes: u64) {
        self.nodes.fetch_add(nodes, Relaxed);
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    pub fn counts(&self) -> Vec<(&'static str, u64)> {
        vec![("nodes", self.nodes())]
    }

    /// `None` if there is to be one thread, or if no more could be started.
    fn pool(&self) -> Option<&rayon::ThreadPool> {
        const MOST_THREADS: usize = 256;
        let start = || match self.options.threads.map_or(0, |threads| threads.get().min(MOST_THREADS)) {
            1 => None,
            threads => rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok(),
        };
        self.pool.get_or_init(start).as_ref()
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

impl Meter<'_> {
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
