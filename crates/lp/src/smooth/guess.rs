//! What is asked of floating point, and what it gives.

use concessions_model::Options;

use crate::gap::gap_for_curves;

/// However wide a gap is asked for, floats aim for this at least, since it costs next to nothing.
const WIDEST_AIM: f64 = 1e-6;
/// They can hardly do better than this.
const NARROWEST_AIM: f64 = 1e-11;
/// The part of that gap that may be lost by rounding the deal.
const ROUNDING: f64 = 0.3;

/// The gap that floats aim for, and the least objective that they accept near one of `objective`.
pub fn float_gap(options: &Options) -> (f64, impl Fn(f64) -> f64 + use<>) {
    let gap = gap_for_curves(options).to_f64().clamp(NARROWEST_AIM, WIDEST_AIM);
    (gap, move |objective: f64| objective - ROUNDING * gap * objective.abs())
}

/// How a relaxation is to be solved.
#[derive(Clone, Copy, Default)]
pub struct Aim<'a> {
    /// The share of the objective that may be lost.
    pub gap: f64,
    /// The method may end once its weights show that the objective stays below this.
    pub cutoff: Option<f64>,
    /// Curves that bend upwards are replaced by their tangents at these values, instead of their chords.
    pub tangents_at: Option<&'a [f64]>,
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
