//! Finds, proves and explains the best deal among parties whose actions affect each other.
//!
//! This is the front door to the crates that implement Conitzer and Sandholm's "Computing optimal outcomes
//! under an expressive representation of settings with externalities". [`solve`] picks a method for the setting,
//! a [`Plan`] says which and why and can write a proof, and [`explain`] says who holds the deal back.
//! A [`Goal`] may be a fair one, [`Plan::top`] lists the runners-up, and [`front`] gives the Pareto front.
//! A [`request`] holds any of these questions as a value. Where figures are only ranges, [`ask`] says what to find out.
//!
//! ```
//! use concessions::{Goal, Options, Setting};
//!
//! let mut river = Setting::builder();
//! river.agent("Upton").controls("filters").steps("filters", [(1, -40), (2, -100)]).steps("road", [(1, 55)]);
//! river.agent("Lowford").controls("road").steps("filters", [(1, 90), (2, 160)]).steps("road", [(1, -60)]);
//! let river = river.build()?;
//!
//! let answer = concessions::solve(&river, &Goal::Welfare, &Options::default())?;
//! assert_eq!(answer.value(), Some(45.into()));
//!
//! // Two filters and no road would bring 60, but Upton would refuse.
//! let explanation = concessions::explain(&river, &Options::default())?;
//! assert_eq!(explanation.unconstrained.ceiling.welfare(), Some(&60.into()));
//! assert_eq!(explanation.unconstrained.holdouts(), [river.agent("Upton")?]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod elicitation;
mod error;
mod explain;
#[allow(clippy::disallowed_methods)]
mod fair;
mod finite;
mod floors;
mod front;
pub mod incentives;
mod inquiry;
mod json;
mod plan;
mod prove;
pub mod request;
mod solver;
mod threads;
mod top;
mod variant;

pub use concessions_exact as exact;
pub use concessions_fixpoint as fixpoint;
pub use concessions_lp as lp;
pub use concessions_model as model;
pub use concessions_proof as proof;
pub use concessions_reductions as reductions;
#[doc(no_inline)]
pub use elicitation::{ask, elicit};
pub use error::Error;
pub use explain::{
    Account, Amount, Ceiling, Condition, Conflict, Explanation, Impasse, LimitCost, Maximal, Member, Unconstrained,
    explain, explain_for,
};
pub use front::{Front, FrontKind, front};
#[doc(no_inline)]
pub use incentives::{clubs, core, equilibria, payments};
#[doc(no_inline)]
pub use model::{
    Answer, Bound, Deal, Goal, Method, Objective, Options, Outcome, Progress, Rational, Setting, Stop, Verdict,
};
pub use plan::{Plan, solve};
