//! The dual simplex method for sparse programs with bounds. It only proposes: a point, and weights on the rows.
//!
//! Every column has two bounds, if need be an artificial one. So after any change of bounds the last basis is dual
//! feasible once each nonbasic column lies at the bound that its reduced cost prefers, and there is no first phase.

mod elimination;
mod factor;
mod pivot;
mod scaled;
mod sparse;
mod state;

use super::domain::Domain;
use super::program::{ColumnId, ConstraintId, Program};
use crate::problem::Id;
use crate::run::Meter;
use elimination::{Elimination, WAITING};
use factor::Factor;
use pivot::Pivoted;
pub(super) use scaled::power_of_two;
use scaled::{Columns, Scaled};
use sparse::{Matrix, Vector};
pub(super) use state::{Place, Simplex, Status};
use state::{State, Workspace, add_column};

/// How far above its lower bound a column with no end is given one. An upper bound above `FARTHEST` counts as none.
const ARTIFICIAL_RANGE: f64 = 1e9;
const FARTHEST: f64 = 1e15;
/// A reduced cost with the wrong sign moves its variable to the other bound if it is above these, for a real bound and
/// for an artificial one. Below them, the cost is shifted.
const WORTH_FLIPPING: f64 = 1e-10;
const WORTH_ARTIFICIAL: f64 = 1e-7;
/// After a step this long, the updated values have lost too many digits.
const LONG_STEP: f64 = 1e5;

/// A state to return to.
pub(super) struct Snapshot {
    state: State,
    factorisations: u64,
    updates: usize,
}

impl Simplex {
    /// `step` is that of the objective, if it moves in steps. No later domain may be wider than `root`.
    pub fn new(program: &Program, step: Option<f64>, root: &Domain) -> Self {
        let columns = vec![(Place::Lower, 1.0); program.columns.len()];
        let start = columns.into_iter().chain(program.rows.iter().map(|_| (Place::Basic, 1.0)));
        Self::starting(program, Columns::new(program, step), root, start)
    }

    /// The same basis, once the program has only the `kept` of its rows, and then new ones. Only slack rows may go.
    pub fn for_rows(&self, program: &Program, kept: &[bool], root: &Domain) -> Self {
        let stays = std::iter::repeat_n(true, self.scaled.width()).chain(kept.iter().copied());
        let old = self.state.places.iter().copied().zip(self.state.norms.iter().copied());
        let start = old.zip(stays).filter_map(|(variable, stays)| stays.then_some(variable));
        Self::starting(program, self.scaled.columns.clone(), root, start.chain(std::iter::repeat((Place::Basic, 1.0))))
    }

    fn starting(program: &Program, columns: Columns, root: &Domain, start: impl Iterator<Item = (Place, f64)>) -> Self {
        let scaled = Scaled::new(program, columns, root);
        let count = scaled.by_variable.lines();
        let (places, norms): (Vec<_>, _) = start.take(count).unzip();
        let (mut lowers, mut uppers) = (vec![0.0; scaled.width()], vec![0.0; scaled.width()]);
        for (row, scale) in program.rows.iter().zip(&scaled.row_scales) {
            lowers.push(row.lower() / scale);
            uppers.push(row.upper() / scale);
        }
        let basis = (0..count as u32).filter(|&variable| places[variable as usize] == Place::Basic).collect();
        let zeros = || vec![0.0; count];
        let state =
            State { basis, places, norms, values: zeros(), costs: zeros(), reduced_costs: zeros(), objective: 0.0 };
        let mut simplex = Self {
            space: Workspace::new(program.rows.len(), count),
            factor: Factor::new(Elimination::new(&Matrix::new())),
            factorisations: 0,
            is_artificial: vec![false; count],
            scaled,
            lowers,
            uppers,
            state,
        };
        simplex.factorise();
        simplex
    }

    /// Goes back to the basis of the logicals.
    pub fn forget_basis(&mut self, meter: &mut Meter) {
        let (width, State { basis, places, norms, .. }) = (self.scaled.width(), &mut self.state);
        places[..width].fill(Place::Lower);
        places[width..].fill(Place::Basic);
        norms.fill(1.0);
        *basis = (width as u32..places.len() as u32).collect();
        meter.spend(self.factorise());
    }

