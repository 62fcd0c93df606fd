//! What a line says.

use concessions_model::{AgentId, Limit, Rational, TotalId, VariableId};

/// Every list of `starts` begins with 0, which the line leaves out.
pub(crate) enum Declaration {
    /// `p`.
    Cells { variable: VariableId, starts: Vec<Rational> },
    /// `t`, or `T` if it has `starts`.
    Total { total: TotalId, starts: Option<Vec<Rational>> },
    /// `a`.
    Row(TotalId, Relation),
}

/// What a row compares the sum of a total's parts with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Relation {
    Limit(Limit),
    /// The total's quantity, which is not above it.
    Under,
    /// The total's quantity, which is not below it.
    Over,
}

/// In the steps of a tree, agents' ids number rows, and variables' ids number quantities.
pub(crate) enum Step {
    /// `w`, or `c` if it `closes` its subtree.
    Weigh { weights: Weights, closes: bool },
    /// `b` or `B`. The first side has the pieces `from` one start and `until` another, or else to that end.
    Branch { variable: VariableId, from: Option<Rational>, until: Option<Rational> },
    /// `d`.
    Dominated { variable: VariableId, worse: Rational, better: Rational },
    /// `r`.
    Round {
        /// Whether slopes on the cells of whole variables count as steps.
        along_cells: bool,
    },
    /// `g`.
    Group { bound: Rational, variables: Vec<VariableId> },
    /// `s`.
    Sum,
    /// `h`.
    State(Statement),
    /// `n`, which follows from its `weights` if it has any.
    Clause { literals: Vec<Literal>, weights: Option<Weights> },
    /// `N`.
    Forget(Vec<usize>),
    /// `k`.
    Frontier(Box<Plane>),
    /// `o`.
    Restate { rows: usize, objective: Vec<Changes> },
    /// `m`.
    Count(Vec<VariableId>),
    /// `x`.
    Exchange(Box<Exchange>),
    /// `e`.
    Eliminate(AgentId),
    /// `l` or `f`.
    Slide(Vec<Move>),
    /// `u`.
    Direction(Vec<(VariableId, Rational)>),
}

pub(crate) struct Weights {
    /// At least 0.
    pub(crate) objective: Rational,
    /// Each above 0. An agent that is listed twice has the sum.
    pub(crate) agents: Vec<(AgentId, Rational)>,
}

/// From `at` on, a function is higher by `jump` and steeper by `kink`.
pub(crate) struct Change {
    pub(crate) at: Rational,
    pub(crate) jump: Rational,
    pub(crate) kink: Rational,
}

/// A function of one quantity, by its changes from left to right. No list of these has a quantity twice.
pub(crate) type Changes = (VariableId, Vec<Change>);

/// A row that the proof makes up.
pub(crate) struct Statement {
    /// Whether slopes on whole variables count as steps.
    pub(crate) rounds_along_cells: bool,
    pub(crate) constant: Rational,
    pub(crate) terms: Vec<Changes>,
}

/// A quantity has come as far as `at`, or has not.
pub(crate) struct Literal {
    pub(crate) variable: VariableId,
    pub(crate) at: Rational,
    pub(crate) is_reached: bool,
}

/// Two rows, and the way through their totals.
pub(crate) struct Plane {
    pub(crate) rows: [AgentId; 2],
    /// The weights, not negative, with which the rows make up the objective.
    pub(crate) mix: [Rational; 2],
    /// Quantities, each with the value that it has until its turn.
    pub(crate) order: Vec<(VariableId, Rational)>,
}

/// Pairs that change places, and a sum of steps that this must not raise.
pub(crate) struct Exchange {
    pub(crate) quantities: Vec<[usize; 2]>,
    pub(crate) rows: Vec<[usize; 2]>,
    pub(crate) score: Vec<Changes>,
}

pub(crate) struct Move {
    pub(crate) variable: VariableId,
    pub(crate) to: Rational,
    /// Given in a slide from infinity, and only there.
    pub(crate) rate: Option<Rational>,
}
