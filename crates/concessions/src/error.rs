//! Why the front door gives no answer.

use concessions_model::lower::LongStocks;
use concessions_model::{Method, Printable, Witness};

use crate::Impasse;

/// Why there is no answer, proof or explanation.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The method that was asked for never answers the goal of this name.
    #[error("the method {} does not answer the goal {goal}", .method.name())]
    Goal {
        /// The method.
        method: Method,
        /// The name of the goal.
        goal: &'static str,
    },
    /// A proof was asked for, but a curve bends.
    #[error("no proof can be given: {0}, and on curves that bend only the best welfare of concave quadratics has one")]
    NoProof(Box<Witness>),
    /// A proof was asked for, but the question has none. This says which kind of question it is.
    #[error("no proof can be given for {0}")]
    NoProofOfGoal(&'static str),
    /// The answer turned out to have no proof, for this reason.
    #[error("no proof was found, since {0}: ask again without one")]
    Unproven(&'static str),
    /// The objective has weights, but the goal of this name has no use for them.
    #[error("the goal {0} treats all agents alike, and takes no weights")]
    Weights(&'static str),
    /// Alternatives were asked for with another goal than [`Goal::Welfare`](crate::Goal::Welfare).
    #[error("alternatives are listed only for the goal welfare, with no target or tie-break")]
    NoAlternatives,
    /// Alternatives were asked for, but the variable of this name takes infinitely many values that matter.
    #[error(
        "there is no second best deal, since \"{}\" has slopes and infinitely many values: make it whole, with a max",
        Printable(.0)
    )]
    Continuum(String),
    /// Alternatives were asked for, but the whole variable of this name has slopes and goes beyond this number.
    #[error("alternatives are listed only if whole variables with slopes end by {most}, and \"{}\" does not", Printable(.0), most = .1)]
    TooManyValues(String, i64),
    /// The agent of this name has no greatest gain, which [`Goal::KalaiSmorodinsky`](crate::Goal::KalaiSmorodinsky) needs.
    #[error("\"{}\" can gain without limit, so no share of its greatest gain can be taken: give its variables a max", Printable(.0))]
    EndlessGain(String),
    /// Some gain grows without limit with the variable of this name, where the question needs an end.
    #[error("gains grow without limit with \"{}\": give it a max", Printable(.0))]
    NeedsMax(String),
    /// The proof could not be written.
    #[error("cannot write the proof: {0}")]
    Write(std::io::Error),
    /// There is no unconstrained best to set a deal beside. This holds the rest of the explanation.
    #[error("no outcome was found that keeps the limits of the totals")]
    Impasse(Box<Impasse>),
    /// No outcome has the most welfare within the totals' limits, for this reason.
    #[error("there are no payments, since no outcome has the most welfare: {0}")]
    NoEfficientOutcome(String),
    /// The setting has no equilibria, for this reason.
    #[error("groups of agents cannot be examined: {0}")]
    NoGame(String),
    /// The list of clubs could never be finished.
    #[error("{agents} agents form 2^{agents} clubs, too many to list: the limit for such a setting is {most} agents")]
    TooManyClubs {
        /// How many agents there are.
        agents: usize,
        /// How many there may be.
        most: usize,
    },
    /// The values of all groups could never be listed.
    #[error("{agents} agents form 2^{agents} groups, too many for the core: the limit is {most} agents, so merge some")]
    TooManyGroups {
        /// How many agents there are.
        agents: usize,
        /// How many there may be.
        most: usize,
    },
    /// Equilibria were to be listed, but the variable of this name is continuous, or whole and goes beyond this number.
    #[error(
        "equilibria are listed only among finitely many outcomes: make \"{}\" whole, with a max of at most {most}",
        Printable(.0),
        most = .1
    )]
    NotFinite(String, i64),
    /// Ranges were asked about, but the variable of this name takes infinitely many values that matter.
    #[error(
        "ask needs finitely many outcomes, but \"{}\" has slopes and infinitely many values: make it whole, with a max",
        Printable(.0)
    )]
    Endless(String),
    /// A reply to a question about a range cannot be taken.
    #[error(transparent)]
    Reply(#[from] concessions_model::RangeError),
    /// The [portions](crate::incentives::Portion) of a list of clubs overlap, or are those of another list.
    #[error("the portions are not those of one list of clubs")]
    Portions,
    /// This is never returned: without the feature `highs`, curves with slopes are solved too, though more slowly.
    #[error("this question takes linear programs, and this build has no HiGHS: build with the feature \"highs\"")]
    NeedsHighs,
    /// From Algorithm 1.
    #[error(transparent)]
    Fixpoint(#[from] concessions_fixpoint::Error),
    /// From the linear program.
    #[error(transparent)]
    Lp(#[from] concessions_lp::Error),
    /// From the search.
    #[error(transparent)]
    Exact(#[from] concessions_exact::Error),
    /// An agent who may be outvoted can gain or lose without limit.
    #[error(transparent)]
    Vote(#[from] concessions_model::EndlessStake),
    /// The question needs each stock as a sum over the variables, and those sums would be too long.
    #[error("{}", LongStocks)]
    LongStocks,
}

impl From<LongStocks> for Error {
    fn from(_: LongStocks) -> Self {
        Self::LongStocks
    }
}
