//! What a variable or a row stands for, in the setting and in a proof.

use std::sync::Arc;

use concessions_model::{AgentId, Rational, VariableId};

/// What a variable keeps from one problem to the next.
#[derive(Clone)]
pub(crate) struct Label {
    /// The quantity of the flat form, unless several have been merged.
    pub origin: Option<VariableId>,
    pub name: Name,
    /// What the first level adds to the objective of a proof. Here it is part of the constant.
    pub base: Rational,
    /// Whether a proof is being written whose checker sees slopes or pieces that the levels do not show. It could
    /// follow neither dominance between this variable's stretches, nor the rounding of a target.
    pub hides_pieces: bool,
    /// Whether only the whole numbers on its lines are real.
    pub is_whole: bool,
}

/// What a proof calls a variable.
#[derive(Clone)]
pub(crate) enum Name {
    Quantity(VariableId),
    /// One line that stands for several with the same rates. It is never branched on.
    Blend(Arc<[Member]>),
}

/// The line of one quantity in a blend.
#[derive(Clone)]
pub(crate) struct Member {
    pub quantity: VariableId,
    pub from: Rational,
    pub to: Rational,
    /// All of it makes up a part of the blend that is in proportion to this.
    pub size: Rational,
}

impl Name {
    pub fn quantities(&self) -> impl Iterator<Item = VariableId> {
        let (only, members) = match self {
            Self::Quantity(quantity) => (Some(*quantity), &[][..]),
            Self::Blend(members) => (None, &members[..]),
        };
        only.into_iter().chain(members.iter().map(|member| member.quantity))
    }
}

/// What a row stands for, by the numbers that a proof has for rows.
#[derive(Clone)]
pub(crate) enum Source {
    Objective,
    Agent(AgentId),
    /// A weighted sum of agents' rows.
    Sum(Arc<[(AgentId, Rational)]>),
    /// A row that the others imply, and that a proof has stated.
    Derived(AgentId),
}
