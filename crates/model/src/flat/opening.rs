//! The lines with which a proof says how its rows and quantities follow from the setting.

use concessions_formats::proof::{Lines, ROUNDS_ALONG_CELLS};

use super::{Flat, Role, Values};
use crate::{Domain, Rational, VariableId};

impl Flat<'_> {
    /// The declarations of a proof, in the least version that the setting needs. `cells` gives the starts of the cells into which a
    /// quantity of [`Values::Whole`] was divided.
    pub fn opening_of_proof(&self, cells: impl Fn(VariableId) -> Vec<Rational>) -> Lines {
        let has_ranges = self.quantities().any(|quantity| *self.values(quantity) == Values::Whole);
        let mut lines = Lines::new(self.setting.version().max(if has_ranges { ROUNDS_ALONG_CELLS } else { 1 }));
        // Each list starts with 0, which a proof leaves out.
        for quantity in self.quantities() {
            match (self.role(quantity), self.values(quantity)) {
                (Role::Variable, Values::Listed(xs)) if self.setting.domain(quantity) == Domain::Whole => {
                    lines.declare_cells(quantity, &xs[1..]);
                }
                (Role::Variable, Values::Whole) => lines.declare_cells(quantity, cells(quantity).iter().skip(1)),
                (Role::Above(total, _), Values::Listed(xs)) => lines.declare_listed_total(*total, &xs[1..]),
                (Role::Above(total, _), _) => lines.declare_total(*total),
                _ => {}
            }
        }
        for (total, side) in &self.links {
            lines.declare_row(*total, side.name());
        }
        lines
    }
}
