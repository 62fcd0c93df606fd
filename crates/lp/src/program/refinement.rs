//! Iterative refinement (Gleixner, Steffy and Wolter): a nearly optimal basis is repaired by HiGHS, not by exact pivots.
//!
//! The program is moved so that the exact vertex is its origin, and the exact reduced costs are its costs. That changes no
//! optimal basis. It is then magnified until what is wrong with the vertex is of size 1, where HiGHS can see it.

use concessions_math::Estimate;
use concessions_model::Rational;

use super::basis::{Basis, Place, Status};
use super::definition::{Program, Stopped, poll};
use super::float::{Bounds, Floats, Scaling, maximise};
use super::pricing::Prices;
use super::rounded::to_finite;
use super::vertex::{Quantity, Vertex};

/// Magnified costs are kept within this. One that is so large holds its column at its bound in any case.
const GREATEST_COST: f64 = 1e9;

pub(super) struct Refinement {
    /// The program, scaled.
    floats: Floats,
    scaling: Scaling,
    /// Values are measured in units of 2 to this power, after scaling.
    primal_unit: i64,
    /// And costs in units of 2 to this.
    dual_unit: i64,
}

impl Refinement {
    pub fn new(program: &Program) -> Self {
        let (mut floats, mut scaling) = program.rounded();
        let further = floats.scale();
        scaling.rows.iter_mut().zip(further.rows).for_each(|(shift, more)| *shift += more);
        scaling.columns.iter_mut().zip(further.columns).for_each(|(shift, more)| *shift += more);
        scaling.objective += further.objective;
        Self { floats, scaling, primal_unit: 0, dual_unit: 0 }
    }

    /// What HiGHS makes of the program as it is seen from `vertex`, and the basis at which it ends.
    pub fn improve(&mut self, vertex: &mut Vertex) -> Result<(Status, Basis), Stopped> {
        let duals = vertex.duals()?;
        let costs = reduced_costs(vertex, &duals)?;
        self.magnify(vertex, &costs, &duals);
        let cost = |estimate: &Estimate, quantity| {
            let unit = self.scaling.objective - self.unit(quantity) + self.dual_unit;
            estimate.to_f64(unit).clamp(-GREATEST_COST, GREATEST_COST)
        };

        // HiGHS has no costs on rows. So an inequality with a weight becomes an equation, with a slack column to bear it.
        let height = vertex.basis.rows.len();
        let weighted: Vec<_> =
            (0..height).filter(|&row| !duals[row].is_zero() && !vertex.program.is_equation(row)).collect();
        let mut moved = Floats::new((0..height).map(|row| self.bounds(vertex, Quantity::Row(row))).collect(), 0);
        let mut start = vertex.basis.clone();
        for (column, estimate) in costs.iter().enumerate() {
            let quantity = Quantity::Column(column);
            moved.add_column(cost(estimate, quantity), self.bounds(vertex, quantity), self.floats.column(column));
        }
        for &row in &weighted {
            let bounds = std::mem::replace(&mut moved.rows[row], Bounds::up_to(0.0));
            moved.add_column(-cost(&Estimate::of(&duals[row]), Quantity::Row(row)), bounds, [(row, -1.0)]);
            start.columns.push(start.rows[row]);
        }

        let ending = maximise(&moved, &start, vertex.stop);
        poll(vertex.stop)?;
        let Some(ending) = ending else { return Ok((Status::Failed, vertex.basis.clone())) };
        let mut basis = ending.basis;
        for (&row, place) in weighted.iter().zip(basis.columns.split_off(costs.len())) {
            if basis.is_tight(row) {
                basis.rows[row] = place;
            }
        }
        Ok((ending.status, basis))
    }

    /// Takes the worst violations as the units. Where there is none, the unit stays, so that what has been put right is
    /// not lost from sight.
    fn magnify(&mut self, vertex: &Vertex, costs: &[Estimate], duals: &[Rational]) {
        let violation = |quantity| {
            let value = vertex.values.of(quantity);
            let excess = match vertex.need(quantity) {
                0 => return None,
                1 => value.magnitude(),
                _ => (value - vertex.cap(quantity)?).magnitude(),
            };
            Some(excess - self.unit(quantity))
        };
        let primal = vertex.basic().filter_map(violation).max();

        let is_gainful = |&(column, cost): &(usize, &Estimate)| match vertex.basis.columns[column] {
            Place::Lower => cost.signum() > 0,
            Place::Upper => cost.signum() < 0,
            Place::Basic => false,
        };
        let columns = costs.iter().enumerate().filter(is_gainful);
        let columns = columns.map(|(column, cost)| cost.magnitude() + self.unit(Quantity::Column(column)));
        let rows = vertex.basis.tight_rows().filter(|&row| vertex.should_loosen(row, &duals[row]));
        let rows = rows.map(|row| duals[row].magnitude() + self.unit(Quantity::Row(row)));
        let dual = columns.chain(rows).max().map(|size| size - self.scaling.objective);

        self.primal_unit = primal.unwrap_or(self.primal_unit);
        self.dual_unit = dual.unwrap_or(self.dual_unit);
    }

    /// The exponent of the power of two that the value of `quantity` is divided by in scaling.
    fn unit(&self, quantity: Quantity) -> i64 {
        match quantity {
            Quantity::Column(column) => -self.scaling.columns[column],
            Quantity::Row(row) => self.scaling.rows[row],
        }
    }

    /// How far `quantity` can move from `vertex`, magnified.
    fn bounds(&self, vertex: &Vertex, quantity: Quantity) -> Bounds {
        let unit = self.unit(quantity) + self.primal_unit;
        let cap = vertex.cap(quantity);
        let value = cap.filter(|_| vertex.place(quantity) == Place::Upper).unwrap_or(vertex.values.of(quantity));
        Bounds {
            lower: -to_finite(value, unit),
            upper: cap.map_or(f64::INFINITY, |cap| to_finite(&(cap - value), unit)),
        }
    }
}

fn reduced_costs(vertex: &Vertex, duals: &[Rational]) -> Result<Vec<Estimate>, Stopped> {
    let prices = Prices::new(duals);
    let program = vertex.program;
    let reduced_cost = |(column, place): (usize, &Place)| match place {
        Place::Basic => Ok(Estimate::default()),
        _ => poll(vertex.stop).map(|()| prices.reduced_cost(&program.columns[column].cost, program.column(column))),
    };
    vertex.basis.columns.iter().enumerate().map(reduced_cost).collect()
}
