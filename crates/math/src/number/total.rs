//! Long sums, reduced to lowest terms once instead of at every step.

use num_bigint::BigInt;

use super::partial::Partials;
use super::{Rational, gcd, long};

/// A running exact sum. It is much faster than repeated `+` when the terms are fractions whose
/// denominators have much in common, as decimals do.
#[derive(Clone, Debug)]
pub struct Total {
    /// The sum is `numerator / denominator` plus the partial sums of `overflow`. None is in lowest terms.
    numerator: i128,
    denominator: u64,
    overflow: Option<Box<Partials>>,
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
            self.add_big(&long::product(&a, &c), &long::product(&b, &d));
        }
    }

    /// The sum so far.
    pub fn value(&self) -> Rational {
        let small = Rational::from_wide(self.numerator, self.denominator.into());
        match &self.overflow {
            Some(partials) => partials.value(small),
            None => small,
        }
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
        self.overflow.get_or_insert_default().add(numerator, denominator);
    }
}
