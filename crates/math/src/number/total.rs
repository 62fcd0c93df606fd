//! Long sums, reduced to lowest terms once instead of at every step.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::decimal::DecimalSum;
use super::partial::Partials;
use super::scale::Scale;
use super::{Rational, Repr, gcd, long};

/// A running exact sum. It is much faster than repeated `+` when the terms are fractions whose
/// denominators have much in common, as decimals do.
#[derive(Clone, Debug)]
pub struct Total {
    /// The sum is `numerator / denominator` plus the sums of `overflow`. None is in lowest terms.
    numerator: i128,
    denominator: u64,
    overflow: Option<Box<Overflow>>,
}

/// The terms that did not fit in words.
#[derive(Clone, Debug, Default)]
struct Overflow {
    decimals: DecimalSum,
    others: Option<Partials>,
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
            self.add_overflow(&[term]);
        }
    }

    /// Adds `left * right`.
    #[inline]
    pub fn add_product(&mut self, left: &Rational, right: &Rational) {
        let words = left.to_words().zip(right.to_words());
        if words.and_then(|((a, b), (c, d))| self.add_words(i128::from(a) * i128::from(c), b.checked_mul(d)?)).is_none()
        {
            self.add_overflow(&[left, right]);
        }
    }

    /// Adds the product of one or more `factors`.
    pub(crate) fn add_factors(&mut self, factors: &[&Rational]) {
        let times = |(numerator, denominator): (i128, u64), factor: &&Rational| {
            let (n, d) = factor.to_words()?;
            numerator.checked_mul(n.into()).zip(denominator.checked_mul(d))
        };
        if factors.iter().try_fold((1, 1), times).and_then(|(n, d)| self.add_words(n, d)).is_none() {
            self.add_overflow(factors);
        }
    }

    /// Adds `digits / 10^places`.
    pub(super) fn add_decimal(&mut self, digits: i128, places: u64) {
        self.overflow.get_or_insert_default().decimals.add_wide(digits, Scale::of_places(places));
    }

    /// The sum so far.
    pub fn value(&self) -> Rational {
        let in_words = || Rational::from_wide(self.numerator, self.denominator.into());
        let Some(overflow) = &self.overflow else { return in_words() };
        let mut decimals = overflow.decimals.clone();
        let sum = match Scale::of_wide(self.denominator.into()) {
            Some(scale) => {
                decimals.add_wide(self.numerator, scale);
                decimals.value()
            }
            None => in_words() + decimals.value(),
        };
        match &overflow.others {
            Some(partials) => partials.value(sum),
            None => sum,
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

    fn add_overflow(&mut self, factors: &[&Rational]) {
        if factors.iter().any(|factor| factor.is_zero()) {
            return;
        }
        let overflow = self.overflow.get_or_insert_default();
        let numerator = || product(factors.iter().map(|factor| factor.parts().0));
        let Some(scale) = factors.iter().try_fold(Scale::default(), |all, factor| Some(all.times(scale(factor)?)))
        else {
            let denominator = product(factors.iter().map(|factor| factor.parts().1));
            return overflow.others.get_or_insert_default().add(&numerator(), &denominator);
        };
        match factors.iter().try_fold(1i128, |all, factor| all.checked_mul(wide_numerator(factor)?)) {
            Some(numerator) => overflow.decimals.add_wide(numerator, scale),
            None => overflow.decimals.add_long(numerator().into_owned(), scale),
        }
    }
}

fn product<'a>(factors: impl Iterator<Item = Cow<'a, BigInt>>) -> Cow<'a, BigInt> {
    factors.reduce(|all, factor| Cow::Owned(long::product(&all, &factor))).expect("there is a factor")
}

/// The denominator of `number`, if that is a decimal.
fn scale(number: &Rational) -> Option<Scale> {
    match &number.0 {
        Repr::Small(_, denominator) => Scale::of_wide(denominator.get().into()),
        Repr::Big(parts) => Scale::of(&parts.1),
    }
}

fn wide_numerator(number: &Rational) -> Option<i128> {
    match &number.0 {
        Repr::Small(numerator, _) => Some((*numerator).into()),
        Repr::Big(parts) => parts.0.to_i128(),
    }
}
