//! The square system of a basis: its tight rows against its basic columns.
//!
//! It is split into blocks that share no row or column. Each block has its own determinant, so in a sparse
//! setting the numbers stay as short as the blocks are small.

use concessions_model::{Rational, Stop};

use super::modular::{Factors, Prime};
use super::{Basis, Place, Program, Stopped, lifting};

type Matrix = Vec<Vec<(usize, Rational)>>;

/// A factored kernel. Its vectors are indexed by the program's own rows and columns.
pub(super) struct Kernel {
    blocks: Vec<Block>,
    size: (usize, usize),
}

struct Block {
    /// The program's rows and columns, each with the unit that its entries were divided by to make them whole.
    rows: Vec<(usize, Rational)>,
    columns: Vec<(usize, Rational)>,
    by_row: Matrix,
    by_column: Matrix,
    factors: Factors,
}

impl Kernel {
    /// Factors the kernel of `basis`.
    pub fn new(program: &Program, basis: &Basis, prime: Prime, stop: &Stop) -> Result<Self, Stopped> {
        let size = (basis.tight.len(), basis.places.len());
        let tight_rows = |column| program.column(column).iter().map(|entry| entry.0).filter(|&row| basis.tight[row]);
        let basic = || (0..size.1).filter(|&column| basis.places[column] == Place::Basic);
        let mut holders = vec![Vec::new(); size.0];
        basic().for_each(|column| tight_rows(column).for_each(|row| holders[row].push(column)));

        let (mut blocks, mut seen, mut positions) = (Vec::new(), vec![false; size.1], vec![None; size.0]);
        for first in basic() {
            if std::mem::replace(&mut seen[first], true) {
                continue;
            }
            let (mut rows, mut columns, mut next) = (Vec::new(), vec![first], 0);
            while let Some(&column) = columns.get(next) {
                for row in tight_rows(column) {
                    if positions[row].is_none() {
                        positions[row] = Some(rows.len());
                        rows.push(row);
                        columns
                            .extend(holders[row].iter().filter(|&&other| !std::mem::replace(&mut seen[other], true)));
                    }
                }
                next += 1;
            }
            blocks.push(Block::new(program, &rows, &columns, &positions, prime, stop)?);
        }
        Ok(Self { blocks, size })
    }

    /// The rows and columns of a largest part of the kernel that is nonsingular modulo the prime. Only if that
    /// is the whole kernel can it be solved.
    pub fn pivots(&self) -> impl Iterator<Item = (usize, usize)> {
        self.blocks.iter().flat_map(|block| block.factors.pivots().map(|(r, c)| (block.rows[r].0, block.columns[c].0)))
    }

    /// Values for the basic columns that make each tight row's entries sum to `right(row)`. The rest are 0.
    pub fn solve(&self, right: impl Fn(usize) -> Rational, stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let mut values = vec![Rational::ZERO; self.size.1];
        for Block { rows, columns, by_row, factors, .. } in &self.blocks {
            let right: Vec<_> = rows.iter().map(|(row, unit)| right(*row) / unit).collect();
            let solution = lifting::solve(by_row, &right, factors.prime, |right| factors.solve(right), stop)?;
            columns.iter().zip(solution).for_each(|((column, unit), value)| values[*column] = value / unit);
        }
        Ok(values)
    }

    /// Weights for the tight rows that make each basic column's entries sum to `right(column)`. The rest are 0.
    pub fn solve_transposed(&self, right: impl Fn(usize) -> Rational, stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let mut weights = vec![Rational::ZERO; self.size.0];
        for Block { rows, columns, by_column, factors, .. } in &self.blocks {
            let right: Vec<_> = columns.iter().map(|(column, unit)| right(*column) / unit).collect();
            let solve_modular = |right| factors.solve_transposed(right);
            let solution = lifting::solve(by_column, &right, factors.prime, solve_modular, stop)?;
            rows.iter().zip(solution).for_each(|((row, unit), weight)| weights[*row] = weight / unit);
        }
        Ok(weights)
    }
}

impl Block {
    fn new(
        program: &Program,
        rows: &[usize],
        columns: &[usize],
        positions: &[Option<usize>],
        prime: Prime,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let entries = |&column: &usize| {
            program.column(column).iter().filter_map(|(row, entry)| Some((positions[*row]?, entry.clone()))).collect()
        };
        let mut by_column: Matrix = columns.iter().map(entries).collect();
        let columns: Vec<_> = columns.iter().copied().zip(by_column.iter_mut().map(|c| make_whole(c))).collect();
        let mut by_row = transposed(&by_column, rows.len());
        let rows = rows.iter().copied().zip(by_row.iter_mut().map(|row| make_whole(row))).collect();
        let factors = Factors::new(&by_row, columns.len(), prime, stop)?;
        Ok(Self { rows, by_column: transposed(&by_row, columns.len()), columns, by_row, factors })
    }
}

/// Divides `entries` by their greatest common unit, and returns it.
fn make_whole(entries: &mut [(usize, Rational)]) -> Rational {
    let unit = entries.iter().fold(Rational::ZERO, |unit, (_, entry)| unit.gcd(entry));
    if unit != Rational::ONE {
        entries.iter_mut().for_each(|(_, entry)| *entry /= &unit);
    }
    unit
}

fn transposed(matrix: &Matrix, width: usize) -> Matrix {
    let mut result = vec![Vec::new(); width];
    for (index, line) in matrix.iter().enumerate() {
        line.iter().for_each(|(at, entry)| result[*at].push((index, entry.clone())));
    }
    result
}
