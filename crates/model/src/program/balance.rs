//! Geometric-mean scaling, for a program whose rows are in units far apart.
//!
//! A block picks its unit as if all its rows measured utility. A total may measure something else, and is then left with
//! coefficients that solvers take for 0. Here rows and continuous variables take turns to bring the mean order of their
//! numbers to 0. Whole columns, right-hand sides and lengths cannot be scaled, and so they fix the scale of the rest.

use super::block::Block;
use super::sums::Sums;
use super::unit::{ORDINARY, Unit, order};

/// Each pass closes a part of the distance to the least-squares solution.
const PASSES: usize = 50;

/// The unit of each block. Only those that are `continuous` differ from 1.
pub(super) fn units(blocks: &[Block], continuous: &[bool], sums: &Sums) -> Vec<Unit> {
    let entries: Vec<_> = blocks.iter().map(orders_by_row).collect();
    let mut fixed = vec![Mean::default(); 1 + sums.rows.len()];
    for (mean, sum) in fixed[1..].iter_mut().zip(&sums.rows) {
        mean.extend(order(&sum.side).map(|side| side as f64));
    }

    let mut exponents = vec![0.0; blocks.len()];
    for _ in 0..PASSES {
        let mut rows = fixed.clone();
        for (entries, exponent) in entries.iter().zip(&exponents) {
            entries.iter().for_each(|&(row, order)| rows[row].extend([order + exponent]));
        }
        for (index, block) in blocks.iter().enumerate().filter(|&(index, _)| continuous[index]) {
            let mut fitting = Mean::default();
            fitting.extend(entries[index].iter().map(|&(row, order)| rows[row].value() - order));
            fitting.extend(block.pieces.iter().filter_map(|piece| Some(piece.reach()? as f64)));
            exponents[index] = fitting.value();
        }
    }
    let unit = |exponent: f64| Some(Unit(exponent.round() as i64)).filter(|unit| unit.0.abs() > ORDINARY.start.abs());
    exponents.into_iter().map(|exponent| unit(exponent).unwrap_or(Unit::ONE)).collect()
}

/// The row and the order of each of the block's coefficients.
fn orders_by_row(block: &Block) -> Vec<(usize, f64)> {
    let coefficients = block.pieces.iter().flat_map(|piece| &piece.utilities);
    coefficients.filter_map(|(row, value)| Some((*row, order(value)? as f64))).collect()
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: u32,
}

impl Mean {
    fn extend(&mut self, numbers: impl IntoIterator<Item = f64>) {
        for number in numbers {
            self.sum += number;
            self.count += 1;
        }
    }

    /// It is 0 if there are no numbers.
    fn value(self) -> f64 {
        self.sum / f64::from(self.count.max(1))
    }
}
