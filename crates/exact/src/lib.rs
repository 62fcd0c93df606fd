//! Exact parallel search for the best deal, or for any deal, in a setting with externalities.
//!
//! Floating point proposes weights for the agents; integer arithmetic turns them into bounds that hold
//! whatever the floats did. The answer is the same on every run and at any thread count.
//!
//! ```
//! use concessions_exact::model::{Goal, Options, Setting};
//!
//! let mut river = Setting::builder();
//! river.agent("Upton").controls("filters").steps("filters", [(1, -40), (2, -100)]).steps("road", [(1, 55)]);
//! river.agent("Lowford").controls("road").steps("filters", [(1, 90), (2, 160)]).steps("road", [(1, -60)]);
//! let river = river.build()?;
//!
//! let answer = concessions_exact::solve(&river, &Goal::Welfare, &Options::default())?;
//! assert_eq!(answer.verdict.status(), "optimal");
//! assert_eq!(answer.value(), Some(45.into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cuts;
mod dense;
mod giants;
mod groups;
mod improve;
mod knapsack;
mod logic;
mod presolve;
mod problem;
mod random;
mod run;
mod search;
#[cfg(feature = "lp")]
mod sloped;
mod steps;
mod strategy;
mod tape;
#[cfg(test)]
mod tests;
mod wide;

use std::io::Write;
use std::time::Instant;

pub use concessions_model as model;
use model::{Answer, Goal, Options, Setting, Witness};
#[cfg(feature = "lp")]
pub use sloped::SlopeError;

/// Why the search gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The goal is one for Algorithm 1.
    #[error("the method exact answers the goals welfare and feasible; use the method fixpoint for the goal {0}")]
    Goal(&'static str),
    /// A curve is not made of steps, and the crate was built without its feature `lp`.
    #[error("{0}; curves with slopes need the feature \"lp\" of concessions-exact")]
    NotSteps(Witness),
    /// A setting with quadratic curves needs a `max` or a gap, or can have no proof.
    #[cfg(feature = "lp")]
    #[error(transparent)]
    Sloped(#[from] SlopeError),
    /// The proof, or the temporary file that holds its parts, could not be written.
    #[error("cannot write the proof: {0}")]
    Proof(#[from] std::io::Error),
}

/// Answers [`Goal::Welfare`], [`Goal::Feasible`] or [`Goal::AtLeast`].
pub fn solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error> {
    answer(setting, goal, options, None)
}

/// As [`solve`], and writes a proof of the answer's claim for `concessions-proof` to check.
///
/// Techniques that the proof format cannot express are left out, so this can take longer, and among equally
/// good outcomes it can return another. A deal that is `found` is its own proof, and the file has no steps.
pub fn solve_with_proof(
    setting: &Setting,
    goal: &Goal,
    options: &Options,
    proof: &mut dyn Write,
) -> Result<Answer, Error> {
    answer(setting, goal, options, Some(proof))
}

fn answer(setting: &Setting, goal: &Goal, options: &Options, proof: Option<&mut dyn Write>) -> Result<Answer, Error> {
    let start = Instant::now();
    if !matches!(goal, Goal::Welfare | Goal::Feasible | Goal::AtLeast(_)) {
        return Err(Error::Goal(goal.name()));
    }
    let mut answer = match setting.classify().steps() {
        Ok(()) => steps::solve(setting, goal, options, run::Techniques::ALL, proof)?,
        #[cfg(feature = "lp")]
        Err(_) => sloped::solve(setting, goal, options, proof)?,
        #[cfg(not(feature = "lp"))]
        Err(witness) => return Err(Error::NotSteps(witness)),
    };
    answer.stats.elapsed = start.elapsed();
    Ok(answer)
}
