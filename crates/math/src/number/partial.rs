//! The parts of a [`Total`](super::Total) that do not fit in words.

use num_bigint::BigInt;
use num_traits::One;

use super::unreduced::Partial;
use super::{Rational, gcd, long, product_tree};

/// A partial sum moves on to the next once its denominator has this many bits. So a short term meets a short
/// denominator, however many different ones the whole sum has.
const LONGEST: [u64; 2] = [1 << 9, 1 << 13];

/// The long terms are tested for shared factors whenever their number has grown by this factor.
const TEST_GROWTH: usize = 4;

/// Partial sums, by the length of their denominators.
#[derive(Clone, Debug, Default)]
pub(super) struct Partials {
    short: [Option<Partial>; LONGEST.len()],
    long: Long,
}

#[derive(Clone, Debug)]
enum Long {
    /// The denominators seem to share little, so the terms wait to be added in a tree.
    Apart(Vec<Partial>),
    /// They share much, so their least common multiple is far shorter than their product.
    Merged(Partial),
}

impl Default for Long {
    fn default() -> Self {
        Self::Apart(Vec::new())
    }
}

impl Partials {
    pub fn add(&mut self, numerator: &BigInt, denominator: &BigInt) {
        let size = LONGEST.partition_point(|&longest| longest < 2 * denominator.bits());
        let Some(slot) = self.short.get_mut(size) else { return self.long.add(numerator, denominator) };
        slot.get_or_insert_with(Partial::zero).add(numerator, denominator);
        if let Some(full) = slot.take_if(|partial| partial.denominator.bits() > LONGEST[size]) {
            self.add(&full.numerator, &full.denominator);
        }
    }

    /// `start` plus the partial sums.
    pub fn value(&self, start: Rational) -> Rational {
        let reduced = |part: &Partial| Rational::from_big(&part.numerator, &part.denominator);
        self.short.iter().flatten().map(reduced).fold(start, |sum, part| sum + part)
            + product_tree::sum(self.long.terms())
    }
}

impl Long {
    fn add(&mut self, numerator: &BigInt, denominator: &BigInt) {
        let terms = match self {
            Self::Merged(sum) => return sum.add(numerator, denominator),
            Self::Apart(terms) => terms,
        };
        let is_tested = terms.len().checked_ilog(TEST_GROWTH).is_some_and(|n| TEST_GROWTH.pow(n) == terms.len());
        let merges = is_tested && is_mostly_shared(denominator, terms);
        terms.push(Partial { numerator: numerator.clone(), denominator: denominator.clone() });
        if merges {
            let mut sum = Partial::zero();
            terms.iter().for_each(|term| sum.add(&term.numerator, &term.denominator));
            *self = Self::Merged(sum);
        }
    }

    fn terms(&self) -> &[Partial] {
        match self {
            Self::Apart(terms) => terms,
            Self::Merged(sum) => std::slice::from_ref(sum),
        }
    }
}

/// Whether the denominators of `terms` account for over half the length of `denominator`.
fn is_mostly_shared(denominator: &BigInt, terms: &[Partial]) -> bool {
    let times = |product, term: &Partial| long::remainder(&long::product(&product, &term.denominator), denominator);
    2 * gcd::big(denominator, &terms.iter().fold(BigInt::one(), times)).bits() > denominator.bits()
}
