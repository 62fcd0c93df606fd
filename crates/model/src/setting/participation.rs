//! What a setting states about vetoes, reserves and its baseline.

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

/// The conditions of participation.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Participation {
    /// The reserves that are stated.
    pub(crate) reserves: BTreeMap<AgentId, Rational>,
    pub(crate) without_veto: BTreeSet<AgentId>,
    pub(crate) baseline_kind: BaselineKind,
    /// The baseline, if one is stated, and every agent's utility there.
    pub(crate) baseline: Option<(Outcome, Vec<Rational>)>,
}
