//! Gaussian elimination of a sparse square matrix: singletons first, and then Markowitz's rule on the nucleus.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::sparse::{Entry, Matrix};

/// A pivot of the nucleus is at least this share of the largest entry in its column.
const THRESHOLD: f64 = 0.1;
/// A column with no entry above this depends on the others.
const SINGULAR: f64 = 1e-10;
/// What is left of an entry that cancels.
const NOISE: f64 = 1e-14;
/// The step of a row or a column that has had no pivot.
pub(super) const WAITING: u32 = u32::MAX;

/// The matrix as L·U, where step k eliminates one column by one row.
pub(super) struct Elimination {
    pub row_steps: Vec<u32>,
    pub column_steps: Vec<u32>,
    pub pivots: Vec<f64>,
    /// The entries of L and of U off their diagonals, as a row, a column and a value.
    pub lower: Vec<(u32, u32, f64)>,
    pub upper: Vec<(u32, u32, f64)>,
    pub work: usize,
}

impl Elimination {
    /// If the matrix is singular, some rows and columns are left [`WAITING`].
    pub fn new(columns: &Matrix) -> Self {
        let size = columns.lines();
        let mut elimination = Self {
            row_steps: vec![WAITING; size],
            column_steps: vec![WAITING; size],
            pivots: Vec::with_capacity(size),
            lower: Vec::new(),
            upper: Vec::with_capacity(columns.size()),
            work: 20 * (size + columns.size()),
        };
        let rows = columns.transposed(size);
        elimination.take_singletons(columns, &rows);
        if elimination.pivots.len() < size {
            elimination.take_nucleus(&rows);
        }
        elimination
    }

    fn take(&mut self, row: usize, column: usize, pivot: f64) {
        self.row_steps[row] = self.pivots.len() as u32;
        self.column_steps[column] = self.pivots.len() as u32;
        self.pivots.push(pivot);
    }

    /// A pivot that is alone in its column or in its row changes no other entry.
    fn take_singletons(&mut self, columns: &Matrix, rows: &Matrix) {
        let size = columns.lines();
        let mut counts: Vec<_> = (0..size).map(|column| columns.line(column).len()).collect();
        let mut singles: Vec<_> = (0..size).filter(|&column| counts[column] == 1).collect();
        while let Some(column) = singles.pop() {
            let Some((row, pivot)) = only_pivot(columns.line(column), &self.row_steps) else { continue };
            self.take(row, column, pivot);
            for &(other, value) in waiting(rows.line(row), &self.column_steps) {
                self.upper.push((row as u32, other, value));
                counts[other as usize] -= 1;
                singles.extend((counts[other as usize] == 1).then_some(other as usize));
            }
        }

        let count = |row: usize| waiting(rows.line(row), &self.column_steps).count();
        let mut counts: Vec<_> = (0..size).map(count).collect();
        let mut singles: Vec<_> = (0..size).filter(|&row| self.row_steps[row] == WAITING && counts[row] == 1).collect();
        while let Some(row) = singles.pop() {
            let Some((column, pivot)) = only_pivot(rows.line(row), &self.column_steps) else { continue };
            self.take(row, column, pivot);
            for &(other, value) in waiting(columns.line(column), &self.row_steps) {
                self.lower.push((other, column as u32, value / pivot));
                counts[other as usize] -= 1;
                singles.extend((counts[other as usize] == 1).then_some(other as usize));
            }
        }
    }

