//! Which rows and columns a basic solution holds at their bounds.

/// Where a column or a row lies in a basic solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Lower,
    /// Only what has an upper bound can be here.
    Upper,
    /// Wherever the tight rows put it.
    Basic,
}

/// A basic solution. A row that is not basic is *tight*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Basis {
    pub columns: Vec<Place>,
    pub rows: Vec<Place>,
}

/// What HiGHS believed of a program when it ended at a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "highs"), expect(dead_code))]
pub(crate) enum Status {
    Optimal,
    Infeasible,
    Unbounded,
    Failed,
}

impl Basis {
    /// The basis in which every column is 0.
    pub fn origin(height: usize, width: usize) -> Self {
        Self { columns: vec![Place::Lower; width], rows: vec![Place::Basic; height] }
    }

    pub fn is_tight(&self, row: usize) -> bool {
        self.rows[row] != Place::Basic
    }

    pub fn tight_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|&row| self.is_tight(row))
    }

    pub fn basic_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(|&column| self.columns[column] == Place::Basic)
    }
}