    /// Maximises within `domain`, until the objective falls below `cutoff` or after so many `pivots`.
    pub fn solve(&mut self, domain: &Domain, cutoff: f64, pivots: usize, meter: &mut Meter) -> Status {
        self.set_bounds(domain);
        self.place_nonbasics(meter);
        let highest_cost = -cutoff / self.scaled.columns.objective_scale;
        for _ in 0..=pivots {
            let is_cut_off = self.state.objective > highest_cost;
            let pivoted = if is_cut_off { Pivoted::Ended(Status::CutOff) } else { self.pivot(meter) };
            match pivoted {
                _ if meter.stopped => break,
                Pivoted::Ended(_) if self.space.longest_step > LONG_STEP => self.place_nonbasics(meter),
                Pivoted::Ended(status) => return status,
                Pivoted::Moved if !self.factor.is_stale() => {}
                Pivoted::Moved | Pivoted::Inaccurate => {
                    meter.spend(self.factorise());
                    self.place_nonbasics(meter);
                }
            }
        }
        Status::Unfinished
    }

    fn set_bounds(&mut self, domain: &Domain) {
        for (column, scale) in self.scaled.columns.scales.iter().enumerate() {
            let [lower, upper] = domain.floats(ColumnId::new(column));
            self.is_artificial[column] = upper > FARTHEST && upper > lower;
            self.lowers[column] = lower / scale;
            self.uppers[column] =
                if self.is_artificial[column] { 2.0 * lower / scale + ARTIFICIAL_RANGE } else { upper / scale };
        }
    }

    /// Factorises the basis, and works out the reduced costs afresh. Returns the work done.
    fn factorise(&mut self) -> usize {
        let elimination = self.eliminate();
        let State { basis, places, costs, reduced_costs, .. } = &mut self.state;
        for (variable, &step) in basis.clone().into_iter().zip(&elimination.column_steps) {
            basis[step as usize] = variable;
        }
        self.factor = Factor::new(elimination);
        self.factorisations += 1;

        costs.fill(0.0);
        costs[..self.scaled.width()].copy_from_slice(&self.scaled.columns.costs);
        let mut duals = Vector::new(basis.len());
        basis.iter().enumerate().for_each(|(place, &variable)| duals.set(place, costs[variable as usize]));
        self.factor.solve_transposed(&mut duals);
        let priced = |&(row, entry): &(u32, f64)| entry * duals.get(self.factor.steps[row as usize] as usize);
        for (variable, reduced) in reduced_costs.iter_mut().enumerate() {
            let price = || self.scaled.by_variable.line(variable).iter().map(priced).sum::<f64>();
            *reduced = if places[variable] == Place::Basic { 0.0 } else { costs[variable] - price() };
        }
        self.factor.cost + 2 * self.scaled.by_variable.size()
    }

    /// Where the basis is singular, logicals take the place of the variables that depend on the others.
    fn eliminate(&mut self) -> Elimination {
        let State { basis, places, norms, .. } = &mut self.state;
        loop {
            let mut columns = Matrix::new();
            basis.iter().for_each(|&v| columns.push_line(self.scaled.by_variable.line(v as usize).iter().copied()));
            let elimination = Elimination::new(&columns);
            if elimination.pivots.len() == basis.len() {
                return elimination;
            }
            let left = |steps: &[u32]| (0..steps.len()).filter(|&index| steps[index] == WAITING).collect::<Vec<_>>();
            let dependent = left(&elimination.column_steps);
            dependent.iter().for_each(|&place| places[basis[place] as usize] = Place::Lower);
            for (place, row) in dependent.into_iter().zip(left(&elimination.row_steps)) {
                let logical = self.scaled.width() + row;
                basis[place] = logical as u32;
                places[logical] = Place::Basic;
                norms[logical] = 1.0;
            }
        }
    }

    /// Puts each nonbasic variable at the bound that its reduced cost prefers, and solves for the basic ones.
    fn place_nonbasics(&mut self, meter: &mut Meter) {
        let State { basis, places, values, costs, reduced_costs, objective, .. } = &mut self.state;
        let sum = &mut self.space.column;
        sum.clear();
        let mut work = 6 * places.len();
        for (variable, place) in places.iter_mut().enumerate().filter(|(_, place)| **place != Place::Basic) {
            let (lower, upper, reduced) = (self.lowers[variable], self.uppers[variable], reduced_costs[variable]);
            let prefers_upper = match *place {
                _ if self.is_artificial[variable] => reduced < -WORTH_ARTIFICIAL,
                Place::Upper => reduced <= WORTH_FLIPPING,
                Place::Lower | Place::Basic => reduced < -WORTH_FLIPPING,
            };
            let is_upper = upper.is_finite() && (prefers_upper || lower.is_infinite());
            *place = if is_upper { Place::Upper } else { Place::Lower };
            values[variable] = if is_upper { upper } else { lower };
            if lower < upper && is_upper == (reduced > 0.0) {
                costs[variable] -= std::mem::take(&mut reduced_costs[variable]);
            }
            if values[variable] != 0.0 {
                work += 2 * add_column(&self.scaled, &self.factor, variable, -values[variable], sum);
            }
        }
        work += self.factor.solve(sum);
        basis.iter().enumerate().for_each(|(place, &variable)| values[variable as usize] = sum.get(place));
        *objective = costs.iter().zip(values.iter()).map(|(cost, value)| cost * value).sum();
        (0..basis.len()).for_each(|place| self.measure_infeasibility(place));
        self.space.longest_step = 0.0;
        meter.spend(work);
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { state: self.state.clone(), factorisations: self.factorisations, updates: self.factor.updates() }
    }

