//! Settings with slopes, concave or not, with or without steps: fixed costs, thresholds and S-curves.
//!
//! Between breakpoints every curve is straight, so once each variable is held to one piece the best deal is a
//! linear program. The search branches on pieces, and bounds a node by the convex hull of those it allows.

mod bound;
mod branching;
mod curved;
mod groups;
mod hull;
mod ladder;
mod ledger;
mod lu;
mod proof;
mod settle;
mod simplex;
mod straight;
mod table;
#[cfg(test)]
mod tests;
mod tree;

use std::io::Write;

use concessions_model::{Answer, Goal, Method, Options, Printable, Rational, Setting, Verdict, Witness};

use crate::Error;

/// Why a setting with quadratic curves gets no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SlopeError {
    /// A quadratic curve bends upwards on a variable without a `max`.
    #[error("{}'s curve for {} is a parabola that opens upwards: give that variable a max", Printable(.agent), Printable(.variable))]
    Convex {
        /// The name of the agent.
        agent: String,
        /// The name of the variable.
        variable: String,
    },
    /// A proof was asked for.
    #[error("no proof can be given, because proofs cover only steps and straight lines, and {0}")]
    NoProof(Witness),
    /// A `max` or a gap is needed, as in the linear program.
    #[error(transparent)]
    Lp(#[from] concessions_lp::Error),
}

/// How to search. Tests change it to reach rare paths.
#[derive(Clone, Copy, Debug)]
struct Plan {
    /// Whether floating point guesses. Without it, every node is settled exactly.
    guessing: bool,
    /// Whether a sparse setting is taken apart.
    grouping: bool,
    /// Whether a search for any deal first looks for one with positive welfare.
    welfare_first: bool,
    /// How many choices the waiting nodes may hold between them.
    room: usize,
    /// How many variables the groups must have between them for threads to be started.
    worth_threads: usize,
    proving: bool,
    reporting: bool,
}

impl Plan {
    const USUAL: Self = Self {
        guessing: true,
        grouping: true,
        welfare_first: true,
        room: 1 << 22,
        worth_threads: 200,
        proving: false,
        reporting: true,
    };
}

/// The end of a search, with the steps of its proof if one is wanted.
struct Searched {
    ledger: ledger::Ledger,
    nodes: u64,
    proof: String,
}

/// The same, as a verdict.
struct Finding {
    verdict: Verdict,
    /// What the objective, with any bonuses, was shown not to exceed.
    bound: Option<Rational>,
    nodes: u64,
    proof: String,
}

impl Finding {
    fn new(verdict: Verdict, nodes: u64) -> Self {
        Self { verdict, bound: None, nodes, proof: String::new() }
    }
}

/// An `unattained` or `stopped` answer has no proof, and its file has no steps.
pub(crate) fn solve(
    setting: &Setting,
    goal: &Goal,
    options: &Options,
    proof: Option<&mut dyn Write>,
) -> Result<Answer, Error> {
    solve_by(Plan::USUAL, setting, goal, options, proof)
}

fn solve_by(
    plan: Plan,
    setting: &Setting,
    goal: &Goal,
    options: &Options,
    proof: Option<&mut dyn Write>,
) -> Result<Answer, Error> {
    let plan = Plan { proving: proof.is_some(), ..plan };
    let finding = match setting.classify().piecewise_linear() {
        Ok(()) => straight::solve(setting, straight::Extras::default(), goal, options, plan),
        Err(witness) if plan.proving => return Err(SlopeError::NoProof(witness).into()),
        // There is nothing to branch on, and the linear program also decides the cases that no grid can.
        Err(_) if setting.classify().concave().is_ok() => {
            Finding::new(concessions_lp::solve(setting, goal, options).map_err(SlopeError::Lp)?.verdict, 1)
        }
        Err(_) => curved::solve(setting, goal, options, plan)?,
    };
    if let Some(proof) = proof {
        write!(proof, "concessions-proof 1\n{}end\n", finding.proof)?;
    }
    let mut answer = Answer::new(goal.clone(), options.objective.clone(), Method::Exact, finding.verdict);
    answer.stats.counts.push(("nodes", finding.nodes));
    Ok(answer)
}
