//! The dense tail of a factor. Nearly all its arithmetic is products of blocks, which run on vector instructions.

use std::num::NonZeroUsize;
use std::ops::Range;

use concessions_base::{Stop, threads};
use rayon::ThreadPool;
use rayon::prelude::*;

use super::pivot::Pivot;
use crate::modular::Stopped;

/// So many columns are factored one by one.
const NARROW: usize = 8;
/// A product updates so many columns at a time, so that little of the upper triangle is worked out in vain.
const STRIP: usize = 64;
/// From this size on, the strips are shared among threads.
const WORTH_THREADS: usize = 400;

/// The lower triangle of a symmetric matrix, by columns. Factoring leaves L below the diagonal.
pub(super) struct Dense {
    pub size: usize,
    cells: Vec<f64>,
    pool: Option<ThreadPool>,
}

impl Dense {
    pub fn new(size: usize, threads: Option<NonZeroUsize>) -> Self {
        let pool = if size >= WORTH_THREADS { threads::pool(threads) } else { None };
        Self { size, cells: vec![0.0; size * size], pool }
    }

    #[inline]
    pub fn column_mut(&mut self, column: usize) -> &mut [f64] {
        &mut self.cells[column * self.size..][..self.size]
    }

    /// Subtracts `block · diag(pivots) · blockᵀ`. The block has a whole column for each pivot.
    pub fn subtract(&mut self, block: &[f64], pivots: &[f64], stop: &Stop) -> Result<(), Stopped> {
        update(&mut self.cells, 0..self.size, block, pivots, self.size, self.pool.as_ref(), stop)
    }

    /// Factors the `columns`, which have been updated by all before them, and writes their `pivots`.
    pub fn factor(
        &mut self,
        columns: Range<usize>,
        pivots: &mut [f64],
        guards: &mut [Pivot],
        stop: &Stop,
    ) -> Result<(), Stopped> {
        if columns.len() <= NARROW {
            columns.clone().for_each(|column| self.eliminate(columns.start, column, pivots, guards));
            return Ok(());
        }
        let middle = columns.start.midpoint(columns.end);
        self.factor(columns.start..middle, pivots, guards, stop)?;
        let (done, rest) = self.cells.split_at_mut(middle * self.size);
        let block = &done[columns.start * self.size..];
        update(rest, middle..columns.end, block, &pivots[columns.start..middle], self.size, self.pool.as_ref(), stop)?;
        self.factor(middle..columns.end, pivots, guards, stop)
    }

    /// Updates `column` by those from `first` on, and divides it by its pivot.
    fn eliminate(&mut self, first: usize, column: usize, pivots: &mut [f64], guards: &mut [Pivot]) {
        let size = self.size;
        let (done, rest) = self.cells.split_at_mut(column * size);
        let own = &mut rest[column..size];
        for earlier in first..column {
            let other = &done[earlier * size..][column..size];
            let factor = other[0] * pivots[earlier];
            own.iter_mut().zip(other).for_each(|(cell, other)| *cell -= factor * other);
        }
        let pivot = guards[column].guarded(own[0]);
        pivots[column] = pivot;
        let inverse = pivot.recip();
        for (cell, guard) in own[1..].iter_mut().zip(&mut guards[column + 1..]) {
            guard.mass += (*cell * *cell * inverse).abs();
            *cell *= inverse;
        }
    }

    /// Solves L·D·Lᵀ·x = `right` in place.
    pub fn solve(&self, pivots: &[f64], right: &mut [f64]) {
        let below = |column: usize| &self.cells[column * self.size..][column + 1..self.size];
        for column in 0..self.size {
            let (own, later) = right[column..].split_first_mut().expect("the column has a diagonal");
            later.iter_mut().zip(below(column)).for_each(|(x, entry)| *x -= *own * entry);
            *own /= pivots[column];
        }
        for column in (0..self.size).rev() {
            right[column] -= dot(below(column), &right[column + 1..]);
        }
    }
}

/// The sum is taken in four lanes, which do not wait for each other.
fn dot(left: &[f64], right: &[f64]) -> f64 {
    let (left_fours, left_rest) = left.as_chunks::<4>();
    let (right_fours, right_rest) = right.as_chunks::<4>();
    let mut lanes = [0.0; 4];
    for (left, right) in left_fours.iter().zip(right_fours) {
        (0..4).for_each(|lane| lanes[lane] += left[lane] * right[lane]);
    }
    lanes.iter().sum::<f64>() + left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// Subtracts `block · diag(pivots) · blockᵀ` from the `columns`, with which `target` starts. All have `size` rows.
fn update(
    target: &mut [f64],
    columns: Range<usize>,
    block: &[f64],
    pivots: &[f64],
    size: usize,
    pool: Option<&ThreadPool>,
    stop: &Stop,
) -> Result<(), Stopped> {
    let update_strip = |(number, strip): (usize, &mut [f64])| {
        if size > 4 * STRIP && stop.is_due() {
            return Err(Stopped);
        }
        let (first, width) = (columns.start + number * STRIP, strip.len() / size);
        let mut scaled = Vec::with_capacity(width * pivots.len());
        for (column, pivot) in block.chunks_exact(size).zip(pivots) {
            scaled.extend(column[first..first + width].iter().map(|entry| entry * pivot));
        }
        subtract_product(&mut strip[first..], &block[first..], &scaled, [size - first, pivots.len(), width], size);
        Ok(())
    };
    let target = &mut target[..columns.len() * size];
    match pool.filter(|_| columns.len() > STRIP) {
        Some(pool) => pool.install(|| target.par_chunks_mut(STRIP * size).enumerate().try_for_each(update_strip)),
        None => target.chunks_mut(STRIP * size).enumerate().try_for_each(update_strip),
    }
}

/// `target -= left · right`. The first two are stored by columns that are `stride` apart, and `right` by rows.
#[allow(unsafe_code)]
fn subtract_product(target: &mut [f64], left: &[f64], right: &[f64], shape: [usize; 3], stride: usize) {
    let [rows, depth, width] = shape;
    assert!(rows <= stride && depth > 0 && width > 0);
    assert!(target.len() >= (width - 1) * stride + rows);
    assert!(left.len() >= (depth - 1) * stride + rows);
    assert!(right.len() >= depth * width);
    let (left, right, target) = (left.as_ptr(), right.as_ptr(), target.as_mut_ptr());
    let (stride, across) = (stride as isize, width as isize);
    // SAFETY: the assertions keep every entry inside its slice, and the columns of the target apart.
    unsafe {
        matrixmultiply::dgemm(rows, depth, width, -1.0, left, 1, stride, right, across, 1, 1.0, target, 1, stride)
    }
}
