//! Sparse Gaussian elimination modulo a prime.
//!
//! Rows are hash maps, so a step costs no more for changing a long row, and rings, bands and stars take linear
//! time and memory.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use concessions_base::Stop;
use foldhash::HashMap;

use super::stopped::{Stopped, poll};
use super::{Prime, Row};

/// Where pivots are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pivoting {
    /// In the shortest row, on its least used column, until the rank is reached.
    Anywhere,
    /// In each row in turn, on its first column that is left. Unlike the others, this takes no care to avoid fill.
    InOrder,
    /// On the diagonal of a square matrix, by Markowitz's rule, until one is 0.
    Diagonal,
}

type Sparse = Vec<(usize, u64)>;

/// One step of elimination.
struct Pivot {
    row: usize,
    column: usize,
    inverse: u64,
    /// The other entries of the pivot row.
    rest: Sparse,
    /// The multiple of the pivot row that was taken from each later row.
    multiples: Sparse,
}

/// The LU factors of a block that is nonsingular modulo the prime.
pub(super) struct Factors {
    pub prime: Prime,
    pivots: Vec<Pivot>,
    /// The row whose diagonal pivot was 0.
    pub failure: Option<usize>,
}

impl Factors {
    /// `rows` must hold integers. It stops as if `stop` were due once it has changed more entries than `most_steps`.
    pub fn new(
        rows: &[Row],
        width: usize,
        pivoting: Pivoting,
        prime: Prime,
        mut most_steps: usize,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let mut active = Active::new(rows, width, prime);
        // The current key of each row that is still to be taken. The queue also holds outdated ones.
        let mut keys: Vec<_> = (0..rows.len()).map(|row| Some(active.key(row, pivoting))).collect();
        let mut queue: BinaryHeap<_> = keys.iter().copied().zip(0..).map(Reverse).collect();
        let mut pivots = Vec::with_capacity(rows.len());
        while let Some(Reverse((key, row))) = queue.pop() {
            if keys[row] != key {
                continue;
            }
            poll(stop)?;
            keys[row] = None;
            let column = match pivoting {
                Pivoting::Anywhere => active.rows[row].keys().copied().min_by_key(|&at| (active.counts[at], at)),
                Pivoting::InOrder => active.rows[row].keys().copied().min(),
                Pivoting::Diagonal if active.rows[row].contains_key(&row) => Some(row),
                Pivoting::Diagonal => return Ok(Self { prime, pivots, failure: Some(row) }),
            };
            let Some(column) = column else { continue };
            let pivot = active.eliminate(row, column, prime);
            most_steps = most_steps.checked_sub(pivot.multiples.len() * pivot.rest.len()).ok_or(Stopped)?;
            let changed_columns = if pivoting == Pivoting::Diagonal { &pivot.rest[..] } else { &[] };
            for &(other, _) in pivot.multiples.iter().chain(changed_columns) {
                let key = Some(active.key(other, pivoting));
                if std::mem::replace(&mut keys[other], key) != key {
                    queue.push(Reverse((key, other)));
                }
            }
            pivots.push(pivot);
        }
        Ok(Self { prime, pivots, failure: None })
    }

    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.pivots.iter().map(|pivot| (pivot.row, pivot.column))
    }

    /// Solves `matrix · x = right`, for a square matrix of full rank.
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

    /// Solves `y · matrix = right`, for a square matrix of full rank.
    pub fn solve_transposed(&self, mut right: Vec<u64>) -> Vec<u64> {
        let mut y = vec![0; right.len()];
        for pivot in &self.pivots {
            y[pivot.row] = self.prime.times(right[pivot.column], pivot.inverse);
            self.scatter(&pivot.rest, y[pivot.row], &mut right);
        }
        for pivot in self.pivots.iter().rev() {
            y[pivot.row] = self.gather(y[pivot.row], &pivot.multiples, &y);
        }
        y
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

/// The part of the matrix that is still to be eliminated.
struct Active {
    /// No entry is 0.
    rows: Vec<HashMap<usize, u64>>,
    /// Every row that has had an entry in each column.
    holders: Vec<Vec<usize>>,
    /// How many have one now.
    counts: Vec<usize>,
}

impl Active {
    fn new(matrix: &[Row], width: usize, prime: Prime) -> Self {
        let mut holders = vec![Vec::new(); width];
        let reduced = |(index, row): (usize, &Row)| {
            let mut residues: HashMap<_, _> = row.iter().map(|(at, entry)| (*at, prime.reduce_whole(entry))).collect();
            residues.retain(|_, residue| *residue != 0);
            residues.keys().for_each(|&column| holders[column].push(index));
            residues
        };
        let rows = matrix.iter().enumerate().map(reduced).collect();
        Self { rows, counts: holders.iter().map(Vec::len).collect(), holders }
    }

    /// The row with the least key goes first.
    fn key(&self, row: usize, pivoting: Pivoting) -> usize {
        match pivoting {
            Pivoting::Anywhere => self.rows[row].len(),
            Pivoting::InOrder => 0,
            Pivoting::Diagonal => self.rows[row].len() * self.counts[row],
        }
    }

    fn eliminate(&mut self, row: usize, column: usize, prime: Prime) -> Pivot {
        let entries = std::mem::take(&mut self.rows[row]);
        let inverse = prime.inverse(entries[&column]);
        let rest: Sparse = entries.into_iter().filter(|&(at, _)| at != column).collect();
        rest.iter().for_each(|&(at, _)| self.counts[at] -= 1);
        let mut multiples = Vec::new();
        for other in std::mem::take(&mut self.holders[column]) {
            let Some(entry) = self.rows[other].remove(&column) else { continue };
            let multiple = prime.times(entry, inverse);
            self.subtract(other, multiple, &rest, prime);
            multiples.push((other, multiple));
        }
        Pivot { row, column, inverse, rest, multiples }
    }

    /// Takes `multiple · entries` from `row`.
    fn subtract(&mut self, row: usize, multiple: u64, entries: &Sparse, prime: Prime) {
        let residues = &mut self.rows[row];
        for &(column, entry) in entries {
            match residues.entry(column) {
                Entry::Occupied(mut old) => match prime.sub_product(*old.get(), multiple, entry) {
                    0 => {
                        old.remove();
                        self.counts[column] -= 1;
                    }
                    new => *old.get_mut() = new,
                },
                Entry::Vacant(fill) => {
                    fill.insert(prime.sub_product(0, multiple, entry));
                    self.holders[column].push(row);
                    self.counts[column] += 1;
                }
            }
        }
    }
}
