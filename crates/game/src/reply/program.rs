//! Small concave quadratic programs, solved exactly by Lemke's method.
//!
//! The lexicographic ratio test acts as a vanishing cost on each column, far greater on an earlier one than on a later
//! one. So the method cannot cycle, and ends at the least of the best solutions.

use concessions_math::Rational;

use crate::failure::{Effort, Failure};

/// Maximise the sum of `slope·z + bend·z²` over z ≥ 0. No bend is positive.
#[derive(Clone, Default)]
pub(super) struct Program {
    /// The slope and the bend of each column.
    pub(super) columns: Vec<(Rational, Rational)>,
    /// Sums of columns with factors, each with the most that it may be.
    pub(super) rows: Vec<(Vec<(usize, Rational)>, Rational)>,
}

pub(super) enum Solution {
    Best(Vec<Rational>),
    /// The program is infeasible or unbounded. In the second case, these columns grow.
    Ray(Vec<usize>),
}

impl Program {
    pub(super) fn solve(&self, effort: &mut Effort) -> Result<Solution, Failure> {
        let size = self.columns.len() + self.rows.len();
        // Paying well for the tableau bounds its memory too.
        effort.spend(size.saturating_mul(size).saturating_mul(4))?;
        let (matrix, offsets) = self.conditions();
        let mut z = match lemke(&matrix, &offsets, effort)? {
            Solution::Best(z) => z,
            ray => return Ok(ray),
        };
        // These conditions prove the solution best, whatever the pivots did.
        let holds = matrix.iter().zip(&offsets).zip(&z).all(|((row, offset), own)| {
            let slack = offset + row.iter().zip(&z).map(|(factor, z)| factor * z).sum::<Rational>();
            !slack.is_negative() && !own.is_negative() && (slack.is_zero() || own.is_zero())
        });
        z.truncate(self.columns.len());
        if holds { Ok(Solution::Best(z)) } else { Err(Failure::NotFound) }
    }

    /// M and q of the Karush-Kuhn-Tucker conditions: z ≥ 0, q + Mz ≥ 0, and one of each pair is 0. Here z is the
    /// columns and then the rows' prices.
    fn conditions(&self) -> (Vec<Vec<Rational>>, Vec<Rational>) {
        let size = self.columns.len() + self.rows.len();
        let mut matrix = vec![vec![Rational::ZERO; size]; size];
        let mut offsets = Vec::new();
        for (column, (slope, bend)) in self.columns.iter().enumerate() {
            matrix[column][column] = -(bend + bend);
            offsets.push(-slope);
        }
        for (row, (factors, most)) in (self.columns.len()..).zip(&self.rows) {
            for (column, factor) in factors {
                matrix[*column][row] = factor.clone();
                matrix[row][*column] = -factor;
            }
            offsets.push(most.clone());
        }
        (matrix, offsets)
    }
}

fn lemke(matrix: &[Vec<Rational>], offsets: &[Rational], effort: &mut Effort) -> Result<Solution, Failure> {
    // The tableau's columns are the right-hand side, the slacks, z, and an artificial variable.
    let size = offsets.len();
    let (first_z, artificial) = (1 + size, 1 + 2 * size);
    let start = |row: usize| {
        let slacks = (0..size).map(|column| Rational::from(i32::from(column == row)));
        let z = matrix[row].iter().map(|factor| -factor);
        std::iter::once(offsets[row].clone()).chain(slacks).chain(z).chain([-Rational::ONE]).collect::<Vec<_>>()
    };
    let mut tableau: Vec<_> = (0..size).map(start).collect();
    let mut basis: Vec<_> = (1..=size).collect();
    let mut entering = artificial;
    let mut leaving = (0..size).filter(|&row| offsets[row].is_negative()).min_by_key(|&row| &tableau[row][..first_z]);
    while let Some(row) = leaving {
        pivot(&mut tableau, row, entering, effort)?;
        let left = std::mem::replace(&mut basis[row], entering);
        if left == artificial {
            break;
        }
        entering = if left < first_z { left + size } else { left - size };
        let ratios = |row: usize| {
            let row = &tableau[row];
            row[..first_z].iter().map(move |entry| entry / &row[entering])
        };
        leaving =
            (0..size).filter(|&row| tableau[row][entering].is_positive()).min_by(|&a, &b| ratios(a).cmp(ratios(b)));
        if leaving.is_none() {
            let growing = (0..size).filter(|&row| tableau[row][entering].is_negative()).map(|row| basis[row]);
            return Ok(Solution::Ray(growing.chain([entering]).filter_map(|z| z.checked_sub(first_z)).collect()));
        }
    }
    let mut z = vec![Rational::ZERO; size];
    for (row, basic) in tableau.iter().zip(basis).filter(|(_, basic)| *basic >= first_z) {
        z[basic - first_z] = row[0].clone();
    }
    Ok(Solution::Best(z))
}

fn pivot(tableau: &mut [Vec<Rational>], row: usize, column: usize, effort: &mut Effort) -> Result<(), Failure> {
    let scaled: Vec<_> = tableau[row].iter().map(|entry| entry / &tableau[row][column]).collect();
    for other in tableau.iter_mut().filter(|other| !other[column].is_zero()) {
        let factor = other[column].clone();
        effort.spend_on(scaled.len().div_ceil(4), [&factor, &scaled[0]])?;
        other.iter_mut().zip(&scaled).filter(|(_, by)| !by.is_zero()).for_each(|(entry, by)| *entry -= &factor * by);
    }
    tableau[row] = scaled;
    Ok(())
}
