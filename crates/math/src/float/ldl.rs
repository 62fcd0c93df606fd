//! The factorisation L·D·Lᵀ of a sparse symmetric matrix whose pivots have known signs.
//!
//! Such a *quasi-definite* matrix can be factored in any order, so the pattern is worked out once and serves for all values.

use std::num::NonZeroUsize;

use concessions_base::Stop;

use super::dense::Dense;
use super::pattern::{Lists, Pattern};
use super::pivot::Pivot;
use crate::modular::Stopped;

/// So many long columns of the head update the tail together.
const BLOCK: usize = 96;
/// The stop condition is polled after about this much arithmetic.
const WORK_BETWEEN_POLLS: usize = 1 << 22;

/// A matrix of a fixed pattern, and its latest factors.
pub struct Ldl {
    /// The unknown that is eliminated at each step. All else is numbered by these steps.
    order: Vec<u32>,
    /// For each column, the row of each of the matrix's entries below the diagonal, and its place in the caller's list.
    matrix: Lists<(u32, u32)>,
    pattern: Pattern,
    /// The entries of the head's columns.
    values: Vec<f64>,
    tail: Dense,
    pivots: Vec<f64>,
    guards: Vec<Pivot>,
    /// It is all 0 between calls.
    work: Vec<f64>,
}

impl Ldl {
    /// For a matrix with these `entries` off the diagonal, each listed once, to be eliminated in this `order`. The
    /// factors do not depend on the number of `threads`, which is by default one for each core.
    pub fn new(entries: &[(u32, u32)], order: Vec<u32>, threads: Option<NonZeroUsize>) -> Self {
        let size = order.len();
        let mut steps = vec![0; size];
        order.iter().zip(0..).for_each(|(&unknown, step)| steps[unknown as usize] = step);
        let lower = entries.iter().map(|&(a, b)| {
            let (a, b) = (steps[a as usize], steps[b as usize]);
            (a.max(b), a.min(b))
        });
        let pattern = Pattern::new(size, &Lists::new(size, lower.clone()));
        Self {
            order,
            matrix: Lists::new(size, lower.zip(0..).map(|((row, column), place)| (column, (row, place)))),
            values: vec![0.0; pattern.columns.items.len()],
            tail: Dense::new(size - pattern.head, threads),
            pattern,
            pivots: vec![0.0; size],
            guards: vec![Pivot::default(); size],
            work: vec![0.0; size],
        }
    }

    /// Factors the matrix with this `diagonal` and these `entries`. Each pivot gets the sign of its diagonal entry, which
    /// may be -0.
    pub fn factor(&mut self, diagonal: &[f64], entries: &[f64], stop: &Stop) -> Result<(), Stopped> {
        for (step, &unknown) in self.order.iter().enumerate() {
            let entry = diagonal[unknown as usize];
            self.pivots[step] = entry;
            self.guards[step] = Pivot { sign: entry.signum(), mass: entry.abs() };
        }
        let mut effort = Effort { stop, since_poll: 0 };
        self.factor_head(entries, &mut effort)?;
        self.fill_tail(entries);
        self.update_tail(&mut effort)?;
        let head = self.pattern.head;
        self.tail.factor(0..self.tail.size, &mut self.pivots[head..], &mut self.guards[head..], stop)
    }

    /// Each column gathers its updates from those before it.
    fn factor_head(&mut self, entries: &[f64], effort: &mut Effort) -> Result<(), Stopped> {
        let Lists { starts, items: rows } = &self.pattern.columns;
        // The first entry of each column that has not yet been in the pivot's row.
        let mut cursors = starts.clone();
        for column in 0..self.pattern.head {
            self.matrix.of(column).iter().for_each(|&(row, at)| self.work[row as usize] = entries[at as usize]);
            let mut updates = 0;
            for &earlier in self.pattern.rows.of(column) {
                let earlier = earlier as usize;
                let below = cursors[earlier] + 1..starts[earlier + 1];
                let factor = self.values[cursors[earlier]] * self.pivots[earlier];
                self.pivots[column] -= factor * self.values[cursors[earlier]];
                for (&row, value) in rows[below.clone()].iter().zip(&self.values[below.clone()]) {
                    self.work[row as usize] -= factor * value;
                }
                cursors[earlier] += 1;
                updates += below.len();
            }

            self.pivots[column] = self.guards[column].guarded(self.pivots[column]);
            let inverse = self.pivots[column].recip();
            let own = starts[column]..starts[column + 1];
            for (&row, value) in rows[own.clone()].iter().zip(&mut self.values[own]) {
                let entry = std::mem::take(&mut self.work[row as usize]);
                *value = entry * inverse;
                self.guards[row as usize].mass += (*value * entry).abs();
            }
            effort.spend(updates)?;
        }
        Ok(())
    }

    fn fill_tail(&mut self, entries: &[f64]) {
        let head = self.pattern.head;
        for column in 0..self.tail.size {
            let cells = self.tail.column_mut(column);
            cells.fill(0.0);
            cells[column] = self.pivots[head + column];
            self.matrix
                .of(head + column)
                .iter()
                .for_each(|&(row, at)| cells[row as usize - head] = entries[at as usize]);
        }
    }

