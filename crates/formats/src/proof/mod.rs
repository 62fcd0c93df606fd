//! The text of a proof, as `docs/internals/proof-format.md` specifies it. Every solver writes its proofs through this.
//!
//! The checker reads them with code of its own, so that a slip here cannot be matched by the same slip there.

mod fields;
mod lines;
mod step;

pub use fields::Fields;
pub use lines::{Lines, write_proof};
pub use step::Step;

/// The first version whose steps know that a whole variable takes only whole numbers inside a cell.
pub const ROUNDS_ALONG_CELLS: u32 = 3;
