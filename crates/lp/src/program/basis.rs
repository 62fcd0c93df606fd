//! Which rows and columns a basic solution holds at their bounds.

/// Where a column lies in a basic solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Zero,
    One,
    /// Wherever the tight rows put it.
    Basic,
}

/// A basic solution. Only a column of unit range is at [`Place::One`].
#[derive(Clone, Debug)]
pub(super) struct Basis {
    pub(super) places: Vec<Place>,
    /// For each row, whether it is held at 0.
    pub(super) tight: Vec<bool>,
}
