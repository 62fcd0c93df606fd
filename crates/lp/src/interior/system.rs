//! The linear system of a Newton step, with an unknown for each column and one for each row:
//!
//! ```text
//! |  D  -Jᵀ |      D is the Lagrangian's curvature with the bounds' barriers, and is diagonal.
//! | -J  -E  |      E holds s/λ for an inequality, and 0 for an equation.
//! ```
//!
//! To eliminate the columns first gives the normal equations, which need no regularisation. But a long column would fill
//! them, so in a large program such columns take their turn among the rows.

use std::num::NonZeroUsize;

use concessions_math::float::{Ldl, minimum_degree};
use concessions_model::Stop;

use super::program::Program;
use crate::program::Stopped;

/// With no more rows than this, dense normal equations cost little.
const FEW_ROWS: usize = 256;
/// They are sparse if the columns that hold a typical entry are no longer than this.
const TYPICAL_LENGTH: usize = 16;
/// A column this short goes first in any case.
const SHORT: usize = 3;
/// What is added to E in a row that may go before one of its columns, with rows and weights of size 1.
const REGULARISATION: f64 = 1e-12;
/// A solution is refined at most so often, and not after so many refinements in a row that gain little.
const MOST_REFINEMENTS: usize = 12;
const MOST_IDLE: usize = 3;

pub(super) struct System {
    ldl: Ldl,
    /// The column and the row of each entry of J, as unknowns.
    places: Vec<(u32, u32)>,
    /// Those of -J.
    entries: Vec<f64>,
    diagonal: Vec<f64>,
    /// For each equation of the system, what an error of 1 in it is worth in units of the objective.
    worths: Vec<f64>,
    /// The rows that may go before one of their columns.
    early_rows: Vec<usize>,
}

impl System {
    pub fn new(program: &Program, threads: Option<NonZeroUsize>) -> Self {
        let (columns, rows) = (program.columns.len(), program.constants.len());
        let mut places = Vec::with_capacity(program.entries.len());
        for (column, index) in program.columns.iter().zip(0..) {
            places.extend(program.entries_of(column).iter().map(|entry| (index, columns as u32 + entry.row)));
        }
        let pairs: usize = program.columns.iter().map(|column| column.entries.len().pow(2)).sum();
        let is_sparse = pairs <= TYPICAL_LENGTH * places.len();
        let longest_first = if is_sparse || rows <= FEW_ROWS { rows } else { SHORT };
        let is_first = |&column: &u32| program.columns[column as usize].entries.len() <= longest_first;
        let (mut order, late): (Vec<u32>, Vec<u32>) = (0..columns as u32).partition(is_first);

        let mut is_early = vec![false; rows];
        let late_entries = late.iter().flat_map(|&column| program.entries_of(&program.columns[column as usize]));
        late_entries.for_each(|entry| is_early[entry.row as usize] = true);
        let rest: Vec<_> = late.iter().copied().chain(columns as u32..(columns + rows) as u32).collect();
        if is_sparse || rows > FEW_ROWS {
            let edges = remaining_edges(program, &order, &late);
            order.extend(minimum_degree(rest.len(), &edges).into_iter().map(|node| rest[node as usize]));
        } else {
            order.extend(rest);
        }
        Self {
            ldl: Ldl::new(&places, order, threads),
            places,
            entries: Vec::new(),
            diagonal: Vec::new(),
            worths: Vec::new(),
            early_rows: (0..rows).filter(|&row| is_early[row]).map(|row| columns + row).collect(),
        }
    }

    /// Factors the system. `diagonal` holds D and then -E, and `worths` is as the field. The objective has the size `stakes`.
    pub fn factor(
        &mut self,
        jacobian: &[f64],
        diagonal: Vec<f64>,
        worths: Vec<f64>,
        stakes: f64,
        stop: &Stop,
    ) -> Result<(), Stopped> {
        self.entries.clear();
        self.entries.extend(jacobian.iter().map(|slope| -slope));
        let mut regularised = diagonal.clone();
        self.early_rows.iter().for_each(|&row| regularised[row] -= REGULARISATION * stakes / worths[row].powi(2));
        self.diagonal = diagonal;
        self.worths = worths;
        self.ldl.factor(&regularised, &self.entries, stop).map_err(|_| Stopped)
    }

    /// The solution for `right`, refined until no equation's error is worth more than `tolerance`, or floats give out.
    ///
    /// Near the optimum, rounding spoils a few pivots altogether. Plain iterative refinement then stalls, so this is the
    /// generalised conjugate residual method, which takes about one step for each such pivot.
    pub fn solve(&mut self, right: &[f64], tolerance: f64) -> Vec<f64> {
        let mut solution = right.to_vec();
        self.ldl.solve(&mut solution);
        if tolerance.is_infinite() {
            return solution;
        }
        // Errors are measured by their worth throughout.
        let mut errors: Vec<_> = right.iter().zip(&self.worths).map(|(right, worth)| right * worth).collect();
        add(&mut errors, -1.0, &self.effect(&solution));
        // The corrections so far, with their effects, which are orthonormal.
        let mut earlier: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
        let mut idle = 0;
        while earlier.len() < MOST_REFINEMENTS && idle < MOST_IDLE && errors.iter().any(|error| error.abs() > tolerance)
        {
            let mut correction: Vec<_> = errors.iter().zip(&self.worths).map(|(error, worth)| error / worth).collect();
            self.ldl.solve(&mut correction);
            let mut effect = self.effect(&correction);
            for (other, other_effect) in &earlier {
                let overlap = dot(&effect, other_effect);
                add(&mut effect, -overlap, other_effect);
                add(&mut correction, -overlap, other);
            }
            let norm = dot(&effect, &effect).sqrt();
            if !norm.is_normal() {
                break;
            }
            effect.iter_mut().chain(&mut correction).for_each(|number| *number /= norm);
            let length = dot(&errors, &effect);
            idle = if length * length < dot(&errors, &errors) / 4.0 { idle + 1 } else { 0 };
            add(&mut solution, length, &correction);
            add(&mut errors, -length, &effect);
            earlier.push((correction, effect));
        }
        solution
    }

    /// The left side of each equation at `unknowns`, times its worth.
    fn effect(&self, unknowns: &[f64]) -> Vec<f64> {
        let mut effect: Vec<_> = self.diagonal.iter().zip(unknowns).map(|(entry, unknown)| entry * unknown).collect();
        for (&(column, row), entry) in self.places.iter().zip(&self.entries) {
            effect[column as usize] += entry * unknowns[row as usize];
            effect[row as usize] += entry * unknowns[column as usize];
        }
        effect.iter_mut().zip(&self.worths).for_each(|(effect, worth)| *effect *= worth);
        effect
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn add(target: &mut [f64], factor: f64, other: &[f64]) {
    target.iter_mut().zip(other).for_each(|(target, other)| *target += factor * other);
}

/// The graph that is left once the `first` columns are eliminated. Its nodes are the `late` columns, and then the rows.
fn remaining_edges(program: &Program, first: &[u32], late: &[u32]) -> Vec<(u32, u32)> {
    let nodes_of = |column: u32| {
        let entries = program.entries_of(&program.columns[column as usize]);
        entries.iter().map(|entry| late.len() as u32 + entry.row)
    };
    let mut edges = Vec::new();
    for &column in first {
        for (place, node) in nodes_of(column).enumerate() {
            edges.extend(nodes_of(column).skip(place + 1).map(|other| (node, other)));
        }
    }
    for (&column, node) in late.iter().zip(0..) {
        edges.extend(nodes_of(column).map(|row| (node, row)));
    }
    edges
}
