//! A concave setting with an objective, as both solvers read it: by rows, and by quantities.

mod axis;
mod rows;

use concessions_model::flat::Flat;
use concessions_model::{Objective, Rational};

pub(crate) use axis::Axis;
#[cfg(feature = "highs")]
pub(crate) use rows::ties_a_quantity;
pub(crate) use rows::{Row, unsigned};

pub(crate) struct Form<'a> {
    pub flat: &'a Flat<'a>,
    pub rows: Vec<Row>,
    pub axes: Vec<Axis<'a>>,
    /// Each row's weight in the objective.
    pub objective: Vec<Rational>,
    /// The objective when every quantity is 0.
    pub constant: Rational,
}

impl<'a> Form<'a> {
    pub fn new(flat: &'a Flat, objective: &Objective) -> Self {
        let (objective, constant) = flat.weights(objective);
        let rows = rows::rows(flat);
        let axes = flat.quantities().map(|quantity| Axis::new(flat, &rows, quantity)).collect();
        Self { flat, rows, axes, objective, constant }
    }
}
