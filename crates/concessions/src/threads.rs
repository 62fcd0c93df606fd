//! Independent jobs, shared among threads.

use std::num::NonZeroUsize;

use concessions_base::threads::pool;
use concessions_model::Options;
use rayon::prelude::*;

/// The result of `job` for each of `items`, in order. Each job gets options for a solve of its own, with the gap and
/// the stop of `options`, and with one thread unless it is the only job.
pub(crate) fn map<T: Sync, R: Send>(items: &[T], options: &Options, job: impl Fn(&T, &Options) -> R + Sync) -> Vec<R> {
    let mut each = Options::default().with_stop(options.stop.clone());
    each.gap.clone_from(&options.gap);
    each.threads = if items.len() > 1 { Some(NonZeroUsize::MIN) } else { options.threads };
    match (items.len() > 1).then(|| pool(options.threads)).flatten() {
        Some(pool) => pool.install(|| items.par_iter().map(|item| job(item, &each)).collect()),
        None => items.iter().map(|item| job(item, &each)).collect(),
    }
}

/// Starts `job` on `items` in their order, until one gives `None`.
pub(crate) fn work_through<T: Send>(
    mut items: impl Iterator<Item = T> + Send,
    options: &Options,
    job: impl Fn(T) -> Option<()> + Send + Sync,
) {
    match pool(options.threads) {
        Some(pool) => pool.install(|| items.par_bridge().try_for_each(job)),
        None => items.try_for_each(job),
    };
}
