//! The inner loops, as vector code over blocks of eight numbers.
//!
//! A caller picks the processor's instructions once, with `dispatch!`, and all of these are inlined into that copy of
//! it. Loops that treat each number alone take two blocks at a time, which is one register of AVX-512. No multiplication
//! is fused with an addition, and sums have one order, so every processor gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, i32x8, i32x16, i64x4, u32x8};

use crate::problem::Id;

pub(super) type Float = f32;

pub(super) const LANES: usize = 8;

pub(super) type Block<T> = [T; LANES];

/// A pivot smaller than this is taken for rounding noise.
const TINY_PIVOT: Float = 2e-6;

/// A cost counts as at least this in a ratio test, so that the largest pivot wins among ties at 0.
const LEAST_COST: Float = 1e-8;

/// Takes `factor` times `row` from `target`, which may be longer.
#[inline(always)]
fn subtract<S: Simd>(simd: S, target: &mut [Block<Float>], factor: Float, row: &[Block<Float>]) {
    let (target_pairs, target_rest) = target[..row.len()].as_chunks_mut::<2>();
    let (row_pairs, row_rest) = row.as_chunks::<2>();
    for (target, row) in target_pairs.iter_mut().zip(row_pairs) {
        let target = target.as_flattened_mut();
        let amounts = f32x16::from_slice(simd, row.as_flattened()) * factor;
        (f32x16::from_slice(simd, target) - amounts).store_slice(target);
    }
    if let ([target], [row]) = (target_rest, row_rest) {
        let amounts = f32x8::load_array_ref(simd, row) * factor;
        (f32x8::load_array_ref(simd, target) - amounts).store_array(target);
    }
}

/// Takes `factors[r]` times `pivot` from each row `r`. Rows are `stride` blocks apart.
#[inline(always)]
pub(super) fn eliminate<S: Simd>(
    simd: S,
    rows: &mut [Block<Float>],
    stride: usize,
    pivot: &[Block<Float>],
    factors: &[Float],
) {
    for (number, &factor) in factors.iter().enumerate() {
        if factor != 0.0 {
            subtract(simd, &mut rows[number * stride..], factor, pivot);
        }
    }
}

/// Takes `factors[r]` times each row `r` from `target`. Rows are `stride` blocks apart.
#[inline(always)]
pub(super) fn subtract_rows<S: Simd>(
    simd: S,
    target: &mut [Block<Float>],
    rows: &[Block<Float>],
    stride: usize,
    factors: &[Float],
) {
    for (number, &factor) in factors.iter().enumerate() {
        if factor != 0.0 {
            subtract(simd, target, factor, &rows[number * stride..][..target.len()]);
        }
    }
}

#[inline(always)]
pub(super) fn squared_norm<S: Simd>(simd: S, row: &[Block<Float>]) -> Float {
    let mut sums = f32x8::splat(simd, 0.0);
    for block in row {
        let block = f32x8::load_array_ref(simd, block);
        sums += block * block;
    }
    let (low, high) = sums.split();
    let [a, b, c, d] = (low + high).to_array();
    (a + c) + (b + d)
}

/// The first column with the least ratio of cost to rate among those with a positive rate, and that ratio.
#[inline(always)]
pub(super) fn least_ratio<S: Simd>(
    simd: S,
    costs: &[Block<Float>],
    rates: &[Block<Float>],
    sign: Float,
) -> Option<(usize, Float)> {
    // Each lane keeps its own least ratio, and the column of that.
    let mut least = f32x8::splat(simd, Float::INFINITY);
    let mut columns = u32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]);
    let mut best = columns;
    for (cost, rate) in costs.iter().zip(rates) {
        let cost = f32x8::load_array_ref(simd, cost);
        let cost = cost.simd_gt(LEAST_COST).select(cost, f32x8::splat(simd, LEAST_COST));
        let rate = f32x8::load_array_ref(simd, rate) * sign;
        let ratio = cost / rate;
        let is_better = rate.simd_gt(TINY_PIVOT) & ratio.simd_lt(least);
        least = is_better.select(ratio, least);
        best = is_better.select(columns, best);
        columns += LANES as u32;
    }
    let ratio = least.reduce_min();
    let column = least.simd_eq(ratio).select(best, u32x8::splat(simd, u32::MAX)).reduce_min();
    (ratio < Float::INFINITY).then_some((column as usize, ratio))
}

