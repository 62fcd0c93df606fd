//! The square system of a basis: its tight rows against its basic columns.

use concessions_math::modular::{Pivoting, Prime, Row, System, make_whole, transposed};
use concessions_model::{Rational, Stop};

use super::basis::Basis;
use super::definition::{Program, Stopped, poll};

/// A factored kernel. Its vectors are indexed by the program's own rows and columns.
pub(super) struct Kernel {
    /// The basic columns, each with the unit that its entries were divided by to make them whole.
    columns: Vec<(usize, Rational)>,
    width: usize,
    system: System,
}

impl Kernel {
    /// Factors the kernel of `basis`.
    pub fn new(program: &Program, basis: &Basis, prime: Prime, stop: &Stop) -> Result<Self, Stopped> {
        let mut columns = Vec::new();
        let mut by_column = Vec::new();
        for column in basis.basic_columns() {
            poll(stop)?;
            let mut entries: Row =
                program.column(column).iter().filter(|(row, _)| basis.is_tight(*row)).cloned().collect();
            columns.push((column, make_whole(&mut entries)));
            by_column.push(entries);
        }
        let rows = transposed(&by_column, basis.rows.len());
        let system = System::new(rows, columns.len(), Pivoting::Anywhere, prime, stop).map_err(|_| Stopped)?;
        Ok(Self { columns, width: basis.columns.len(), system })
    }

    /// The rows and columns of a largest part of the kernel that is nonsingular modulo the prime.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.system.pivots().map(|(row, place)| (row, self.columns[place].0))
    }

    /// Whether that part is the whole kernel of `basis`. Only then can it be solved.
    pub fn is_whole(&self, basis: &Basis) -> bool {
        let rank = self.pivots().len();
        rank == self.columns.len() && rank == basis.tight_rows().count()
    }

    /// Values for the basic columns that make each tight row's entries sum to its number in `right`. The rest are 0.
    pub fn solve(&self, right: &[Rational], stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let solution = self.system.solve(right, stop).map_err(|_| Stopped)?;
        let mut values = vec![Rational::ZERO; self.width];
        for ((column, unit), value) in self.columns.iter().zip(solution) {
            poll(stop)?;
            values[*column] = value / unit;
        }
        Ok(values)
    }

    /// Weights for the tight rows that make each basic column's entries sum to `right(column)`. The rest are 0.
    pub fn solve_transposed(&self, right: impl Fn(usize) -> Rational, stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let right: Vec<_> = self.columns.iter().map(|(column, unit)| right(*column) / unit).collect();
        self.system.solve_transposed(&right, stop).map_err(|_| Stopped)
    }
}
