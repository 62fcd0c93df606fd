//! Giving up an elimination when the time is over.

use concessions_base::Stop;

/// The [`Stop`] came due first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

pub(super) fn poll(stop: &Stop) -> Result<(), Stopped> {
    if stop.is_due() { Err(Stopped) } else { Ok(()) }
}