    pub fn restore(&mut self, snapshot: &mut Snapshot, meter: &mut Meter) {
        self.state = snapshot.state.clone();
        meter.spend(2 * self.state.places.len());
        if self.factorisations == snapshot.factorisations {
            self.factor.undo(snapshot.updates);
        } else {
            meter.spend(self.factorise());
            *snapshot = self.snapshot();
        }
    }

    /// What the objective is at most, by the weights so far.
    pub fn objective(&self) -> f64 {
        -self.state.objective * self.scaled.columns.objective_scale
    }

    /// The value of each column.
    pub fn point(&self) -> Vec<f64> {
        self.state.values.iter().zip(&self.scaled.columns.scales).map(|(value, scale)| value * scale).collect()
    }

    pub fn place_of(&self, column: ColumnId) -> Place {
        self.state.places[column]
    }

    /// What the objective loses for each unit by which `column` leaves its bound.
    pub fn reduced_cost(&self, column: ColumnId) -> f64 {
        let Columns { scales, objective_scale, .. } = &self.scaled.columns;
        self.state.reduced_costs[column].abs() * objective_scale / scales[column]
    }

    /// Whether `row` is held at its least value or at its greatest, unless it is slack.
    pub fn tight_side(&self, row: ConstraintId) -> Option<bool> {
        let logical = self.scaled.width() + row.index();
        (self.state.places[logical] != Place::Basic).then(|| match self.lowers[logical] == self.uppers[logical] {
            true => self.state.reduced_costs[logical] >= 0.0,
            false => self.state.places[logical] == Place::Lower,
        })
    }

    /// The weights on the rows, where the objective has 1. A negative one is on a row's upper bound.
    pub fn weights(&self) -> Vec<(ConstraintId, f64)> {
        self.weights_from(self.scaled.columns.objective_scale, 0.0)
    }

    /// After [`Status::Infeasible`], the weights under which the rows alone fall short.
    pub fn farkas_weights(&self) -> Vec<(ConstraintId, f64)> {
        self.weights_from(0.0, 1.0)
    }

    /// After [`Status::Infeasible`], weights on the rows under which the objective is well below `cutoff`.
    pub fn weights_below(&self, cutoff: f64) -> Vec<(ConstraintId, f64)> {
        let scale = self.scaled.columns.objective_scale;
        self.weights_from(scale, (2.0 * (self.objective() - cutoff).max(0.0) + scale) / self.space.shortfall)
    }

    fn weights_from(&self, of_duals: f64, of_ray: f64) -> Vec<(ConstraintId, f64)> {
        let duals = &self.state.reduced_costs[self.scaled.width()..];
        let weight = |row: usize| {
            let ray = self.space.direction * self.space.inverse_row.get(self.factor.steps[row] as usize);
            (ConstraintId::new(row), (of_duals * duals[row] + of_ray * ray) / self.scaled.row_scales[row])
        };
        (0..duals.len()).map(weight).filter(|&(_, weight)| weight != 0.0).collect()
    }

    /// The basic columns, each with its place in the basis and the squared norm of its row of the inverse.
    pub fn basic_columns(&self) -> impl Iterator<Item = (ColumnId, usize, f64)> {
        let basics = self.state.basis.iter().map(|&variable| variable as usize).enumerate();
        let columns = basics.filter(|&(_, variable)| variable < self.scaled.width());
        columns.map(|(place, column)| (ColumnId::new(column), place, self.state.norms[column]))
    }

    /// The multiples of rows in whose sum the basic column at `place` has 1, and every other basic variable 0.
    pub fn tableau_row(&mut self, place: usize, meter: &mut Meter) -> Vec<(ConstraintId, f64)> {
        meter.spend(self.find_inverse_row(place));
        let scale = self.scaled.columns.scales[self.state.basis[place] as usize];
        let mut multiples = Vec::new();
        self.space.inverse_row.each(|step, multiple| {
            let row = self.factor.rows[step] as usize;
            multiples.push((ConstraintId::new(row), multiple * scale / self.scaled.row_scales[row]));
        });
        multiples
    }
}
