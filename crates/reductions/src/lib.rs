//! The constructions in Conitzer and Sandholm's paper, in both directions, and seeded generators.
//!
//! Each [`Reduction`] turns a source problem into a setting, a solution of that problem into an outcome, and
//! an outcome back into a solution. This crate solves nothing.
//!
//! ```
//! use concessions_reductions::{Cnf, Reduction, Theorem1};
//!
//! let formula: Cnf = "p cnf 2 2\n1 2 0\n-1 0\n".parse()?;
//! let reduced = Theorem1::new(&formula);
//!
//! // This setting is small enough to try every outcome.
//! let candidates = reduced.setting().candidates().expect("every curve is a step function");
//! let assignment = candidates.outcomes().find_map(|outcome| reduced.decode(&outcome).ok());
//! assert_eq!(assignment, Some([(1, false), (2, true)].into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod exchange;
mod formula;
pub mod generate;
mod proposition1;
mod reduction;
mod sale;
mod source;
mod theorem1;
mod theorem2;
mod theorem5;
mod theorem6;

pub use concessions_model as model;
pub use error::{Error, MAX_POINTS};
pub use exchange::{Exchange, Trader, Trades};
pub use proposition1::Proposition1;
pub use reduction::Reduction;
pub use sale::Sale;
pub use source::{Assignment, Cnf, Item, Knapsack, ParseError, ThreeSets};
pub use theorem1::Theorem1;
pub use theorem2::Theorem2;
pub use theorem5::Theorem5;
pub use theorem6::Theorem6;
