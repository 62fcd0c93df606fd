//! What can be ruled out, merged or put in order before any search.

pub(crate) mod copies;
pub(crate) mod divisors;
mod domains;
mod dominance;
mod probing;
pub(crate) mod shortening;
pub(crate) mod symmetry;

pub(crate) use domains::Domains;
pub(crate) use dominance::drop_dominated;
pub(crate) use probing::probe;
