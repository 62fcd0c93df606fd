//! What every solver takes besides the setting and the goal: limits, cancellation and progress.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;

use crate::{Deal, Objective, Outcome, Rational, Setting, Stop};

type Listener = dyn Fn(&Progress) + Send + Sync;

/// How far a running search has come.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The objective's value at the best deal so far.
    pub best: Option<Rational>,
    /// A proven upper bound on the objective.
    pub bound: Option<Rational>,
    /// The nodes, rounds or refinements so far.
    pub steps: u64,
}

impl Progress {
    /// A report with these figures.
    pub fn new(best: Option<Rational>, bound: Option<Rational>, steps: u64) -> Self {
        Self { best, bound, steps }
    }
}

/// Options for any solver. The default asks for the proven best welfare, on all cores, with no limit.
///
/// ```
/// use concessions_model::{Options, Rational, Stop};
/// use std::time::Duration;
///
/// let options = Options::default()
///     .with_gap(Rational::new(1, 100))
///     .with_stop(Stop::default().after(Duration::from_secs(10)))
///     .with_progress(|progress| eprintln!("{:?}", progress.best));
/// assert!(!options.stop.is_due());
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// What is maximised, and what a target is compared with.
    pub objective: Objective,
    /// A search may end once `bound - value <= gap * |value|`. A negative gap counts as 0. Without one, step
    /// and piecewise linear settings are solved exactly, and those with curves that bend to 1e-9.
    pub gap: Option<Rational>,
    /// How many threads to use. The answer does not depend on it.
    pub threads: Option<NonZeroUsize>,
    /// When to give up and return the best so far.
    pub stop: Stop,
    /// A deal to start from. The goal `welfare` then returns none that is worse, however early it is stopped. An
    /// outcome that is not a deal of the setting is passed over.
    pub start: Option<Outcome>,
    progress: Option<Arc<Listener>>,
}

impl Options {
    /// Sets [`objective`](Self::objective).
    #[must_use]
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Sets [`gap`](Self::gap).
    #[must_use]
    pub fn with_gap(self, gap: Rational) -> Self {
        Self { gap: Some(gap), ..self }
    }

    /// Sets [`threads`](Self::threads). 0 means one for each core.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: NonZeroUsize::new(threads), ..self }
    }

    /// Sets [`stop`](Self::stop).
    #[must_use]
    pub fn with_stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// Sets [`start`](Self::start).
    #[must_use]
    pub fn with_start(self, start: Outcome) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Has `listener` called from time to time during a long search, possibly from another thread.
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(listener)), ..self }
    }

    /// For solvers: [`start`](Self::start), if it is a deal of `setting`.
    pub fn starting_deal(&self, setting: &Setting) -> Option<Deal> {
        Deal::new(setting, self.start.clone()?).ok()
    }

    /// For solvers: passes a report to the listener. `progress` is called only if there is one.
    pub fn report(&self, progress: impl FnOnce() -> Progress) {
        if let Some(listener) = &self.progress {
            listener(&progress());
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("objective", &self.objective)
            .field("gap", &self.gap)
            .field("threads", &self.threads)
            .field("stop", &self.stop)
            .finish_non_exhaustive()
    }
}
