//! An iterate, or a direction, as pairs of numbers whose products go to 0.
//!
//! | Pair | Primal | Dual |
//! |---|---|---|
//! | The first | τ, the homogeneous model's scale, which is kept at 1 | κ |
//! | One for each column | its value x | z |
//! | One for each column of finite length | its slack v | w |
//! | One for each inequality | its slack s | its weight λ |
//!
//! The weights of the equations follow, with no partner.

use std::ops::Range;

use super::program::Program;

/// Which pairs are which.
pub(super) struct Layout {
    pub columns: Range<usize>,
    pub caps: Range<usize>,
    pub inequalities: Range<usize>,
    /// The inequalities, and then the equations.
    pub rows: Range<usize>,
    /// The column of each cap.
    pub capped: Vec<usize>,
}

impl Layout {
    pub fn new(program: &Program) -> Self {
        let is_capped = |&column: &usize| program.columns[column].length.is_finite();
        let capped: Vec<_> = (0..program.columns.len()).filter(is_capped).collect();
        let columns = 1..1 + program.columns.len();
        let caps = columns.end..columns.end + capped.len();
        let inequalities = caps.end..caps.end + program.inequalities;
        let rows = caps.end..caps.end + program.constants.len();
        Self { columns, caps, inequalities, rows, capped }
    }

    pub fn zeros(&self) -> Point {
        Point { primal: vec![0.0; self.inequalities.end], dual: vec![0.0; self.rows.end] }
    }
}

#[derive(Clone)]
pub(super) struct Point {
    pub primal: Vec<f64>,
    pub dual: Vec<f64>,
}

impl Point {
    /// The product of each pair.
    pub fn products(&self) -> impl Iterator<Item = f64> {
        self.primal.iter().zip(&self.dual).map(|(primal, dual)| primal * dual)
    }

    /// The same after a step of length `alpha` along `direction`.
    pub fn products_after(&self, alpha: f64, direction: &Self) -> impl Iterator<Item = f64> {
        let primal = self.primal.iter().zip(&direction.primal).map(move |(x, dx)| x + alpha * dx);
        let dual = self.dual.iter().zip(&direction.dual).map(move |(z, dz)| z + alpha * dz);
        primal.zip(dual).map(|(primal, dual)| primal * dual)
    }

    /// Adds `factor` times `other`.
    pub fn add(&mut self, factor: f64, other: &Self) {
        self.primal.iter_mut().zip(&other.primal).for_each(|(x, dx)| *x += factor * dx);
        self.dual.iter_mut().zip(&other.dual).for_each(|(z, dz)| *z += factor * dz);
    }

    /// Divides everything by τ, and returns what that was.
    pub fn normalise(&mut self) -> f64 {
        let tau = self.primal[0];
        self.primal.iter_mut().chain(&mut self.dual).for_each(|number| *number /= tau);
        tau
    }

    /// The length of the step along `direction` at which some number of a pair reaches 0. It may be infinite.
    pub fn longest_step(&self, direction: &Self) -> f64 {
        let steepest = |numbers: &[f64], changes: &[f64]| {
            let falls = numbers.iter().zip(changes).map(|(number, change)| -change / number);
            falls.fold(0.0, |steepest, fall| if fall > steepest { fall } else { steepest })
        };
        let dual = steepest(&self.dual[..self.primal.len()], &direction.dual);
        steepest(&self.primal, &direction.primal).max(dual).recip()
    }
}
