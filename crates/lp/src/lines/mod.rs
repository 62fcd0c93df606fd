//! The best deal where every curve is made of straight lines (Theorem 7), exactly.
//!
//! The program has a column for each segment of each quantity, but exact arithmetic never sees most of them. HiGHS gets
//! floats straight from the curves, and guesses where each quantity lies. Only the segments that it leaves partly used, and
//! the rows that it finds tight, are solved exactly. The curves are concave, so the slopes on either side of each
//! quantity's value then prove that no other segment would do better. If that proof fails, the exact program grows.

mod exact;
#[cfg(feature = "highs")]
mod floats;
mod grid;
mod ray;
mod search;

pub(crate) use search::search;
