//! Gaussian elimination with row exchanges, for the small floating-point system of the binding agents.

/// A pivot smaller than this counts as 0.
const TINY: f64 = 1e-12;

/// A square matrix, and after [`factor`](Self::factor) its triangular factors.
#[derive(Default)]
pub(super) struct Lu {
    size: usize,
    entries: Vec<f64>,
    /// The row that each row was exchanged with, in turn.
    exchanges: Vec<usize>,
}

impl Lu {
    /// Starts again with a matrix of zeros.
    pub fn clear(&mut self, size: usize) {
        self.size = size;
        self.entries.clear();
        self.entries.resize(size * size, 0.0);
        self.exchanges.clear();
    }

    pub fn set(&mut self, row: usize, column: usize, entry: f64) {
        self.entries[row * self.size + column] = entry;
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.size..][..self.size]
    }

    /// Returns whether the matrix is nonsingular.
    pub fn factor(&mut self) -> bool {
        let size = self.size;
        for step in 0..size {
            let height = |row: usize| self.entries[row * size + step].abs();
            let best = (step..size).fold(step, |best, row| if height(row) > height(best) { row } else { best });
            if !(TINY..f64::INFINITY).contains(&height(best)) {
                return false;
            }
            self.exchanges.push(best);
            let (pivot, below) = self.entries[step * size..].split_at_mut(size);
            if best != step {
                pivot.swap_with_slice(&mut below[(best - step - 1) * size..][..size]);
            }
            let inverse = pivot[step].recip();
            for row in below.chunks_exact_mut(size).filter(|row| row[step] != 0.0) {
                row[step] *= inverse;
                let multiple = row[step];
                subtract(&mut row[step + 1..], multiple, &pivot[step + 1..]);
            }
        }
        true
    }

    /// Replaces `right` by the x with `matrix · x = right`.
    pub fn solve(&self, right: &mut [f64]) {
        self.exchanges.iter().enumerate().for_each(|(row, &other)| right.swap(row, other));
        for row in 0..self.size {
            right[row] -= dot(&self.row(row)[..row], right);
        }
        for row in (0..self.size).rev() {
            right[row] = (right[row] - dot(&self.row(row)[row + 1..], &right[row + 1..])) / self.row(row)[row];
        }
    }

    /// Replaces `right` by the x with `x · matrix = right`.
    pub fn solve_transposed(&self, right: &mut [f64]) {
        for row in 0..self.size {
            right[row] /= self.row(row)[row];
            let multiple = right[row];
            subtract(&mut right[row + 1..], multiple, &self.row(row)[row + 1..]);
        }
        for row in (0..self.size).rev() {
            let multiple = right[row];
            subtract(&mut right[..row], multiple, self.row(row));
        }
        self.exchanges.iter().enumerate().rev().for_each(|(row, &other)| right.swap(row, other));
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn subtract(from: &mut [f64], multiple: f64, other: &[f64]) {
    from.iter_mut().zip(other).for_each(|(a, b)| *a -= multiple * b);
}
