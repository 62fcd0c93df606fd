//! Sums of rational curves on one variable, and their peaks.

mod peak;
mod skyline;
mod sum;

pub use peak::Peak;
pub use skyline::Skyline;
pub use sum::{Piece, Piecewise, Polynomial};