/// Takes `cost` from `costs` and `rate` from `rates`, in the columns of `variable`.
#[inline(always)]
pub(super) fn shift_variable<S: Simd>(
    simd: S,
    costs: &mut [Block<Float>],
    rates: &mut [Block<Float>],
    variables: &[Block<u32>],
    variable: u32,
    (cost, rate): (Float, Float),
) {
    for ((costs, rates), variables) in costs.iter_mut().zip(rates).zip(variables) {
        let is_ours = u32x8::load_array_ref(simd, variables).simd_eq(variable);
        for (block, amount) in [(costs, cost), (rates, rate)] {
            let old = f32x8::load_array_ref(simd, block);
            is_ours.select(old - amount, old).store_array(block);
        }
    }
}

/// Puts into `found`, in order, those of the first `count` columns that belong to `variable`.
#[inline(always)]
pub(super) fn find_columns<S: Simd>(
    simd: S,
    variables: &[Block<u32>],
    count: usize,
    variable: u32,
    found: &mut Vec<usize>,
) {
    /// So many blocks have their bits gathered in one word, since a branch for each block could not be predicted.
    const BLOCKS: usize = u64::BITS as usize / LANES;
    found.clear();
    for (word, blocks) in variables[..count.div_ceil(LANES)].chunks(BLOCKS).enumerate() {
        let mut bits = 0;
        for (number, block) in blocks.iter().enumerate() {
            bits |= u32x8::load_array_ref(simd, block).simd_eq(variable).to_bitmask() << (number * LANES);
        }
        while bits != 0 {
            let column = word * BLOCKS * LANES + bits.trailing_zeros() as usize;
            if column >= count {
                return;
            }
            found.push(column);
            bits &= bits - 1;
        }
    }
}

/// Adds each member's entries, times its share, to `totals`.
#[inline(always)]
pub(super) fn accumulate<S: Simd>(
    simd: S,
    entries: &[Block<i32>],
    shares: &[(impl Id, Float)],
    totals: &mut [Block<Float>],
) {
    let width = totals.len();
    let (pairs, rest) = totals.as_chunks_mut::<2>();
    // Each sum stays in a register while all members pass.
    for (number, pair) in pairs.iter_mut().enumerate() {
        let mut sums = f32x16::from_slice(simd, pair.as_flattened());
        for &(member, share) in shares {
            let own = entries[member.index() * width + 2 * number..][..2].as_flattened();
            sums += i32x16::from_slice(simd, own).to_float::<f32x16<S>>() * share;
        }
        sums.store_slice(pair.as_flattened_mut());
    }
    if let [last] = rest {
        let mut sums = f32x8::load_array_ref(simd, last);
        for &(member, share) in shares {
            let own = &entries[member.index() * width + width - 1];
            sums += i32x8::load_array_ref(simd, own).to_float::<f32x8<S>>() * share;
        }
        sums.store_array(last);
    }
}

/// The weighted sum of a member's `entries`. Each block of `weights` comes with its position. The sum is exact, since
/// the weights add up to less than 2³¹, and no entry exceeds 2³⁰ in size.
#[inline(always)]
pub(super) fn weigh<S: Simd>(simd: S, entries: &[Block<i32>], weights: &[(usize, Block<i32>)]) -> i64 {
    let mut sums = i64x4::splat(simd, 0);
    for (position, block) in weights {
        let entries = i32x8::load_array_ref(simd, &entries[*position]);
        let (low, high) = entries.widening_mul(i32x8::load_array_ref(simd, block));
        sums += low + high;
    }
    sums.reduce_sum()
}

#[cfg(test)]
mod tests;
