//! Each kernel gives the bits of a plain loop, with every set of instructions that this processor has.

use std::array::from_fn;

use fearless_simd::{Level, dispatch};
use seeds::Dice;

use super::*;
use crate::problem::LevelId;

fn levels() -> Vec<Level> {
    let mut levels = vec![Level::baseline(), Level::new()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [Level::new().as_sse4_2().map(Level::Sse4_2), Level::new().as_avx2().map(Level::Avx2)].iter().flatten(),
    );
    levels
}

fn blocks<T>(count: usize, mut draw: impl FnMut() -> T) -> Vec<Block<T>> {
    (0..count).map(|_| from_fn(|_| draw())).collect()
}

/// Few values, so that there are ties and zeros.
fn float(dice: &mut Dice) -> Float {
    dice.within(-9, 9) as Float / 7.0
}

/// Runs `check` on rows of 0 to 19 blocks.
fn for_each_width(check: impl Fn(Level, usize, &mut Dice)) {
    for level in levels() {
        (0..100).for_each(|seed| check(level, seed as usize % 20, &mut Dice::new(seed)));
    }
}

#[test]
fn rows_are_subtracted() {
    for_each_width(|level, width, dice| {
        let (stride, factors): (_, [_; 3]) = (width + 1, from_fn(|_| float(dice)));
        let (rows, pivot) = (blocks(3 * stride, || float(dice)), blocks(width, || float(dice)));
        let (mut eliminated, mut reduced) = (rows.clone(), pivot.clone());
        dispatch!(level, simd => eliminate(simd, &mut eliminated, stride, &pivot, &factors));
        dispatch!(level, simd => subtract_rows(simd, &mut reduced, &rows, stride, &factors));

        let (mut expected_rows, mut expected_row) = (rows.concat(), pivot.concat());
        for (row, factor) in factors.into_iter().enumerate() {
            for (column, entry) in pivot.concat().into_iter().enumerate() {
                let cell = &mut expected_rows[row * stride * LANES + column];
                expected_row[column] -= factor * *cell;
                *cell -= factor * entry;
            }
        }
        assert_eq!((eliminated.concat(), reduced.concat()), (expected_rows, expected_row));
    });
}

#[test]
fn the_norm_is_added_in_one_order() {
    for_each_width(|level, width, dice| {
        let row = blocks(width, || float(dice));
        let lane = |lane: usize| row.iter().fold(0.0, |sum, block| sum + block[lane] * block[lane]);
        let half = |first: usize| lane(first) + lane(first + 4);
        assert_eq!(dispatch!(level, simd => squared_norm(simd, &row)), (half(0) + half(2)) + (half(1) + half(3)));
    });
}

#[test]
fn the_first_least_ratio_wins() {
    for_each_width(|level, width, dice| {
        let (costs, rates) = (blocks(width, || float(dice)), blocks(width, || float(dice)));
        let cells = costs.concat().into_iter().zip(rates.concat()).enumerate();
        let falling = cells.filter(|(_, (_, rate))| *rate < 0.0);
        let ratios = falling.map(|(column, (cost, rate))| (column, cost.max(LEAST_COST) / -rate));
        let expected = ratios.min_by(|a, b| a.1.total_cmp(&b.1));
        assert_eq!(dispatch!(level, simd => least_ratio(simd, &costs, &rates, -1.0)), expected);
    });
}

#[test]
fn only_the_columns_of_one_variable_are_found_and_shifted() {
    for_each_width(|level, width, dice| {
        let variables = blocks(width, || dice.below(4) as u32);
        let is_ours = |column: &usize| variables.as_flattened()[*column] == 2;
        let (count, mut found) = ((width * LANES).saturating_sub(dice.below(LANES)), vec![7]);
        dispatch!(level, simd => find_columns(simd, &variables, count, 2, &mut found));
        assert_eq!(found, (0..count).filter(is_ours).collect::<Vec<_>>());

        let (mut costs, mut rates) = (blocks(width, || 5.0), blocks(width, || 5.0));
        dispatch!(level, simd => shift_variable(simd, &mut costs, &mut rates, &variables, 2, (1.0, 2.0)));
        let expected = |ours: Float| (0..width * LANES).map(move |column| if is_ours(&column) { ours } else { 5.0 });
        assert!(expected(4.0).eq(costs.concat()) && expected(3.0).eq(rates.concat()));
    });
}

#[test]
fn entries_are_accumulated_and_weighed() {
    for_each_width(|level, width, dice| {
        let entries = blocks(3 * width, || dice.within(-1 << 30, 1 << 30) as i32);
        let entry = |member: usize, row: usize| entries.as_flattened()[member * width * LANES + row];
        let shares = [2, 0, 2].map(|member| (LevelId::new(member), float(dice)));
        let mut totals = blocks(width, || 1.0);
        dispatch!(level, simd => accumulate(simd, &entries, &shares, &mut totals));
        let total =
            |row| shares.iter().fold(1.0, |sum, (member, share)| sum + share * entry(member.index(), row) as Float);
        assert!((0..width * LANES).map(total).eq(totals.concat()));

        let weights = blocks(width, || dice.within(0, 1 << 23) as i32);
        let product = |row| i64::from(entry(0, row)) * i64::from(weights.as_flattened()[row]);
        let placed: Vec<_> = weights.iter().copied().enumerate().collect();
        assert_eq!(
            dispatch!(level, simd => weigh(simd, &entries, &placed)),
            (0..width * LANES).map(product).sum::<i64>()
        );
    });
}
