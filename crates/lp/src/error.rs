//! Why the linear program gives no answer.

use concessions_model::{Printable, Witness};

/// Why the linear program gives no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A curve jumps or bends upwards.
    #[error("the linear program needs concave curves, but {0}")]
    NotConcave(Witness),
    /// The goal, named here, is not one that a linear program answers.
    #[error("the linear program answers the goals welfare and feasible, not {0}")]
    Goal(&'static str),
    /// The objective kept rising with the quadratic variable of this name, though along no straight line.
    /// That takes an agent of weight 0.
    #[error("no bound was found on how far \"{}\" should rise: give it a max", Printable(.0))]
    NeedsMax(String),
    /// A gap of 0 was asked for, and the bounds on a quadratic setting did not meet.
    #[error("with curves that bend the best deal may be irrational: ask for a gap above 0")]
    NeedsGap,
    /// To [`Goal::Feasible`](concessions_model::Goal::Feasible) in a setting of version 2: the best deal is trivial,
    /// and others were not looked at.
    #[error(
        "the best deal changes nothing, and the linear program cannot tell whether another does: use the method exact"
    )]
    Undecided,
    /// A result failed its final exact check. This is a fault in the crate.
    #[error("internal error in the linear program: {0}")]
    Internal(&'static str),
}
