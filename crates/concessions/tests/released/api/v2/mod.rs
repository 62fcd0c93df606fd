//! What the second release (commit 47190dd) added, and the auto traits of all that it had.

mod door;
mod exact;
mod fixpoint;
mod lp;
mod model;
mod proof;
mod reductions;
