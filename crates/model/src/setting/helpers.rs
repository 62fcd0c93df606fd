//! What the helper variables of a lowered setting stand for.

use concessions_base::Brief;

use crate::{AgentId, Rational, TotalId, VariableId};

#[derive(Clone)]
pub(crate) enum Helper {
    /// How many of `unit`, which may be negative, the total lies beyond `origin`, or else 0.
    Stock { total: TotalId, origin: Rational, unit: Rational },
    /// The value of a variable.
    Copy(VariableId),
    /// 1 if the agent's vote counts, and otherwise 0.
    Vote(AgentId),
}

/// A vote must be weighed against the most that its agent can lose, and that has no limit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "\"{}\" has a vote but no veto, and its utility from \"{}\" has no limit: give that a max, or a total both limits",
    Brief(.agent),
    Brief(.subject)
)]
#[non_exhaustive]
pub struct EndlessStake {
    /// The name of the agent.
    pub agent: String,
    /// The name of the variable or the total.
    pub subject: String,
}
