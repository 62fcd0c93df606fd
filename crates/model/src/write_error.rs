//! Why a setting has no form in some format.

use crate::Witness;

/// Why a setting cannot be written in a format. Names in it are safe to print, and cut short if long.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The CSV of version 1 holds points, and a quadratic curve has none.
    #[error("{agent}'s curve for {variable} is quadratic, which CSV cannot hold: use RON or JSON")]
    Quadratic {
        /// The agent who has the curve.
        agent: String,
        /// The variable that it is for.
        variable: String,
    },
    /// Every row of CSV names a variable, an issue or a total.
    #[error("the setting has no variables, so CSV would have no rows: use RON or JSON")]
    NoVariables,
    /// A sheet states an interaction by its conditions, and one of the agent of this name has none.
    #[error("an interaction of {0} has no condition, which CSV cannot hold: use RON or JSON")]
    NoCondition(String),
    /// The wide layout has a cell for every agent in every row, and would be too large.
    #[error("a column for each agent would take {cells} cells, more than {limit}: use CSV with one point a row")]
    #[non_exhaustive]
    TooWide {
        /// How many cells it would have.
        cells: usize,
        /// How many it may have.
        limit: usize,
    },
    /// A setting of version 1 has neither only steps nor only concave, piecewise linear curves.
    #[error("LP and MPS need only steps, or only concave, piecewise linear curves, but {steps}, and {concave}")]
    NoProgram {
        /// A curve that is not made of steps.
        steps: Box<Witness>,
        /// A curve that is quadratic or not concave.
        concave: Box<Witness>,
    },
    /// In a setting of version 2, a variable or a total has neither only steps nor only concave, piecewise linear curves.
    #[error("LP and MPS need only steps, or only concave lines, on each variable and total, but {cause}")]
    #[non_exhaustive]
    Nonlinear {
        /// The curve at fault, and what is wrong with it.
        cause: String,
    },
    /// A number for the variable of this name is too large or too small for floating point, even when scaled.
    #[error("a number for {0} is beyond the floating point of other solvers: change its units")]
    OutOfRange(String),
}
