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

mod branch_and_cut;
mod coarse;
mod compile;
mod compiled;
mod curved;
mod cuts;
mod error;
mod first_order;
mod heuristics;
mod instance;
pub mod jobs;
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
mod query;
mod run;
mod search;
mod session;
mod strategy;
mod target;
mod technique;
#[cfg(test)]
#[allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]
mod tests;
mod tree;
mod verdict;

use std::io::Write;
use std::time::Instant;

use concessions_model::Reason;
use model::flat::{Flat, Links};
use model::{Answer, Goal, Options, Setting, Verdict};

use run::{Config, Run};

pub use concessions_model as model;
pub use error::{Error, SlopeError};
pub use session::Session;

/// Answers [`Goal::Welfare`], [`Goal::Feasible`] or [`Goal::AtLeast`].
pub fn solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error> {
    solve_as(&Config::default(), setting, goal, options, None)
}

/// As [`solve`], and writes a proof of the answer's claim for `concessions-proof` to check.
///
/// Among equally good outcomes it can return another. A deal that is `found` is its own proof, and the file has no
/// steps. Curves that bend are refused, except on whole variables with few values.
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
    let lowered = setting.lowered(if *goal == Goal::Feasible { Links::Both } else { Links::Needed })?;
    let (given, options) = (options, &lowered.options(options));
    let flat = Flat::new(lowered.setting, Links::Needed)?;
    let run = Run::new(options, config, strategy::solve);
    let verdict = match proof {
        Some(out) => {
            error::check_provable(&flat)?;
            prove(&mut Session::on(flat), goal, &run, out)?
        }
        None if flat.is_curved() => curved::solve(&flat, goal, &run)?,
        None => Session::on(flat).find(goal, &run)?.verdict,
    };
    let mut answer = session::answer(goal, verdict, &run);
    let is_exactness_asked = *goal == Goal::Welfare && options.gap.as_ref().is_some_and(|gap| !gap.is_positive());
    answer.explain_early_stop(
        &options.stop,
        if is_exactness_asked { Reason::NoExactOptimum } else { Reason::NoNarrowerGap },
    );
    let mut answer = lowered.answer(answer, given);
    answer.stats.elapsed = start.elapsed();
    Ok(answer)
}

fn prove(session: &mut Session, goal: &Goal, run: &Run, out: &mut dyn Write) -> Result<Verdict, Error> {
    let mut finding = session.prove(goal, run)?;
    if (goal, &finding.verdict) == (&Goal::Welfare, &Verdict::None) {
        finding = session.find_any(&Goal::Feasible, &run.proving())?;
    }
    error::check_provable_ray(session.flat(), &finding.verdict)?;
    finding.log.write_file(&finding.opening, out)?;
    Ok(finding.verdict)
}
