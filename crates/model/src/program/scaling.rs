//! The units of a program's columns and rows, chosen so that no number falls within a solver's tolerances.

use concessions_formats::program::OBJECTIVE;

use super::balance;
use super::block::Block;
use super::sums::Sums;
use super::unit::{ORDINARY, ORDINARY_OBJECTIVE, Unit, order};

/// The least order that solvers respect. They take a coefficient of 1e-9 for 0, and let a row be off by 1e-6.
const LEAST_SAFE: i64 = -4;

/// Gives the unit of the objective and of each of `sums`. If the blocks' own units leave numbers too small, those that
/// are `continuous` may get others.
pub(super) fn scale(blocks: &mut Vec<Block>, continuous: &[bool], sums: &Sums) -> Vec<Unit> {
    let rows = row_units(blocks, sums);
    let danger = shortfall(blocks, &rows, sums);
    if danger == 0 {
        return rows;
    }
    let mut balanced = blocks.clone();
    for (index, unit) in balance::units(blocks, continuous, sums).into_iter().enumerate() {
        if continuous[index] {
            balanced[index].set_unit(unit);
        }
    }
    let balanced_rows = row_units(&balanced, sums);
    if shortfall(&balanced, &balanced_rows, sums) >= danger {
        return rows;
    }
    *blocks = balanced;
    balanced_rows
}

/// By how many orders the coefficients, right-hand sides and lengths lie below [`LEAST_SAFE`], in all.
fn shortfall(blocks: &[Block], rows: &[Unit], sums: &Sums) -> i64 {
    let mut orders = Vec::new();
    for (sum, unit) in sums.rows.iter().zip(&rows[1..]) {
        orders.extend(order(&sum.side).map(|side| side - unit.0));
    }
    for piece in blocks.iter().flat_map(|block| &block.pieces) {
        orders.extend(piece.reach().map(|reach| reach - piece.unit.0));
        for (row, value) in &piece.utilities {
            orders.extend(order(value).map(|value| value + piece.unit.0 - rows[*row].0));
        }
    }
    orders.into_iter().map(|order| (LEAST_SAFE - order).max(0)).sum()
}

/// The unit of the objective and of each of `sums`.
fn row_units(blocks: &[Block], sums: &Sums) -> Vec<Unit> {
    let mut orders = vec![Vec::new(); 1 + sums.rows.len()];
    sums.constants.iter().for_each(|(row, constant)| orders[*row].extend(order(constant)));
    for piece in blocks.iter().flat_map(|block| &block.pieces) {
        for (row, utility) in &piece.utilities {
            orders[*row].extend(order(utility).map(|order| order + piece.unit.0));
        }
    }
    let ordinary = |row| if row == OBJECTIVE { ORDINARY_OBJECTIVE } else { ORDINARY };
    orders.iter().enumerate().map(|(row, orders)| Unit::fitting(orders.iter().copied(), ordinary(row))).collect()
}
