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

mod coarse;
mod compile;
mod compiled;
mod cuts;
mod error;
mod first_order;
mod heuristics;
mod knapsack;
mod known;
mod leaf;
mod logic;
mod packing;
mod partition;
mod payments;
mod presolve;
mod problem;
mod proof_log;
mod quadratic;
mod query;
mod random;
mod run;
mod search;
mod session;
mod strategy;
mod target;
mod technique;
#[cfg(test)]
mod tests;
mod tree;
mod verdict;

use std::io::Write;
use std::time::Instant;

pub use concessions_model as model;
pub use error::{Error, SlopeError};
use model::{Answer, Goal, Options, Setting, Verdict};
use run::{Config, Run};
pub use session::Session;

/// Answers [`Goal::Welfare`], [`Goal::Feasible`] or [`Goal::AtLeast`].
pub fn solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error> {
    solve_as(&Config::default(), setting, goal, options, None)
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
    solve_as(&Config::default(), setting, goal, options, Some(proof))
}

fn solve_as(
    config: &Config,
    setting: &Setting,
    goal: &Goal,
    options: &Options,
    proof: Option<&mut dyn Write>,
) -> Result<Answer, Error> {
    let start = Instant::now();
    error::check_goal(goal)?;
    error::check_slopes(setting)?;
    let run = Run::new(options, config, strategy::solve);
    let mut session = Session::with_bonuses(setting, &[]);
    let verdict = match (setting.classify().piecewise_linear(), proof) {
        (Ok(()), None) => session.find(goal, &run).verdict,
        (Ok(()), Some(out)) => prove(&mut session, goal, &run, out)?,
        (Err(_), None) => quadratic::solve(setting, goal, &run)?,
        (Err(witness), Some(_)) => return Err(SlopeError::NoProof(witness).into()),
    };
    let mut answer = session::answer(goal, verdict, &run);
    answer.stats.elapsed = start.elapsed();
    Ok(answer)
}

fn prove(session: &mut Session, goal: &Goal, run: &Run, out: &mut dyn Write) -> std::io::Result<Verdict> {
    // A yes is its own proof, so every technique may look for one.
    let unproven = (*goal != Goal::Welfare).then(|| session.find(goal, run));
    let yes = unproven.filter(|finding| matches!(finding.verdict, Verdict::Found(_)));
    let finding = yes.unwrap_or_else(|| session.find(goal, &run.proving()));
    finding.log.write_file(out)?;
    Ok(finding.verdict)
}
