//! Why a run stops before its [`Stop`](crate::Stop) comes due.

/// Why a run stopped by itself. It displays as the clause that an answer gives as its `reason`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    /// A gap of 0 was asked for.
    #[error("with curves that bend the best deal may be irrational, so a gap of 0 cannot be reached")]
    NoExactOptimum,
    /// Chords and tangents have stopped converging.
    #[error(
        "finer straight lines around the curves no longer narrow the bounds, as when the only deals lie where two curves touch"
    )]
    NoNarrowerGap,
    /// A concave setting has neither a deal that can be found nor weights against one.
    #[error(
        "no deal was found and none ruled out: if there is one, it lies where curves touch, at a point that may be irrational"
    )]
    CurvesTouch,
    /// A concave setting has a deal, and a bound that comes no nearer.
    #[error(
        "the bound comes no nearer to the deal, since the gap is finer than the figures of the curves: ask for a wider gap"
    )]
    FiguresTooShort,
    /// Algorithm 1 has stopped converging.
    #[error("the bounds of Algorithm 1 no longer narrow, as when a deal lies only where two curves touch")]
    RoundsStall,
    /// Leximin cannot go on to its next level.
    #[error("on curves, the levels that are settled leave too little room to settle the next")]
    NoRoom,
    /// The solvers refuse the last solve of a fair goal, which is for the agents with no veto.
    #[error("the best of the fair deals for the agents with no veto could not be sought: give every variable a max")]
    TieBreakRefused,
    /// The enclosures of irrational utilities cannot tell whether a reserve is met.
    #[error("a deal lies too near a reserve for the figures of powers and logarithms")]
    NearReserve,
}
