//! The inverse of a basis: an LU factorisation, and an eta matrix for each pivot since (the product form).
//!
//! Rows and basic variables are both numbered by their steps in the elimination, so L and U are triangular as they stand.

use super::elimination::Elimination;
use super::sparse::{Matrix, Vector};

/// Anything smaller is a rounding error.
const NOISE: f64 = 1e-14;
const MOST_ETAS: usize = 200;

/// A triangular matrix without its diagonal.
struct Triangle {
    columns: Matrix,
    rows: Matrix,
}

pub(super) struct Factor {
    /// The step of each row, and the row of each step.
    pub steps: Vec<u32>,
    pub rows: Vec<u32>,
    lower: Triangle,
    upper: Triangle,
    inverse_pivots: Vec<f64>,
    /// Each eta's column without its pivot, and the pivot's place and inverse.
    etas: Matrix,
    eta_pivots: Vec<(usize, f64)>,
    /// The work of the factorisation, and what the etas have added to the pivots since.
    pub cost: usize,
    upkeep: usize,
}

impl Factor {
    /// The elimination must have had a pivot in every row.
    pub fn new(elimination: Elimination) -> Self {
        let Elimination { row_steps, column_steps, pivots, lower, upper, work } = elimination;
        let size = pivots.len();
        let triangle = |entries: Vec<(u32, u32, f64)>| {
            let by_steps = |&(row, column, value): &(u32, u32, f64)| {
                (column_steps[column as usize], (row_steps[row as usize], value))
            };
            let columns = Matrix::gather(size, entries.iter().map(by_steps));
            Triangle { rows: columns.transposed(size), columns }
        };
        let mut rows = vec![0; size];
        (0..).zip(&row_steps).for_each(|(row, &step)| rows[step as usize] = row);
        Self {
            cost: work + 20 * (lower.len() + upper.len()),
            lower: triangle(lower),
            upper: triangle(upper),
            steps: row_steps,
            rows,
            inverse_pivots: pivots.into_iter().map(f64::recip).collect(),
            etas: Matrix::new(),
            eta_pivots: Vec::new(),
            upkeep: 0,
        }
    }

    /// Multiplies `vector` by the inverse (FTRAN), and returns the work done.
    pub fn solve(&self, vector: &mut Vector) -> usize {
        let mut work = self.eta_pivots.len();
        vector.sweep_up(|vector, step| work += substitute(&self.lower.columns, step, 1.0, vector));
        vector.sweep_down(|vector, k| work += substitute(&self.upper.columns, k, self.inverse_pivots[k], vector));
        for (eta, &(place, inverse)) in self.eta_pivots.iter().enumerate() {
            if vector.get(place).abs() > NOISE {
                let value = vector.get(place) * inverse;
                vector.set(place, value);
                work += self.etas.add_line(eta, -value, vector);
            }
        }
        2 * work
    }

    /// Multiplies `vector` by the transpose of the inverse (BTRAN), and returns the work done.
    pub fn solve_transposed(&self, vector: &mut Vector) -> usize {
        let mut work = self.etas.size() / 2;
        for (eta, &(place, inverse)) in self.eta_pivots.iter().enumerate().rev() {
            let others: f64 = self.etas.line(eta).iter().map(|&(k, value)| value * vector.get(k as usize)).sum();
            vector.set(place, (vector.get(place) - others) * inverse);
        }
        vector.sweep_up(|vector, k| work += substitute(&self.upper.rows, k, self.inverse_pivots[k], vector));
        vector.sweep_down(|vector, step| work += substitute(&self.lower.rows, step, 1.0, vector));
        2 * work
    }

    /// Replaces the basic variable at `place` by one whose column, times the inverse, is `column`.
    pub fn update(&mut self, place: usize, column: &Vector) {
        self.etas.push_line_with(|entries| {
            column.each(|k, value| entries.extend((k != place && value.abs() > NOISE).then_some((k as u32, value))));
        });
        self.eta_pivots.push((place, column.get(place).recip()));
        self.upkeep += 3 * self.etas.size();
    }

    pub fn updates(&self) -> usize {
        self.eta_pivots.len()
    }

    /// Goes back to when there were so many `updates`.
    pub fn undo(&mut self, updates: usize) {
        self.etas.truncate(updates);
        self.eta_pivots.truncate(updates);
    }

    /// Whether the etas have cost as much as to start afresh.
    pub fn is_stale(&self) -> bool {
        self.updates() >= MOST_ETAS || self.updates() > 0 && self.upkeep > 2 * self.cost
    }
}

/// One step of a triangular solve. Returns the work done.
#[inline]
fn substitute(triangle: &Matrix, step: usize, inverse_pivot: f64, vector: &mut Vector) -> usize {
    if vector.get(step).abs() <= NOISE {
        vector.set(step, 0.0);
        return 1;
    }
    let value = vector.get(step) * inverse_pivot;
    vector.set(step, value);
    2 + triangle.add_line(step, -value, vector)
}
