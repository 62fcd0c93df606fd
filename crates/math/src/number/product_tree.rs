//! The sum of many long fractions whose denominators share little.
//!
//! They are added in a balanced tree, over the product of their denominators. To reduce the sum in one go would take
//! quadratic time. But the tree knows the denominator's factors, and `gcd(n, a·b) = g · gcd(n / g, b)` for
//! `g = gcd(n, a)`. So the numerator is divided down the tree, and only the leaves need Euclid's algorithm.

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::unreduced::Partial;
use super::{Rational, long};

struct Tree {
    product: UBig,
    halves: Option<Box<[Tree; 2]>>,
}

/// The sum of `terms`, in lowest terms.
pub(super) fn sum(terms: &[Partial]) -> Rational {
    if terms.is_empty() {
        return Rational::ZERO;
    }
    let (numerator, tree) = Tree::new(terms);
    let common = tree.gcd(&(&numerator).unsigned_abs());
    Rational::from_coprime_big(long::back(numerator / &common), long::back(tree.product / common))
}

impl Tree {
    /// The numerator of the sum of one or more `terms`, and the tree of its denominator.
    fn new(terms: &[Partial]) -> (IBig, Self) {
        if let [term] = terms {
            return (long::signed(&term.numerator), Self { product: long::unsigned(&term.denominator), halves: None });
        }
        let (first, second) = terms.split_at(terms.len() / 2);
        let (a, left) = Self::new(first);
        let (b, right) = Self::new(second);
        let numerator = a * &right.product + b * &left.product;
        (numerator, Self { product: &left.product * &right.product, halves: Some(Box::new([left, right])) })
    }

    /// The greatest common divisor of `number` and the product.
    fn gcd(&self, number: &UBig) -> UBig {
        let rest = number % &self.product;
        let Some([left, right]) = self.halves.as_deref() else { return rest.gcd(&self.product) };
        let first = left.gcd(&rest);
        right.gcd(&(rest / &first)) * first
    }
}
