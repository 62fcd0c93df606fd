//! The best deal of a concave setting, to within a gap (Theorem 7).
//!
//! The [interior-point method](crate::interior) guesses a point and weights. The point is rounded to a deal that is checked
//! exactly, and the weights to an exact bound. That is all, unless the program is degenerate:
//!
//! | The program has | What settles it |
//! |---|---|
//! | No best deal, since the objective grows for ever | [`ray`] |
//! | No weights, since some variable can take only one value | [`pins`] |
//! | A gap or a sliver that is too fine for floats | [`chords`] |

mod basis;
mod bound;
mod chords;
mod deal;
mod face;
mod lowering;
pub(crate) mod pins;
mod problem;
mod ray;
mod search;
mod standing;
mod weights;

pub use face::Face;
pub use problem::Within;
pub(crate) use search::{by_floats, search};
