//! A flat form and an objective, in exact numbers and in floats side by side.

use concessions_model::flat::Flat;
use concessions_model::{Objective, Rational, VariableId};

use super::Range;
use super::floats::Floats;

/// A flat form with an objective, ready to be relaxed over any ranges.
pub struct Smooth<'a> {
    pub(super) flat: &'a Flat<'a>,
    /// Each row's weight in the objective.
    pub(super) objective: Vec<Rational>,
    /// The objective when every quantity is 0.
    pub(super) constant: Rational,
    pub(super) floats: Floats,
}

impl<'a> Smooth<'a> {
    /// `None` if the table of every curve on every piece is too large.
    pub fn new(flat: &'a Flat, objective: &Objective) -> Option<Self> {
        let (objective, constant) = flat.weights(objective);
        Some(Self { floats: Floats::new(flat, &objective, &constant)?, flat, objective, constant })
    }

    /// The whole range of each quantity.
    pub fn ranges(&self) -> Vec<Range> {
        let whole = |quantity| Range { min: Rational::ZERO, max: self.flat.max(quantity).cloned(), is_open: false };
        self.flat.quantities().map(whole).collect()
    }

    /// The starts of the pieces of `quantity`, from 0 up. Its `max` is one only if it is a breakpoint.
    pub fn breakpoints(&self, quantity: VariableId) -> &[Rational] {
        &self.floats.quantities[quantity.index()].breakpoints
    }

    /// Whether every curve on `quantity` is concave, leaving aside curves that bend.
    pub fn has_concave_pieces(&self, quantity: VariableId) -> bool {
        self.floats.quantities[quantity.index()].has_concave_pieces
    }
}
