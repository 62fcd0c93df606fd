//! What the simplex method keeps between its iterations.

use super::factor::Factor;
use super::scaled::Scaled;
use super::sparse::Vector;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::branch_and_cut) enum Status {
    Optimal,
    /// The objective has fallen below the cutoff.
    CutOff,
    Infeasible,
    /// It ran out of pivots or of precision, or the meter stopped it.
    Unfinished,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::branch_and_cut) enum Place {
    Basic,
    Lower,
    Upper,
}

/// What a pivot changes, besides the factorisation. All but `basis` have an entry for each variable.
#[derive(Clone)]
pub(super) struct State {
    pub(super) basis: Vec<u32>,
    pub(super) places: Vec<Place>,
    pub(super) values: Vec<f64>,
    /// The costs with their shifts.
    pub(super) costs: Vec<f64>,
    pub(super) reduced_costs: Vec<f64>,
    /// The squared norm of a basic variable's row of the inverse, for the steepest edge.
    pub(super) norms: Vec<f64>,
    pub(super) objective: f64,
}

pub(in crate::branch_and_cut) struct Simplex {
    pub(super) scaled: Scaled,
    pub(super) lowers: Vec<f64>,
    pub(super) uppers: Vec<f64>,
    /// Whether each variable's upper bound is artificial.
    pub(super) is_artificial: Vec<bool>,
    pub(super) state: State,
    pub(super) factor: Factor,
    pub(super) factorisations: u64,
    pub(super) space: Workspace,
}

/// A nonbasic variable whose reduced cost the dual step takes towards 0.
#[derive(Clone, Copy)]
pub(super) struct Breakpoint {
    pub(super) variable: usize,
    /// The size of its entry in the pivot row.
    pub(super) size: f64,
    /// The step at which its reduced cost is 0.
    pub(super) step: f64,
}

pub(super) struct Workspace {
    /// The square of how far the variable at each place of the basis lies beyond its bounds.
    pub(super) infeasibilities: Vector,
    /// The leaving variable's row of the inverse, and of the tableau.
    pub(super) inverse_row: Vector,
    pub(super) pivot_row: Vector,
    pub(super) column: Vector,
    pub(super) other: Vector,
    pub(super) breakpoints: Vec<Breakpoint>,
    /// 1 if the leaving variable lies above its upper bound, and -1 if below its lower.
    pub(super) direction: f64,
    /// How far beyond it still lies after all flips, if nothing can enter.
    pub(super) shortfall: f64,
    /// The furthest that a variable has moved since the values were solved for.
    pub(super) longest_step: f64,
}

impl Workspace {
    pub fn new(rows: usize, variables: usize) -> Self {
        Self {
            infeasibilities: Vector::new(rows),
            inverse_row: Vector::new(rows),
            pivot_row: Vector::new(variables),
            column: Vector::new(rows),
            other: Vector::new(rows),
            breakpoints: Vec::new(),
            direction: 0.0,
            shortfall: 0.0,
            longest_step: 0.0,
        }
    }
}

/// Adds `multiple` times the column of `variable` to `sum`, which is in the order of the factor. Returns its length.
#[inline]
pub(super) fn add_column(scaled: &Scaled, factor: &Factor, variable: usize, multiple: f64, sum: &mut Vector) -> usize {
    let entries = scaled.by_variable.line(variable);
    entries.iter().for_each(|&(row, entry)| sum.add(factor.steps[row as usize] as usize, multiple * entry));
    entries.len()
}
