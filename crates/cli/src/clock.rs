//! The time since the process began, from which time limits and progress count.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

pub fn start() {
    LazyLock::force(&START);
}

pub fn elapsed() -> Duration {
    START.elapsed()
}