    /// Takes the shortest column each time, and in it the shortest row whose entry is large enough.
    fn take_nucleus(&mut self, all_rows: &Matrix) {
        let mut nucleus = Nucleus::new(all_rows, self);
        let size = all_rows.lines();
        let columns = (0..size).filter(|&column| self.column_steps[column] == WAITING);
        let mut shortest: BinaryHeap<_> = columns.map(|c| Reverse((nucleus.columns[c].len(), c))).collect();
        while let Some(Reverse((length, column))) = shortest.pop() {
            if self.column_steps[column] != WAITING || length != nucleus.columns[column].len() {
                continue;
            }
            let entries = nucleus.remove_column(column);
            let largest = entries.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max);
            let fit = entries.iter().filter(|(_, value)| value.abs() >= SINGULAR.max(THRESHOLD * largest));
            let Some(&(row, pivot)) = fit.min_by_key(|(row, _)| nucleus.rows[*row as usize].len()) else { continue };
            self.take(row as usize, column, pivot);
            let pivot_row = nucleus.remove_row(row);
            for &(other, value) in entries.iter().filter(|(other, value)| *other != row && value.abs() > NOISE) {
                self.lower.push((other, column as u32, value / pivot));
                self.work += 4 * nucleus.subtract(other, value / pivot, &pivot_row);
            }
            for &(other, value) in &pivot_row {
                self.upper.extend((value.abs() > NOISE).then_some((row, other, value)));
                shortest.push(Reverse((nucleus.columns[other as usize].len(), other as usize)));
            }
            self.work += 100 + 30 * pivot_row.len();
        }
    }
}

fn waiting<'a>(entries: &'a [Entry], steps: &'a [u32]) -> impl Iterator<Item = &'a Entry> {
    entries.iter().filter(|(index, _)| steps[*index as usize] == WAITING)
}

/// The one waiting entry of a singleton, unless it has gone or is too small.
fn only_pivot(entries: &[Entry], steps: &[u32]) -> Option<(usize, f64)> {
    let &(index, value) = waiting(entries, steps).next()?;
    (value.abs() >= SINGULAR).then_some((index as usize, value))
}

/// The rows and columns that the singletons leave, as elimination changes them.
struct Nucleus {
    rows: Vec<Vec<Entry>>,
    /// The rows in which each column has an entry.
    columns: Vec<Vec<u32>>,
    /// Where each column stands in the row that is being changed, and otherwise [`WAITING`].
    places: Vec<u32>,
}

impl Nucleus {
    fn new(all_rows: &Matrix, done: &Elimination) -> Self {
        let size = all_rows.lines();
        let mut rows = vec![Vec::new(); size];
        let mut columns = vec![Vec::new(); size];
        for row in (0..size).filter(|&row| done.row_steps[row] == WAITING) {
            rows[row] = waiting(all_rows.line(row), &done.column_steps).copied().collect();
            rows[row].iter().for_each(|&(column, _): &Entry| columns[column as usize].push(row as u32));
        }
        Self { rows, columns, places: vec![WAITING; size] }
    }

    fn remove_column(&mut self, column: usize) -> Vec<Entry> {
        let take_from = |row: u32| {
            let entries = &mut self.rows[row as usize];
            let place = entries.iter().position(|&(other, _)| other as usize == column)?;
            Some((row, entries.swap_remove(place).1))
        };
        std::mem::take(&mut self.columns[column]).into_iter().filter_map(take_from).collect()
    }

    fn remove_row(&mut self, row: u32) -> Vec<Entry> {
        let entries = std::mem::take(&mut self.rows[row as usize]);
        entries.iter().for_each(|&(column, _)| self.columns[column as usize].retain(|&other| other != row));
        entries
    }

    /// Takes `factor` times `pivot_row` from `row`, and returns how many entries that touched.
    fn subtract(&mut self, row: u32, factor: f64, pivot_row: &[Entry]) -> usize {
        let entries = &mut self.rows[row as usize];
        (0..).zip(entries.iter()).for_each(|(place, &(column, _))| self.places[column as usize] = place);
        for &(column, value) in pivot_row {
            match self.places[column as usize] {
                WAITING => {
                    entries.push((column, -factor * value));
                    self.columns[column as usize].push(row);
                }
                place => entries[place as usize].1 -= factor * value,
            }
        }
        entries.iter().for_each(|&(column, _)| self.places[column as usize] = WAITING);
        entries.len()
    }
}
