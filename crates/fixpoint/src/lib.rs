//! The maximal feasible outcome, by Algorithm 1 of Conitzer and Sandholm (section 5).
//!
//! It applies where concessions cost their owner, help everybody else, and nobody controls more than one
//! variable. Each agent in turn withdraws the concessions that the others could never pay for, and what
//! survives is the largest deal. Reserves, whole variables and totals that move one way are allowed.
//!
//! | To get | Call |
//! |---|---|
//! | the maximal outcome, or whether there is any deal | [`solve`], after [`applies`] if you like |
//! | the same with the steps of a proof | [`solve_with_eliminations`] |
//! | the rounds as the paper prints them | [`Rounds`] |
//! | who drops out because of whom | [`dropouts`] |
//! | bounds for utilities given as a closure (Theorem 3) | [`Continuous`] |
//! | a sound filter for several variables per agent (Proposition 4) | [`Filter`] |
//! | the larger of two deals (Lemma 1) | [`join`] |
//!
//! ```
//! use concessions_fixpoint::model::{Goal, Options, Rational, Setting};
//!
//! let mut lake = Setting::builder();
//! lake.agent("North").controls_up_to("n", 10).linear("n", [(1, -3)]).linear("s", [(1, 4), (2, 5)]);
//! lake.agent("South").controls_up_to("s", 10).linear("s", [(1, -1)]).linear("n", [(1, 1)]);
//! let lake = lake.build()?;
//!
//! let answer = concessions_fixpoint::solve(&lake, &Goal::Maximal, &Options::default())?;
//! assert_eq!(answer.verdict.status(), "maximal");
//! assert_eq!(answer.deal().unwrap().outcome().values(), [Rational::new(3, 2), Rational::new(3, 2)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod additive;
mod conclusion;
mod continuous;
mod dropouts;
mod error;
mod filter;
mod graph;
mod interval;
mod join;
mod linear;
mod quadratic;
mod reserves;
mod response;
mod rounding;
mod rounds;
mod run;
mod sets;
mod solve;
mod steps;
mod system;
mod top;
mod totals;

pub use concessions_model as model;
pub use continuous::{Bracket, Continuous};
pub use dropouts::{Dropout, dropouts};
pub use error::{Error, Refusal, applies};
pub use filter::Filter;
pub use interval::Interval;
pub use join::join;
pub use rounds::{Round, Rounds};
pub use sets::Elimination;
pub use solve::{solve, solve_with_eliminations};
