//! The square system of a basis: its tight rows against its basic columns.
//!
//! It is split into blocks that share no row or column. Each block has its own determinant, so in a sparse
//! setting the numbers stay as short as the blocks are small.

use concessions_math::modular::{self, Pivoting, Prime, Row, System, make_whole, transposed};
use concessions_model::{Rational, Stop};

use super::basis::{Basis, Place};
use super::definition::{Program, Stopped};

/// A factored kernel. Its vectors are indexed by the program's own rows and columns.
pub(super) struct Kernel {
    blocks: Vec<Block>,
    size: (usize, usize),
}

struct Block {
    /// The program's rows.
    rows: Vec<usize>,
    /// The program's columns, each with the unit that its entries were divided by to make them whole.
    columns: Vec<(usize, Rational)>,
    system: System,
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
            blocks.push(Block::new(program, rows, &columns, &positions, prime, stop).map_err(|_| Stopped)?);
        }
        Ok(Self { blocks, size })
    }

    /// The rows and columns of a largest part of the kernel that is nonsingular modulo the prime. Only if that
    /// is the whole kernel can it be solved.
    pub fn pivots(&self) -> impl Iterator<Item = (usize, usize)> {
        self.blocks.iter().flat_map(|block| block.system.pivots().map(|(r, c)| (block.rows[r], block.columns[c].0)))
    }

    /// Values for the basic columns that make each tight row's entries sum to `right(row)`. The rest are 0.
    pub fn solve(&self, right: impl Fn(usize) -> Rational, stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let mut values = vec![Rational::ZERO; self.size.1];
        for Block { rows, columns, system } in &self.blocks {
            let right: Vec<_> = rows.iter().map(|&row| right(row)).collect();
            let solution = system.solve(&right, stop).map_err(|_| Stopped)?;
            columns.iter().zip(solution).for_each(|((column, unit), value)| values[*column] = value / unit);
        }
        Ok(values)
    }

    /// Weights for the tight rows that make each basic column's entries sum to `right(column)`. The rest are 0.
    pub fn solve_transposed(&self, right: impl Fn(usize) -> Rational, stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let mut weights = vec![Rational::ZERO; self.size.0];
        for Block { rows, columns, system } in &self.blocks {
            let right: Vec<_> = columns.iter().map(|(column, unit)| right(*column) / unit).collect();
            let solution = system.solve_transposed(&right, stop).map_err(|_| Stopped)?;
            rows.iter().zip(solution).for_each(|(&row, weight)| weights[row] = weight);
        }
        Ok(weights)
    }
}

impl Block {
    fn new(
        program: &Program,
        rows: Vec<usize>,
        columns: &[usize],
        positions: &[Option<usize>],
        prime: Prime,
        stop: &Stop,
    ) -> Result<Self, modular::Stopped> {
        let entries = |&column: &usize| {
            program.column(column).iter().filter_map(|(row, entry)| Some((positions[*row]?, entry.clone()))).collect()
        };
        let mut by_column: Vec<Row> = columns.iter().map(entries).collect();
        let columns: Vec<_> = columns.iter().copied().zip(by_column.iter_mut().map(make_whole)).collect();
        let system = System::new(transposed(&by_column, rows.len()), columns.len(), Pivoting::Anywhere, prime, stop)?;
        Ok(Self { rows, columns, system })
    }
}