    /// Subtracts each column of the head from the tail: a short one entry by entry, and long ones in blocks.
    fn update_tail(&mut self, effort: &mut Effort) -> Result<(), Stopped> {
        let (head, size) = (self.pattern.head, self.tail.size);
        let mut block = Vec::new();
        let mut pivots = Vec::new();
        for column in 0..head {
            let rows = self.pattern.columns.of(column);
            let rows = &rows[rows.partition_point(|&row| (row as usize) < head)..];
            let end = self.pattern.columns.starts[column + 1];
            let values = &self.values[end - rows.len()..end];
            if rows.len() >= (size / 3).max(8) {
                let start = block.len();
                block.resize(start + size, 0.0);
                rows.iter().zip(values).for_each(|(&row, &value)| block[start + row as usize - head] = value);
                pivots.push(self.pivots[column]);
            } else {
                for (place, (&row, value)) in rows.iter().zip(values).enumerate() {
                    let factor = value * self.pivots[column];
                    let cells = self.tail.column_mut(row as usize - head);
                    for (&row, value) in rows[place..].iter().zip(&values[place..]) {
                        cells[row as usize - head] -= factor * value;
                    }
                }
                effort.spend(rows.len() * rows.len())?;
            }
            if pivots.len() == BLOCK || column + 1 == head && !pivots.is_empty() {
                self.tail.subtract(&block, &pivots, effort.stop)?;
                block.clear();
                pivots.clear();
            }
        }
        Ok(())
    }

    /// Replaces `right` with the solution of the system that was last factored.
    pub fn solve(&mut self, right: &mut [f64]) {
        let head = self.pattern.head;
        let Lists { starts, items: rows } = &self.pattern.columns;
        let entries = |column: usize| {
            let own = starts[column]..starts[column + 1];
            rows[own.clone()].iter().map(|&row| row as usize).zip(&self.values[own])
        };
        let x = &mut self.work;
        self.order.iter().zip(x.iter_mut()).for_each(|(&unknown, x)| *x = right[unknown as usize]);
        for column in 0..head {
            let own = x[column];
            entries(column).for_each(|(row, value)| x[row] -= own * value);
            x[column] = own / self.pivots[column];
        }
        self.tail.solve(&self.pivots[head..], &mut x[head..]);
        for column in (0..head).rev() {
            x[column] -= entries(column).map(|(row, value)| x[row] * value).sum::<f64>();
        }
        self.order.iter().zip(x).for_each(|(&unknown, x)| right[unknown as usize] = std::mem::take(x));
    }
}

/// Polls the stop condition by the amount of work, so that a small matrix never does.
struct Effort<'a> {
    stop: &'a Stop,
    since_poll: usize,
}

impl Effort<'_> {
    #[inline]
    fn spend(&mut self, work: usize) -> Result<(), Stopped> {
        self.since_poll += work;
        if self.since_poll < WORK_BETWEEN_POLLS {
            return Ok(());
        }
        self.since_poll = 0;
        if self.stop.is_due() { Err(Stopped) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use concessions_base::Random;

    use super::*;
    use crate::float::minimum_degree;

    /// From a few entries, which stay in the head, to so many that all is tail.
    #[test]
    fn quasi_definite_systems_are_solved_at_any_density() {
        let mut random = Random(1);
        let mut uniform = move || (random.word() >> 11) as f64 / (1u64 << 53) as f64;
        for (columns, rows, density) in
            [(1, 0, 0.0), (3, 2, 1.0), (400, 300, 0.004), (300, 200, 0.03), (250, 90, 0.7), (500, 450, 0.05)]
        {
            let pairs = (0..columns).flat_map(|column| (columns..columns + rows).map(move |row| (column, row)));
            let pattern: Vec<(u32, u32)> = pairs.filter(|_| uniform() < density).collect();
            let entries: Vec<f64> = pattern.iter().map(|_| uniform() - 0.5).collect();
            let sign = |unknown| if unknown < columns { 1.0 } else { -1.0 };
            let diagonal: Vec<f64> = (0..columns + rows).map(|unknown| sign(unknown) * (0.1 + uniform())).collect();
            let solution: Vec<f64> = diagonal.iter().map(|_| uniform()).collect();

            let mut right: Vec<f64> = diagonal.iter().zip(&solution).map(|(entry, x)| entry * x).collect();
            for (&(a, b), entry) in pattern.iter().zip(&entries) {
                right[a as usize] += entry * solution[b as usize];
                right[b as usize] += entry * solution[a as usize];
            }
            let mut ldl = Ldl::new(&pattern, minimum_degree(diagonal.len(), &pattern), None);
            ldl.factor(&diagonal, &entries, &Stop::default()).unwrap();
            ldl.solve(&mut right);
            assert!(right.iter().zip(&solution).all(|(found, x)| (found - x).abs() < 1e-10), "{columns} by {rows}");
        }
    }

    #[test]
    fn a_repeated_equation_does_no_harm() {
        // x + y₁ + y₂ = 5, and twice x = 2.
        let mut ldl = Ldl::new(&[(0, 1), (0, 2)], vec![0, 1, 2], None);
        ldl.factor(&[1.0, -0.0, -0.0], &[1.0, 1.0], &Stop::default()).unwrap();
        let mut right = [5.0, 2.0, 2.0];
        ldl.solve(&mut right);
        assert_eq!([right[0], right[1] + right[2]], [2.0, 3.0]);
    }
}
