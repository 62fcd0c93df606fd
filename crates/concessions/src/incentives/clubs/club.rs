//! What is said of a club, and how its members share.

use concessions_model::AgentId;

use super::Standing;

/// What the members of a club have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sharing {
    /// Each has its own utility.
    #[default]
    None,
    /// Each has what it would have by leaving alone, and an equal part of what they have beyond that together. So a
    /// club holds if that surplus is not negative, and an outsider joins if the larger club's is positive.
    Transfers,
}

/// A club and its equilibrium.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Club {
    /// In order.
    pub members: Vec<AgentId>,
    /// Its equilibrium, before any transfers.
    pub standing: Standing,
}

/// A club whose equilibrium was not found.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Unsolved {
    /// In order. There are none for the equilibrium with no club.
    pub members: Vec<AgentId>,
    /// Why not.
    pub reason: String,
}

/// What a club is measured against. Either may be unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extremes {
    /// The equilibrium with no club.
    pub equilibrium: Option<Standing>,
    /// That of the club of all.
    pub cooperative: Option<Standing>,
}
