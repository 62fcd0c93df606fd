//! Sparse tables that can be read by row or by column.

use std::ops::Range;

/// Where each key's run lies in a list that is sorted by key.
#[derive(Clone, Debug)]
pub struct Runs(Vec<u32>);

impl Runs {
    /// The runs of `keys`, each of which is below `key_count`.
    pub fn new(key_count: usize, keys: impl Iterator<Item = usize>) -> Self {
        let mut starts = vec![0; key_count + 1];
        keys.for_each(|key| starts[key + 1] += 1);
        (0..key_count).for_each(|key| starts[key + 1] += starts[key]);
        Self(starts)
    }

    /// The positions of `key`.
    #[inline]
    pub fn get(&self, key: usize) -> Range<usize> {
        self.0[key] as usize..self.0[key + 1] as usize
    }

    /// The positions of `keys`, the same as this was made from, in a stable order by key.
    fn order(&self, keys: impl ExactSizeIterator<Item = usize>) -> Vec<u32> {
        let (mut next, mut order) = (self.0.clone(), vec![0; keys.len()]);
        for (position, key) in keys.enumerate() {
            order[next[key] as usize] = position as u32;
            next[key] += 1;
        }
        order
    }
}

/// An entry of a [`Table`].
pub trait Cell {
    /// Its row, counting from 0.
    fn row(&self) -> usize;
    /// Its column, counting from 0.
    fn column(&self) -> usize;
}

/// Cells that can be read by row or by column.
#[derive(Clone, Debug)]
pub struct Table<T> {
    /// Sorted by row, then by column.
    cells: Vec<T>,
    /// Positions in `cells`, sorted by column, then by row.
    by_column: Vec<u32>,
    rows: Runs,
    columns: Runs,
}

impl<T: Cell> Table<T> {
    /// `cells` may be in any order.
    pub fn new(row_count: usize, column_count: usize, mut cells: Vec<T>) -> Self {
        // With one key for both sorts, they share their code.
        let place = |cell: &T| (cell.row() as u64) << u32::BITS | cell.column() as u64;
        if cells.is_sorted_by_key(T::row) {
            cells.chunk_by_mut(|a, b| a.row() == b.row()).for_each(|row| row.sort_unstable_by_key(place));
        } else {
            cells.sort_unstable_by_key(place);
        }
        let rows = Runs::new(row_count, cells.iter().map(T::row));
        let columns = Runs::new(column_count, cells.iter().map(T::column));
        Self { by_column: columns.order(cells.iter().map(T::column)), cells, rows, columns }
    }

    /// A cell that shares its place with another.
    pub fn repeated(&self) -> Option<&T> {
        let same = |two: &&[T]| two[0].column() == two[1].column() && two[0].row() == two[1].row();
        self.cells.windows(2).find(same).map(|two| &two[0])
    }

    /// All cells, sorted by row and then by column.
    pub fn cells(&self) -> &[T] {
        &self.cells
    }

    /// The same, to be changed in anything but their rows and columns.
    pub fn cells_mut(&mut self) -> &mut [T] {
        &mut self.cells
    }

    /// The cells of `row`, sorted by column.
    #[inline]
    pub fn row(&self, row: usize) -> &[T] {
        &self.cells[self.rows.get(row)]
    }

    /// The cells of `column`, sorted by row.
    #[inline]
    pub fn column(&self, column: usize) -> Column<'_, T> {
        Column { positions: self.by_column[self.columns.get(column)].iter(), cells: &self.cells }
    }

    /// The cell at this place, if there is one.
    pub fn get(&self, row: usize, column: usize) -> Option<&T> {
        let row = self.row(row);
        row.binary_search_by_key(&column, T::column).ok().map(|found| &row[found])
    }
}

/// The cells of one column of a [`Table`], by row.
#[derive(Debug)]
pub struct Column<'a, T> {
    positions: std::slice::Iter<'a, u32>,
    cells: &'a [T],
}

impl<T: Cell> Column<'_, T> {
    /// Just its cell in `row`, if it has one.
    pub fn only_row(self, row: usize) -> Self {
        let positions = self.positions.as_slice();
        let found = positions.binary_search_by_key(&row, |&cell| self.cells[cell as usize].row());
        let kept = found.map_or(0..0, |place| place..place + 1);
        Self { positions: positions[kept].iter(), cells: self.cells }
    }
}

impl<T> Clone for Column<'_, T> {
    fn clone(&self) -> Self {
        Self { positions: self.positions.clone(), cells: self.cells }
    }
}

impl<'a, T> Iterator for Column<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        self.positions.next().map(|&cell| &self.cells[cell as usize])
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.positions.size_hint()
    }
}

impl<T> DoubleEndedIterator for Column<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.positions.next_back().map(|&cell| &self.cells[cell as usize])
    }
}

impl<T> ExactSizeIterator for Column<'_, T> {}

impl<T: PartialEq> PartialEq for Table<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cells == other.cells
    }
}

/// Implements [`Cell`] by naming the two ids.
#[macro_export]
macro_rules! cell {
    ($type:ty: $row:ident, $column:ident) => {
        impl $crate::table::Cell for $type {
            #[inline]
            fn row(&self) -> usize {
                self.$row.index()
            }

            #[inline]
            fn column(&self) -> usize {
                self.$column.index()
            }
        }
    };
}
