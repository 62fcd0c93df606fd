//! Why there is no deal: a set of reserves and limits that conflict, with none to spare.

use concessions_model::Answer;

use super::amount::Amount;
use super::condition::Condition;

/// Reserves and limits that no outcome meets together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The reserves in the order of the agents, and then the limits.
    pub members: Vec<Member>,
    /// The places in [`Setting::quorums`](concessions_model::Setting::quorums) of those that belong to it too.
    pub quorums: Vec<usize>,
    /// Whether each of those was shown to be needed.
    pub(super) needs_quorums: bool,
}

/// One condition of a [`Conflict`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// The reserve or the limit.
    pub condition: Condition,
    /// How far it alone must move for the members to be met together. Other conditions may then still conflict.
    pub give: Amount,
    /// Whether it must move by more than that, since outcomes only approach it.
    pub is_strict: bool,
}

impl Conflict {
    /// Whether every member is proven to be needed, so that the set is smallest by inclusion.
    pub fn is_minimal(&self) -> bool {
        self.needs_quorums && self.members.iter().all(|member| matches!(member.give, Amount::Between(..)))
    }
}

/// All that can be said where no outcome is known to keep the totals' limits, so that there is no unconstrained best.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Impasse {
    /// The answer to [`Goal::Welfare`](crate::Goal::Welfare), which has no deal.
    pub best: Answer,
    /// Why no outcome is feasible, if that is proven.
    pub conflict: Option<Conflict>,
    /// Whether a search was cut short.
    pub is_stopped: bool,
}
