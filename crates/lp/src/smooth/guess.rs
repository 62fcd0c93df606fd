//! What is asked of floating point, and what it gives.

/// How a relaxation is to be solved.
#[derive(Clone, Copy, Default)]
pub struct Aim<'a> {
    /// The share of the objective that may be lost.
    pub gap: f64,
    /// The method may end once its weights show that the objective stays below this.
    pub cutoff: Option<f64>,
    /// Curves that bend upwards are replaced by their tangents at these values, instead of their chords.
    pub tangents_at: Option<&'a [f64]>,
    /// Whether it takes shorter steps, which are slower and seldom go astray.
    pub is_cautious: bool,
}

/// What floating point makes of some ranges.
#[derive(Clone, Debug)]
pub struct Guess {
    /// A value for each quantity.
    pub values: Vec<f64>,
    /// A weight for each row.
    pub weights: Vec<f64>,
    /// The objective at `values`, in the relaxation.
    pub objective: f64,
    /// Whether `values` are believed to be its optimum.
    pub has_converged: bool,
}
