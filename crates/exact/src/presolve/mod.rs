//! Levels that can be ruled out before any search.

mod domains;
mod dominance;
mod probing;

pub(crate) use domains::{Domains, Mark};
pub(crate) use dominance::drop_dominated;
pub(crate) use probing::probe;
