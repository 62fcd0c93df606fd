//! Iterative refinement (Gleixner, Steffy and Wolter): a nearly optimal basis is repaired by HiGHS, not by exact pivots.
//!
//! The program is moved so that the exact vertex is its origin, and the exact reduced costs are its costs. That changes no
//! optimal basis. It is then magnified until what is wrong with the vertex is of size 1, where HiGHS can see it.
//!
//! Floats cannot hold the magnified errors beside what was of ordinary size. So a bound that is now far away is dropped,
//! and whatever is now very costly is held where it is. If that leaves no optimum, the magnification is lessened.

use concessions_math::Estimate;
use concessions_model::Rational;

use super::basis::{Basis, Place, Status};
use super::definition::{Program, Stopped, poll};
use super::float::{Bounds, Floats, Method, Scaling, maximise};
use super::pricing::Prices;
use super::vertex::{Quantity, Vertex};

/// A magnified distance or cost is out of sight beyond 2 to this power.
const HORIZON: i64 = 22;

pub(super) struct Refinement {
    /// The program, scaled.
    floats: Floats,
    scaling: Scaling,
    /// Scaled distances are measured in units of 2 to this power.
    primal_unit: i64,
    /// And scaled costs in units of 2 to this.
    dual_unit: i64,
}

/// A number in the scaled program, of any size.
#[derive(Clone, Copy)]
struct Figure {
    estimate: Estimate,
    /// The exponent of the power of two that the estimate is to be divided by.
    shift: i64,
}

impl Figure {
    fn magnitude(self) -> Option<i64> {
        (self.estimate.signum() != 0).then(|| self.estimate.magnitude() - self.shift)
    }

    fn is_in_sight(self, unit: i64) -> bool {
        self.magnitude().is_none_or(|magnitude| magnitude <= unit + HORIZON)
    }

    fn in_units(self, unit: i64) -> f64 {
        self.estimate.to_f64(self.shift + unit)
    }
}

/// A column or a row, as it is seen from the vertex.
struct View {
    /// How far it can fall, and rise. A negative figure is a broken bound.
    room: [Option<Figure>; 2],
    /// What the objective gains as it rises.
    cost: Figure,
    /// Whether it would pay to move it off its bound.
    is_gainful: bool,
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
        let views = self.views(vertex)?;
        let rooms = || views.iter().flat_map(|view| view.room).flatten();
        let costs = || views.iter().map(|view| view.cost);
        let broken = rooms().filter(|room| room.estimate.signum() < 0);
        let gainful = views.iter().filter(|view| view.is_gainful).map(|view| view.cost);
        // Where nothing is wrong the unit stays, so that what has been put right is not lost from sight.
        self.primal_unit = broken.filter_map(Figure::magnitude).max().unwrap_or(self.primal_unit);
        self.dual_unit = gainful.filter_map(Figure::magnitude).max().unwrap_or(self.dual_unit);
        loop {
            let (status, basis) = self.solve(vertex, &views);
            poll(vertex.stop)?;
            let dropped = rooms().filter(|room| !room.is_in_sight(self.primal_unit)).filter_map(Figure::magnitude);
            let held = costs().filter(|cost| !cost.is_in_sight(self.dual_unit)).filter_map(Figure::magnitude);
            match (status, dropped.min(), held.min()) {
                (Status::Unbounded, Some(nearest), _) => self.primal_unit = nearest,
                (Status::Infeasible | Status::Failed, _, Some(cheapest)) => self.dual_unit = cheapest,
                (Status::Failed, Some(nearest), None) => self.primal_unit = nearest,
                _ => return Ok((status, basis)),
            }
        }
    }

    /// The columns, and then the rows.
    fn views(&self, vertex: &mut Vertex) -> Result<Vec<View>, Stopped> {
        let duals = vertex.duals()?;
        let prices = Prices::new(&duals);
        let program = vertex.program;
        let view = |quantity: Quantity| {
            poll(vertex.stop)?;
            let place = vertex.place(quantity);
            let (cost, shift) = match quantity {
                Quantity::Column(column) if place == Place::Basic => {
                    (Estimate::default(), -self.scaling.columns[column])
                }
                Quantity::Column(column) => {
                    let cost = prices.reduced_cost(&program.columns[column].cost, program.column(column));
                    (cost, -self.scaling.columns[column])
                }
                Quantity::Row(row) if program.is_equation(row) => (Estimate::default(), self.scaling.rows[row]),
                Quantity::Row(row) => (Estimate::of(&-&duals[row]), self.scaling.rows[row]),
            };
            let cap = vertex.cap(quantity);
            let value = cap.filter(|_| place == Place::Upper).unwrap_or(vertex.values.of(quantity));
            let room = |distance: &Rational| Figure { estimate: Estimate::of(distance), shift };
            Ok(View {
                room: [Some(room(value)), cap.map(|cap| room(&(cap - value)))],
                cost: Figure { estimate: cost, shift: self.scaling.objective - shift },
                is_gainful: cost.signum() == if place == Place::Upper { -1 } else { 1 },
            })
        };
        (0..program.columns.len()).map(Quantity::Column).chain((0..duals.len()).map(Quantity::Row)).map(view).collect()
    }

    /// Has HiGHS solve the magnified program.
    fn solve(&self, vertex: &Vertex, views: &[View]) -> (Status, Basis) {
        let (columns, rows) = views.split_at(vertex.basis.columns.len());
        let mut magnified = Floats::new(rows.iter().map(|row| self.bounds(row)).collect(), 0);
        let mut start = vertex.basis.clone();
        for (column, view) in columns.iter().enumerate() {
            magnified.add_column(self.cost(view), self.bounds(view), self.floats.column(column));
        }
        // HiGHS has no costs on rows. So a row with one becomes an equation, with a slack column to bear it.
        let costly: Vec<_> = (0..rows.len()).filter(|&row| self.cost(&rows[row]) != 0.0).collect();
        for &row in &costly {
            let bounds = std::mem::replace(&mut magnified.rows[row], Bounds::up_to(0.0));
            magnified.add_column(self.cost(&rows[row]), bounds, [(row, -1.0)]);
            start.columns.push(start.rows[row]);
        }

        let Some(ending) = maximise(&magnified, &start, Method::Either, vertex.stop) else {
            return (Status::Failed, vertex.basis.clone());
        };
        let mut basis = ending.basis;
        for (&row, place) in costly.iter().zip(basis.columns.split_off(columns.len())) {
            if basis.is_tight(row) {
                basis.rows[row] = place;
            }
        }
        // To HiGHS, the two bounds of what is held are the same.
        let before = vertex.basis.columns.iter().chain(&vertex.basis.rows);
        for ((place, before), view) in basis.columns.iter_mut().chain(&mut basis.rows).zip(before).zip(views) {
            if self.is_held(view) && *place != Place::Basic {
                *place = *before;
            }
        }
        (ending.status, basis)
    }

    fn is_held(&self, view: &View) -> bool {
        !view.cost.is_in_sight(self.dual_unit)
    }

    fn cost(&self, view: &View) -> f64 {
        if self.is_held(view) { 0.0 } else { view.cost.in_units(self.dual_unit) }
    }

    fn bounds(&self, view: &View) -> Bounds {
        let [fall, rise] = view.room.map(|room| match room {
            _ if self.is_held(view) => 0.0,
            Some(room) if room.is_in_sight(self.primal_unit) => room.in_units(self.primal_unit),
            _ => f64::INFINITY,
        });
        Bounds { lower: -fall, upper: rise }
    }
}
