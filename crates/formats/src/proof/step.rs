//! The kinds of step, each with its letter and the version that brought it.

/// What a line after the declarations does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Weights that drop pieces.
    Drop,
    /// Weights that refute their node.
    Close,
    /// A branch whose first side lies below a value.
    BranchBelow,
    /// A branch whose first side starts at a value.
    BranchFrom,
    /// A branch whose first side lies between two values.
    BranchBetween,
    /// One piece is no better than another.
    Dominated,
    /// The target rises to the next value that the objective can take.
    Round,
    /// Opens a group of quantities, with a bound on its objective.
    Group,
    /// Adds the bounds of the groups to the best of every other quantity.
    Sum,
    /// States a row.
    State,
    /// Adds a clause.
    Clause,
    /// Forgets clauses.
    Forget,
    /// A dynamic program over two rows.
    Frontier,
    /// Restates the problem by its stated rows alone.
    Restate,
    /// One quantity counts its copies.
    Count,
    /// Puts exchangeable quantities in order.
    Exchange,
    /// Step 7 of Algorithm 1, for one agent.
    Eliminate,
    /// Several finite bounds fall together.
    Slide,
    /// Several infinite bounds fall together.
    SlideFromInfinity,
    /// The direction of unlimited gain.
    Direction,
}

impl Step {
    /// Its letter, and the first version that has it.
    #[inline]
    pub(super) fn letter_and_version(self) -> (u8, u32) {
        match self {
            Self::Drop => (b'w', 1),
            Self::Close => (b'c', 1),
            Self::BranchBelow => (b'b', 1),
            Self::BranchFrom => (b'B', 1),
            Self::BranchBetween => (b'b', 2),
            Self::Dominated => (b'd', 1),
            Self::Round => (b'r', 1),
            Self::Group => (b'g', 1),
            Self::Sum => (b's', 1),
            Self::State => (b'h', 2),
            Self::Clause => (b'n', 2),
            Self::Forget => (b'N', 2),
            Self::Frontier => (b'k', 2),
            Self::Restate => (b'o', 2),
            Self::Count => (b'm', 2),
            Self::Exchange => (b'x', 2),
            Self::Eliminate => (b'e', 1),
            Self::Slide => (b'l', 1),
            Self::SlideFromInfinity => (b'f', 1),
            Self::Direction => (b'u', 1),
        }
    }
}
