//! What a setting states about vetoes, votes, reserves and its baseline.

use std::collections::{BTreeMap, BTreeSet};

use crate::{AgentId, Outcome, Rational};

/// How a setting states what happens with no deal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BaselineKind {
    /// It does not. Every variable is then 0, and with issues there is no baseline.
    #[default]
    Unstated,
    /// By its values.
    Outcome,
    /// As an outcome at which no agent gains by changing its own variables alone.
    Equilibrium,
}

/// Votes, of which a deal needs enough from those who reach their reserves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quorum {
    /// The members, in order, each with its votes. None are negative.
    pub votes: Box<[(AgentId, Rational)]>,
    /// How many are enough. All together have so many.
    pub min: Rational,
}

/// The conditions of participation.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Participation {
    /// The reserves that are stated.
    pub(crate) reserves: BTreeMap<AgentId, Rational>,
    pub(crate) without_veto: BTreeSet<AgentId>,
    pub(crate) quorums: Vec<Quorum>,
    /// The members of any of them.
    pub(crate) voters: BTreeSet<AgentId>,
    pub(crate) baseline_kind: BaselineKind,
    /// The baseline, if one is stated or somebody has anything at 0, and every agent's utility there.
    pub(crate) baseline: Option<(Outcome, Vec<Rational>)>,
    /// The most that an agent could still gain at an equilibrium.
    pub(crate) tolerance: Rational,
}
