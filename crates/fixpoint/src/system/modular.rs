//! Sparse Gaussian elimination modulo a word, where numbers cannot grow.
//!
//! Pivots are taken on the diagonal, the one that can cause the least fill first (Markowitz's rule), so rings,
//! bands and stars take linear time and memory.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use concessions_model::{BigInt, Rational};
use foldhash::{HashMap, HashSet};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Row;
use crate::Error;
use crate::run::Run;

/// A modulus below 2^62.
#[derive(Clone, Copy)]
pub(super) struct Modulus(pub(super) u64);

impl Modulus {
    pub(super) fn reduce(self, integer: &BigInt) -> u64 {
        integer.mod_floor(&self.0.into()).to_u64().unwrap_or_default()
    }

    fn reduce_entry(self, integer: &Rational) -> u64 {
        integer.to_i64().map_or_else(|| self.reduce(&integer.numerator()), |word| word.rem_euclid(self.0 as i64) as u64)
    }

    fn times(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    /// `from - a·b`.
    fn less(self, from: u64, a: u64, b: u64) -> u64 {
        let difference = from + self.0 - self.times(a, b);
        difference.checked_sub(self.0).unwrap_or(difference)
    }

    fn inverse(self, a: u64) -> Option<u64> {
        let euclid = (a as i64).extended_gcd(&(self.0 as i64));
        (euclid.gcd == 1).then(|| euclid.x.rem_euclid(self.0 as i64) as u64)
    }
}

struct Pivot {
    index: usize,
    inverse: u64,
    /// The rest of its row, when it was taken.
    row: Vec<(usize, u64)>,
    /// The rows that it was taken from, with the multiples.
    multiples: Vec<(usize, u64)>,
}

/// The factors of the block of rows and columns that were eliminated.
pub(super) struct Factors {
    pub(super) modulus: Modulus,
    pivots: Vec<Pivot>,
    /// The row at which elimination ended because its pivot had no inverse.
    pub(super) failure: Option<usize>,
}

impl Factors {
    /// `matrix` must hold integers.
    pub(super) fn new(matrix: &[Row], modulus: Modulus, run: &Run) -> Result<Self, Error> {
        let reduced = |row: &Row| row.iter().map(|(column, entry)| (*column, modulus.reduce_entry(entry))).collect();
        let mut rows: Vec<HashMap<usize, u64>> = matrix.iter().map(reduced).collect();
        let mut columns = vec![HashSet::default(); rows.len()];
        for (index, row) in matrix.iter().enumerate() {
            row.iter().for_each(|(column, _)| _ = columns[*column].insert(index));
        }
        // The current key of each row that is still to be taken. The heap also holds outdated ones.
        let mut fill: Vec<_> = (0..rows.len()).map(|index| Some(rows[index].len() * columns[index].len())).collect();
        let mut heap: BinaryHeap<_> = fill.iter().copied().zip(0..).map(Reverse).collect();
        let mut pivots = Vec::with_capacity(rows.len());
        while let Some(Reverse((key, index))) = heap.pop() {
            if fill[index] != key {
                continue;
            }
            run.poll()?;
            fill[index] = None;
            let Some(inverse) = rows[index].remove(&index).and_then(|pivot| modulus.inverse(pivot)) else {
                return Ok(Self { modulus, pivots, failure: Some(index) });
            };
            let row: Vec<_> = std::mem::take(&mut rows[index]).into_iter().collect();
            row.iter().for_each(|(column, _)| _ = columns[*column].remove(&index));
            let mut multiples = Vec::new();
            for other in std::mem::take(&mut columns[index]) {
                let Some(entry) = rows[other].remove(&index) else { continue };
                let multiple = modulus.times(entry, inverse);
                for &(column, value) in &row {
                    let entry = rows[other].entry(column).or_insert_with(|| {
                        columns[column].insert(other);
                        0
                    });
                    *entry = modulus.less(*entry, multiple, value);
                }
                multiples.push((other, multiple));
            }
            for &(other, _) in row.iter().chain(&multiples) {
                let key = Some(rows[other].len() * columns[other].len());
                if std::mem::replace(&mut fill[other], key) != key {
                    heap.push(Reverse((key, other)));
                }
            }
            pivots.push(Pivot { index, inverse, row, multiples });
        }
        Ok(Self { modulus, pivots, failure: None })
    }

    /// The rows and columns of the block.
    pub(super) fn block(&self) -> impl Iterator<Item = usize> {
        self.pivots.iter().map(|pivot| pivot.index)
    }

    /// Solves the block for `right`. Unknowns outside the block are 0.
    pub(super) fn solve(&self, mut right: Vec<u64>) -> Vec<u64> {
        for Pivot { index, multiples, .. } in &self.pivots {
            for &(other, multiple) in multiples {
                right[other] = self.modulus.less(right[other], multiple, right[*index]);
            }
        }
        let mut x = vec![0; right.len()];
        for Pivot { index, inverse, row, .. } in self.pivots.iter().rev() {
            let rest = row.iter().fold(right[*index], |rest, &(at, value)| self.modulus.less(rest, value, x[at]));
            x[*index] = self.modulus.times(rest, *inverse);
        }
        x
    }
}
