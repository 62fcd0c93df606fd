//! The inner loops, over blocks of eight numbers.
//!
//! Each is compiled twice, for any processor and for AVX2, and chosen at run time. Both do the same
//! operations in the same order, so they give the same bits.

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
                for (block, pivot) in row.iter_mut().zip(pivot) {
                    let (old, pivot) = (*block, *pivot);
                    *block = lanes(|i| old[i] - factor * pivot[i]);
                    // Keeps the compiler from vectorising across blocks, which is slower.
                    std::hint::black_box(());
                }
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
            std::hint::black_box(());
        }
    }
}

kernel! {
    /// The weighted sum of the entries of each of `members`. It is exact: the weights add up to less than
    /// 2³¹, and no entry exceeds 2³⁰ in size.
    fn weigh(entries: &[Block<i32>], weights: &[Block<i32>], members: &[u32], sums: &mut [i64]) {
        let width = weights.len();
        for (&member, sum) in members.iter().zip(sums) {
            let mut sums = [0i64; LANES / 2];
            for (entry, weight) in entries[member as usize * width..][..width].iter().zip(weights) {
                let product = |i: usize| i64::from(entry[i]) * i64::from(weight[i]);
                sums = std::array::from_fn(|i| sums[i] + product(i) + product(i + 4));
                std::hint::black_box(());
            }
            *sum = sums.iter().sum();
        }
    }
}
