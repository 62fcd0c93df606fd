//! The draws that the generators make. They follow from the seed alone.

use std::ops::RangeInclusive;

pub(super) struct Random(concessions_base::Random);

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self(concessions_base::Random(seed))
    }

    pub(super) fn index(&mut self, count: usize) -> usize {
        self.0.below(count)
    }

    /// `wanted` different indices below `count`, in the order drawn.
    pub(super) fn distinct(&mut self, wanted: usize, count: usize) -> Vec<usize> {
        let mut chosen = Vec::new();
        while chosen.len() < wanted {
            let index = self.index(count);
            if !chosen.contains(&index) {
                chosen.push(index);
            }
        }
        chosen
    }

    pub(super) fn within(&mut self, range: RangeInclusive<i64>) -> i64 {
        range.start() + self.index(range.end().abs_diff(*range.start()) as usize + 1) as i64
    }

    /// A percentage of `amount`, drawn from `percents`.
    pub(super) fn percent(&mut self, amount: i64, percents: RangeInclusive<i64>) -> i64 {
        amount * self.within(percents) / 100
    }

    /// A size from 16 to 400, with many small ones and a few large.
    pub(super) fn skewed(&mut self) -> i64 {
        self.within(4..=20) * self.within(4..=20)
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.index(last + 1));
        }
    }
}
