//! Sparse Gaussian elimination modulo a prime, where numbers cannot grow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use concessions_model::{BigInt, Rational, Stop};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Stopped, poll};

/// A prime just below 2^62.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prime(pub u64);

impl Prime {
    pub const FIRST: Self = Self((1 << 62) - 57);

    /// The next one down, by Fermat's test.
    pub fn next(self) -> Self {
        let mut candidate = Self(self.0 - 2);
        while [2, 3, 5].iter().any(|&base| candidate.times(candidate.inverse(base), base) != 1) {
            candidate.0 -= 2;
        }
        candidate
    }

    pub fn reduce(self, integer: &BigInt) -> u64 {
        integer.mod_floor(&self.0.into()).to_u64().unwrap_or_default()
    }

    fn reduce_whole(self, integer: &Rational) -> u64 {
        integer.to_i64().map_or_else(|| self.reduce(&integer.numerator()), |n| n.rem_euclid(self.0 as i64) as u64)
    }

    fn times(self, a: u64, b: u64) -> u64 {
        self.add_product(0, a, b)
    }

    fn add_product(self, sum: u64, a: u64, b: u64) -> u64 {
        ((u128::from(sum) + u128::from(a) * u128::from(b)) % u128::from(self.0)) as u64
    }

    fn sub_product(self, sum: u64, a: u64, b: u64) -> u64 {
        self.add_product(sum, self.0 - a, b)
    }

    fn inverse(self, a: u64) -> u64 {
        (0..62).rev().fold(1, |power, bit| {
            let squared = self.times(power, power);
            if (self.0 - 2) >> bit & 1 == 1 { self.times(squared, a) } else { squared }
        })
    }
}

type Sparse = Vec<(usize, u64)>;

/// One step of elimination.
struct Pivot {
    row: usize,
    column: usize,
    inverse: u64,
    /// The other entries of the pivot row, by column.
    rest: Sparse,
    /// The multiple of the pivot row that was taken from each later row.
    multiples: Sparse,
}

/// The LU factors of as much of a matrix as is nonsingular modulo the prime.
pub(super) struct Factors {
    pub prime: Prime,
    pivots: Vec<Pivot>,
}

impl Factors {
    /// Factors integer `rows` that are sorted by column. To limit fill, the shortest row goes first, on its
    /// least used column.
    pub fn new(rows: &[Vec<(usize, Rational)>], width: usize, prime: Prime, stop: &Stop) -> Result<Self, Stopped> {
        let reduced = |row: &Vec<(usize, Rational)>| -> Sparse {
            row.iter()
                .map(|(column, entry)| (*column, prime.reduce_whole(entry)))
                .filter(|entry| entry.1 != 0)
                .collect()
        };
        let mut rows: Vec<Sparse> = rows.iter().map(reduced).collect();
        // Every row that has had an entry in each column.
        let mut holders = vec![Vec::new(); width];
        for (index, row) in rows.iter().enumerate() {
            row.iter().for_each(|&(column, _)| holders[column].push(index));
        }
        let mut queue: BinaryHeap<_> =
            rows.iter().enumerate().map(|(index, row)| Reverse((row.len(), index))).collect();
        let mut pivots = Vec::new();
        while let Some(Reverse((length, row))) = queue.pop() {
            if length != rows[row].len() {
                continue;
            }
            let Some(position) = (0..length).min_by_key(|&at| holders[rows[row][at].0].len()) else { continue };
            poll(stop)?;
            let mut rest = std::mem::take(&mut rows[row]);
            let (column, entry) = rest.remove(position);
            let (inverse, mut multiples) = (prime.inverse(entry), Vec::new());
            for other in std::mem::take(&mut holders[column]) {
                let Ok(at) = rows[other].binary_search_by_key(&column, |entry| entry.0) else { continue };
                let multiple = prime.times(rows[other].remove(at).1, inverse);
                rows[other] = subtract(&rows[other], multiple, &rest, prime, |filled| holders[filled].push(other));
                queue.push(Reverse((rows[other].len(), other)));
                multiples.push((other, multiple));
            }
            pivots.push(Pivot { row, column, inverse, rest, multiples });
        }
        Ok(Self { prime, pivots })
    }

    /// The row and the column of each pivot.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.pivots.iter().map(|pivot| (pivot.row, pivot.column))
    }

    /// Solves `matrix · x = right` for a square, nonsingular matrix.
    pub fn solve(&self, mut right: Vec<u64>) -> Vec<u64> {
        let mut x = vec![0; right.len()];
        for pivot in &self.pivots {
            self.scatter(&pivot.multiples, right[pivot.row], &mut right);
        }
        for pivot in self.pivots.iter().rev() {
            x[pivot.column] = self.prime.times(self.gather(right[pivot.row], &pivot.rest, &x), pivot.inverse);
        }
        x
    }

    /// Solves `x · matrix = right` for a square, nonsingular matrix.
    pub fn solve_transposed(&self, mut right: Vec<u64>) -> Vec<u64> {
        let mut x = vec![0; right.len()];
        for pivot in &self.pivots {
            x[pivot.row] = self.prime.times(right[pivot.column], pivot.inverse);
            self.scatter(&pivot.rest, x[pivot.row], &mut right);
        }
        for pivot in self.pivots.iter().rev() {
            x[pivot.row] = self.gather(x[pivot.row], &pivot.multiples, &x);
        }
        x
    }

    /// Takes `multiple · sparse` from `dense`.
    fn scatter(&self, sparse: &Sparse, multiple: u64, dense: &mut [u64]) {
        sparse.iter().for_each(|&(at, entry)| dense[at] = self.prime.sub_product(dense[at], entry, multiple));
    }

    /// `start - sparse · dense`.
    fn gather(&self, start: u64, sparse: &Sparse, dense: &[u64]) -> u64 {
        sparse.iter().fold(start, |sum, &(at, entry)| self.prime.sub_product(sum, entry, dense[at]))
    }
}

/// `row - multiple · pivot`. `filled` is told each column that `row` did not have.
fn subtract(row: &Sparse, multiple: u64, pivot: &Sparse, prime: Prime, mut filled: impl FnMut(usize)) -> Sparse {
    let mut result = Vec::with_capacity(row.len().max(pivot.len()));
    let mut row = row.iter().copied().peekable();
    for &(column, entry) in pivot {
        result.extend(std::iter::from_fn(|| row.next_if(|earlier| earlier.0 < column)));
        let old = row.next_if(|same| same.0 == column).map_or(0, |same| same.1);
        if old == 0 {
            filled(column);
        }
        result.extend(Some((column, prime.sub_product(old, multiple, entry))).filter(|new| new.1 != 0));
    }
    result.extend(row);
    result
}
