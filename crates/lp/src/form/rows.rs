//! The rows of the flat form, with the two sides of an equation or a range as one row.

use concessions_model::flat::{Flat, Side};
use concessions_model::{AgentId, Rational};

/// What the program makes of a row of the flat form.
pub(crate) enum Row {
    /// An agent with no veto, who counts only in the objective.
    Free,
    /// The sum of its curves is at least `floor`. If it has a `cap`, the sum is at most that much more.
    Bounded { floor: Rational, cap: Option<Rational> },
    /// The row before, negated. It is that row's cap.
    Mirror,
}

impl Row {
    pub fn is_bounded(&self) -> bool {
        matches!(self, Self::Bounded { .. })
    }
}

pub(crate) fn rows(flat: &Flat) -> Vec<Row> {
    let mut rows = Vec::with_capacity(flat.rows().len());
    for id in flat.rows() {
        let row = match (flat.floor(id), rows.last_mut()) {
            (None, _) => Row::Free,
            // Limits that contradict each other stay two rows, whose weights then say so.
            (Some(negated), Some(Row::Bounded { floor, cap })) if is_mirror(flat, id) && -negated >= *floor => {
                *cap = Some(-negated - &*floor);
                Row::Mirror
            }
            (Some(floor), _) => Row::Bounded { floor: floor.clone(), cap: None },
        };
        rows.push(row);
    }
    rows
}

/// Whether the curves of `row`, which is not the first, are those of the row before, negated.
fn is_mirror(flat: &Flat, row: AgentId) -> bool {
    match (flat.link(AgentId::new(row.index() - 1)), flat.link(row)) {
        (Some((total, Side::Min)), Some((other, Side::Max))) => total == other,
        (Some((total, Side::Under)), Some((other, Side::Over))) => total == other,
        _ => false,
    }
}

/// Whether `row` ties a total's quantity to the sum of its parts.
#[cfg(feature = "highs")]
pub(crate) fn ties_a_quantity(flat: &Flat, row: AgentId) -> bool {
    matches!(flat.link(row), Some((_, Side::Under | Side::Over)))
}

/// Weights of at least 0 on the rows of the flat form, from the program's. A negative one belongs to the mirror.
pub(crate) fn unsigned(mut weights: Vec<Rational>) -> Vec<Rational> {
    for row in 0..weights.len() {
        if weights[row].is_negative() {
            weights[row + 1] = -std::mem::take(&mut weights[row]);
        }
    }
    weights
}
