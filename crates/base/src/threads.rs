//! Thread pools.

use std::num::NonZeroUsize;

use rayon::{ThreadPool, ThreadPoolBuilder};

const MOST_THREADS: usize = 256;

/// A pool of this many `threads`, or of one for each core. There is none if there is to be one thread, or if no more
/// could be started: the work is then done on the caller's.
pub fn pool(threads: Option<NonZeroUsize>) -> Option<ThreadPool> {
    match threads.map_or(0, |threads| threads.get().min(MOST_THREADS)) {
        1 => None,
        threads => ThreadPoolBuilder::new().num_threads(threads).build().ok(),
    }
}
