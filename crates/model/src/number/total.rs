//! Long sums, reduced to lowest terms once instead of at every step.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::{Rational, gcd};

/// A partial sum moves on to the next once its denominator has this many bits. So a short term meets a short
/// denominator, however many different ones the whole sum has.
const LONGEST: [u64; 2] = [1 << 9, 1 << 13];

/// A fraction that need not be in lowest terms.
#[derive(Clone, Debug)]
struct Partial {
    numerator: BigInt,
    denominator: BigInt,
}

/// A running exact sum. It is much faster than repeated `+` when the terms are fractions whose
/// denominators have much in common, as decimals do.
#[derive(Clone, Debug)]
pub struct Total {
    /// The sum is `numerator / denominator` plus the partial sums of `overflow`. None is in lowest terms.
    numerator: i128,
    denominator: u64,
    overflow: Option<Box<[Option<Partial>; LONGEST.len() + 1]>>,
}

impl Default for Total {
    fn default() -> Self {
        Self { numerator: 0, denominator: 1, overflow: None }
    }
}

impl Total {
    /// Adds `term`.
    #[inline]
    pub fn add(&mut self, term: &Rational) {
        if term.to_words().and_then(|(n, d)| self.add_words(n.into(), d)).is_none() {
            let (numerator, denominator) = term.parts();
            self.add_big(&numerator, &denominator);
        }
    }

    /// Adds `left * right`.
    #[inline]
    pub fn add_product(&mut self, left: &Rational, right: &Rational) {
        let words = left.to_words().zip(right.to_words());
        if words.and_then(|((a, b), (c, d))| self.add_words(i128::from(a) * i128::from(c), b.checked_mul(d)?)).is_none()
        {
            let ((a, b), (c, d)) = (left.parts(), right.parts());
            self.add_big(&(&*a * &*c), &(&*b * &*d));
        }
    }

    /// The sum so far.
    pub fn value(&self) -> Rational {
        let small = Rational::from_wide(self.numerator, self.denominator.into());
        let partials = self.overflow.iter().flat_map(|partials| partials.iter().flatten());
        partials.fold(small, |sum, part| sum + Rational::from_big(part.numerator.clone(), part.denominator.clone()))
    }

    /// Changes nothing and returns `None` if the words would overflow.
    #[inline]
    fn add_words(&mut self, numerator: i128, denominator: u64) -> Option<()> {
        if denominator == self.denominator {
            self.numerator = self.numerator.checked_add(numerator)?;
            return Some(());
        }
        let shared = gcd::word(self.denominator, denominator);
        let (ours, theirs) = (denominator / shared, self.denominator / shared);
        let common = self.denominator.checked_mul(ours)?;
        self.numerator = self.numerator.checked_mul(ours.into())?.checked_add(numerator.checked_mul(theirs.into())?)?;
        self.denominator = common;
        Some(())
    }

    fn add_big(&mut self, numerator: &BigInt, denominator: &BigInt) {
        let partials = self.overflow.get_or_insert_default();
        let size = LONGEST.partition_point(|&longest| longest < 2 * denominator.bits());
        let partial = partials[size].get_or_insert_with(|| Partial { numerator: 0.into(), denominator: 1.into() });
        partial.add(numerator, denominator);
        let is_full = |partial: &mut Partial| LONGEST.get(size).is_some_and(|&most| partial.denominator.bits() > most);
        if let Some(full) = partials[size].take_if(is_full) {
            self.add_big(&full.numerator, &full.denominator);
        }
    }
}

impl Partial {
    fn add(&mut self, numerator: &BigInt, denominator: &BigInt) {
        let Self { numerator: sum, denominator: common } = self;
        let (mut factor, remainder) = common.div_rem(denominator);
        if !remainder.is_zero() {
            let shared = gcd::big(denominator, &remainder);
            let missing = denominator / &shared;
            factor = &*common / shared;
            *sum *= &missing;
            *common *= missing;
        }
        *sum += factor * numerator;
    }
}
