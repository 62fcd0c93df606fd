//! The inner loops, over blocks of eight numbers.
//!
//! Each is compiled twice, for any processor and for AVX2, and chosen at run time. Both do the same
//! operations in the same order, so they give the same bits.

use crate::problem::Id;

pub(super) type Float = f32;

pub(super) const LANES: usize = 8;

pub(super) type Block<T> = [T; LANES];

/// A pivot smaller than this is taken for rounding noise.
pub(super) const TINY_PIVOT: Float = 2e-6;

macro_rules! kernel {
    ($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block) => {
        $(#[$doc])*
        #[inline]
        pub(super) fn $name($($argument: $type),*) $(-> $result)? {
            #[inline(always)]
            fn portable($($argument: $type),*) $(-> $result)? $body

            #[cfg(target_arch = "x86_64")]
            if std::arch::is_x86_feature_detected!("avx2") {
                #[target_feature(enable = "avx2")]
                fn wide($($argument: $type),*) $(-> $result)? {
                    portable($($argument),*)
                }
                #[allow(unsafe_code)]
                // SAFETY: `wide` is safe code that needs only AVX2, which the processor has just reported.
                return unsafe { wide($($argument),*) };
            }
            portable($($argument),*)
        }
    };
}

#[inline(always)]
fn lanes<T>(lane: impl FnMut(usize) -> T) -> Block<T> {
    std::array::from_fn(lane)
}

/// Keeps the compiler from vectorising a loop across its blocks, which is slower.
#[inline(always)]
fn one_block_at_a_time() {
    std::hint::black_box(());
}

#[inline(always)]
fn subtract(target: &mut [Block<Float>], factor: Float, row: &[Block<Float>]) {
    for (block, other) in target.iter_mut().zip(row) {
        let (old, other) = (*block, *other);
        *block = lanes(|i| old[i] - factor * other[i]);
        one_block_at_a_time();
    }
}

#[inline(always)]
fn lesser(a: Float, b: Float) -> Float {
    if a < b { a } else { b }
}

#[inline(always)]
fn fold<T: Copy>(block: Block<T>, join: impl Fn(T, T) -> T) -> T {
    let half: [T; 4] = std::array::from_fn(|i| join(block[i], block[i + 4]));
    join(join(half[0], half[2]), join(half[1], half[3]))
}

kernel! {
    /// Takes `factors[r]` times `pivot` from each row `r`. Rows are `stride` blocks apart.
    fn eliminate(rows: &mut [Block<Float>], stride: usize, pivot: &[Block<Float>], factors: &[Float]) {
        for (row, &factor) in rows.chunks_exact_mut(stride).zip(factors) {
            if factor != 0.0 {
                subtract(row, factor, pivot);
            }
        }
    }
}

kernel! {
    fn squared_norm(row: &[Block<Float>]) -> Float {
        let mut sums = [0.0; LANES];
        for block in row {
            sums = lanes(|i| sums[i] + block[i] * block[i]);
        }
        fold(sums, |a, b| a + b)
    }
}

kernel! {
    /// The column with the least ratio of cost to rate among those with a positive rate, and that ratio.
    fn least_ratio(costs: &[Block<Float>], rates: &[Block<Float>], sign: Float) -> Option<(usize, Float)> {
        /// Added to each cost, so that the largest pivot wins among ties at 0.
        const NUDGE: Float = 1e-8;
        let (mut least, mut place) = ([Float::INFINITY; LANES], [0u32; LANES]);
        for (index, (cost, rate)) in costs.iter().zip(rates).enumerate() {
            let rate = lanes(|i| sign * rate[i]);
            let ratio = lanes(|i| (if cost[i] > NUDGE { cost[i] } else { NUDGE }) / rate[i]);
            let better = lanes(|i| (rate[i] > TINY_PIVOT) & (ratio[i] < least[i]));
            least = lanes(|i| if better[i] { ratio[i] } else { least[i] });
            place = lanes(|i| if better[i] { index as u32 } else { place[i] });
        }
        let ratio = fold(least, lesser);
        let columns = lanes(|i| if least[i] == ratio { place[i] * LANES as u32 + i as u32 } else { u32::MAX });
        (ratio < Float::INFINITY).then(|| (fold(columns, u32::min) as usize, ratio))
    }
}

kernel! {
    /// Takes `amounts` from `costs` and `rates` in the columns of `variable`.
    fn shift_variable(
        costs: &mut [Block<Float>],
        rates: &mut [Block<Float>],
        variables: &[Block<u32>],
        variable: u32,
        amounts: (Float, Float),
    ) {
        for ((cost, rate), variables) in costs.iter_mut().zip(rates).zip(variables) {
            let (old_cost, old_rate, ours) = (*cost, *rate, lanes(|i| variables[i] == variable));
            *cost = lanes(|i| old_cost[i] - if ours[i] { amounts.0 } else { 0.0 });
            *rate = lanes(|i| old_rate[i] - if ours[i] { amounts.1 } else { 0.0 });
            one_block_at_a_time();
        }
    }
}

kernel! {
    /// Takes `factors[r]` times each row `r` from `target`. Rows are `stride` blocks apart.
    fn subtract_rows(target: &mut [Block<Float>], rows: &[Block<Float>], stride: usize, factors: &[Float]) {
        for (row, &factor) in rows.chunks_exact(stride).zip(factors).filter(|(_, factor)| **factor != 0.0) {
            subtract(target, factor, row);
        }
    }
}

kernel! {
    /// Adds each member's entries, times its share, to `totals`.
    fn accumulate(entries: &[Block<i32>], shares: &[(impl Id, Float)], totals: &mut [Block<Float>]) {
        let width = totals.len();
        for &(member, share) in shares {
            for (total, entry) in totals.iter_mut().zip(&entries[member.index() * width..]) {
                let (old, entry) = (*total, *entry);
                *total = lanes(|i| old[i] + share * entry[i] as Float);
                one_block_at_a_time();
            }
        }
    }
}

kernel! {
    /// The weighted sum of the entries of each of `members`, which are `width` blocks apart. It is exact: the
    /// weights add up to less than 2³¹, and no entry exceeds 2³⁰ in size.
    fn weigh(entries: &[Block<i32>], width: usize, weights: &[(usize, Block<i32>)], members: &[impl Id], sums: &mut [i64]) {
        for (&member, sum) in members.iter().zip(sums) {
            let (entries, mut sums) = (&entries[member.index() * width..], [0i64; LANES / 2]);
            for (block, weight) in weights {
                let entry = entries[*block];
                let product = |i: usize| i64::from(entry[i]) * i64::from(weight[i]);
                sums = std::array::from_fn(|i| sums[i] + product(i) + product(i + 4));
            }
            *sum = sums.iter().sum();
        }
    }
}
