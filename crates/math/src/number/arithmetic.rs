//! Operators and order. Each has an inlined path for small integers, one for words and one for the rest.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_bigint::BigInt;
use num_traits::Signed;

use super::long::{product, quotient};
use super::{Estimate, Leading, Rational, Repr, Total, gcd};

impl Rational {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| a.checked_add(b)) {
            Some(sum) => Self::integer(sum),
            None => self.add_signed(other, 1),
        }
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| a.checked_sub(b)) {
            Some(difference) => Self::integer(difference),
            None => self.add_signed(other, -1),
        }
    }

    /// `self + sign * other`. Only a factor shared by the denominators can cancel.
    fn add_signed(&self, other: &Self, sign: i8) -> Self {
        if other.is_zero() {
            return self.clone();
        }
        if self.is_zero() {
            return if sign < 0 { -other } else { other.clone() };
        }
        if let (Some((a, b)), Some((c, d))) = (self.to_words(), other.to_words()) {
            let shared = gcd::word(b, d);
            let left = i128::from(a) * i128::from(d / shared);
            let right = i128::from(c) * i128::from(sign) * i128::from(b / shared);
            if let Some(sum) = left.checked_add(right) {
                let common = gcd::wide(sum.unsigned_abs(), shared.into()) as u64;
                return Self::from_coprime(sum / i128::from(common), u128::from(b / shared) * u128::from(d / common));
            }
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        let shared = gcd::big(&b, &d);
        let rest = quotient(&b, &shared);
        let sum = product(&a, &quotient(&d, &shared)) + product(&c, &rest) * sign;
        let common = gcd::big(&sum, &shared);
        Self::from_coprime_big(quotient(&sum, &common), product(&rest, &quotient(&d, &common)))
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| a.checked_mul(b)) {
            Some(product) => Self::integer(product),
            None => self.times_fraction(other),
        }
    }

    fn times_fraction(&self, other: &Self) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.to_words(), other.to_words()) {
            let (first, second) = (gcd::word(a.unsigned_abs(), d), gcd::word(c.unsigned_abs(), b));
            let size = i128::from(a.unsigned_abs() / first) * i128::from(c.unsigned_abs() / second);
            let numerator = if (a < 0) == (c < 0) { size } else { -size };
            return Self::from_coprime(numerator, u128::from(b / second) * u128::from(d / first));
        }
        if *other == Self::ONE {
            return self.clone();
        }
        if *self == Self::ONE {
            return other.clone();
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        let (first, second) = (gcd::big(&a, &d), gcd::big(&c, &b));
        let numerator = product(&quotient(&a, &first), &quotient(&c, &second));
        Self::from_coprime_big(numerator, product(&quotient(&b, &second), &quotient(&d, &first)))
    }

    /// This times a `whole` number. `shared` divides the denominator, and is a multiple of what that shares with `whole`.
    pub(crate) fn times_whole(&self, whole: &BigInt, shared: &BigInt) -> Self {
        let (numerator, denominator) = self.parts();
        let common = gcd::big(whole, shared);
        Self::from_coprime_big(product(&quotient(whole, &common), &numerator), quotient(&denominator, &common))
    }

    fn over(&self, other: &Self) -> Self {
        assert!(!other.is_zero(), "division by zero");
        let reciprocal = match &other.0 {
            Repr::Small(n, d) => {
                Self::from_coprime(i128::from(i64::signum(*n)) * i128::from(d.get()), n.unsigned_abs().into())
            }
            Repr::Big(parts) => Self::from_coprime_big(&parts.1 * parts.0.signum(), parts.0.abs()),
        };
        self.times(&reciprocal)
    }

    fn compare_big(&self, other: &Self) -> Ordering {
        self.signum().cmp(&other.signum()).then_with(|| {
            let mut difference = Estimate::of(self);
            difference.add(-Leading::of(other));
            if difference.is_sure() {
                return difference.signum().cmp(&0);
            }
            let ((a, b), (c, d)) = (self.parts(), other.parts());
            if b == d { a.cmp(&c) } else { product(&a, &d).cmp(&product(&c, &b)) }
        })
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, $with:ident) => {
        operator!(@binary $trait $method $with: Rational, Rational);
        operator!(@binary $trait $method $with: Rational, &Rational);
        operator!(@binary $trait $method $with: &Rational, Rational);
        operator!(@binary $trait $method $with: &Rational, &Rational);
        operator!(@assign $assign_trait $assign $with: Rational);
        operator!(@assign $assign_trait $assign $with: &Rational);
    };
    (@binary $trait:ident $method:ident $with:ident: $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Rational;
            #[inline]
            fn $method(self, other: $right) -> Rational {
                self.$with(&other)
            }
        }
    };
    (@assign $trait:ident $method:ident $with:ident: $right:ty) => {
        impl $trait<$right> for Rational {
            #[inline]
            fn $method(&mut self, other: $right) {
                *self = self.$with(&other);
            }
        }
    };
}
operator!(Add add, AddAssign add_assign, plus);
operator!(Sub sub, SubAssign sub_assign, minus);
operator!(Mul mul, MulAssign mul_assign, times);
operator!(Div div, DivAssign div_assign, over);

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Repr::Small(n, d) => Rational::from_coprime(-i128::from(*n), d.get().into()),
            Repr::Big(parts) => Rational::from_coprime_big(-&parts.0, parts.1.clone()),
        }
    }
}

impl Neg for Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        -&self
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.to_words(), other.to_words()) {
            (Some((a, b)), Some((c, d))) if b == d => a.cmp(&c),
            (Some((a, b)), Some((c, d))) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
            _ => self.compare_big(other),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<'a> Sum<&'a Rational> for Rational {
    fn sum<I: Iterator<Item = &'a Rational>>(terms: I) -> Self {
        let mut total = Total::default();
        terms.for_each(|term| total.add(term));
        total.value()
    }
}

impl Sum for Rational {
    fn sum<I: Iterator<Item = Rational>>(terms: I) -> Self {
        let mut total = Total::default();
        terms.for_each(|term| total.add(&term));
        total.value()
    }
}
