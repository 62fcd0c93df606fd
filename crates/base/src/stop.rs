//! The condition that long computations poll.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

type Condition = dyn Fn() -> bool + Send + Sync;

/// When to give up. Solvers poll it from any of their threads. The default never stops.
#[derive(Clone, Default)]
pub struct Stop {
    deadline: Option<Instant>,
    condition: Option<Arc<Condition>>,
}

impl Stop {
    /// Also stops when `limit` has passed, counted from now.
    #[must_use]
    pub fn after(mut self, limit: Duration) -> Self {
        self.deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        self
    }

    /// Also stops when `condition` holds. It should be quick, and stay true once it is true.
    #[must_use]
    pub fn when(mut self, condition: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.condition = Some(match self.condition {
            Some(earlier) => Arc::new(move || earlier() || condition()),
            None => Arc::new(condition),
        });
        self
    }

    /// Whether it is time to stop.
    pub fn is_due(&self) -> bool {
        self.condition.as_ref().is_some_and(|holds| holds()) || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// The time left before the limit, if there is one.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|end| end.saturating_duration_since(Instant::now()))
    }
}

impl fmt::Debug for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stop").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}
