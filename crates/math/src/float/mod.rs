//! Linear algebra in floats, for the solvers' guesses. It is no part of the stable interface.

mod dense;
mod ldl;
mod order;
mod pattern;
mod pivot;

pub use ldl::Ldl;
pub use order::minimum_degree;
