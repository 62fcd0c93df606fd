//! Numbers that are long enough for the other algorithms, against plain `num-bigint`.

use concessions_model::{BigInt, Curve, Rational, Total};
use num_integer::Integer;
use num_traits::{One, Signed};
use proptest::prelude::*;

use crate::{number, seeded};

/// An integer above 0, with about this many bytes.
fn natural(bytes: std::ops::Range<usize>) -> impl Strategy<Value = BigInt> {
    prop::collection::vec(any::<u8>(), bytes).prop_map(|bytes| BigInt::from_signed_bytes_le(&bytes).abs() + 1)
}

/// Checks that `value` is `numerator / denominator` in lowest terms, for a denominator that is the product of
/// `factors`.
fn check(value: &Rational, numerator: &BigInt, factors: &[&BigInt]) {
    let (p, q) = (value.numerator(), value.denominator());
    assert_eq!(&p * factors.iter().copied().product::<BigInt>(), numerator * &q);
    assert!(q.is_positive());
    for &factor in factors {
        let shared = factor.gcd(&(&p % factor));
        assert!(shared.gcd(&(&q % &shared)).is_one());
    }
}

fn check_sum(terms: &[(BigInt, BigInt)]) {
    let mut total = Total::default();
    let (mut numerator, mut denominator) = (BigInt::ZERO, BigInt::one());
    for (p, q) in terms {
        total.add(&Rational::new(p.clone(), q.clone()));
        numerator = numerator * q + p * &denominator;
        denominator *= q;
    }
    check(&total.value(), &numerator, &terms.iter().map(|(_, q)| q).collect::<Vec<_>>());
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn long_arithmetic_and_text_are_exact([a, b, c, d] in [(); 4].map(|()| natural(2100..2300)), shared in natural(1..400)) {
        let (a, b, d) = (-a, b * &shared, d * &shared);
        let (x, y) = (Rational::new(a.clone(), b.clone()), Rational::new(c.clone(), d.clone()));
        check(&(&x + &y), &(&a * &d + &c * &b), &[&b, &d]);
        check(&(&x / &y), &(&a * &d), &[&b, &c]);
        prop_assert_eq!((-&x).cmp(&y), (-&a * &d).cmp(&(&c * &b)));
        prop_assert_eq!(Rational::new(&a * &c, b.clone()).floor().to_string(), (&a * &c).div_floor(&b).to_string());
        prop_assert_eq!(x.to_string(), format!("{}/{}", x.numerator(), x.denominator()));
        prop_assert_eq!(number(&format!("000{}/{b}", -a)), -x);
    }

    /// Denominators share `common` and some small factors, and terms come back negated, so that much cancels.
    #[test]
    fn sums_of_long_terms_are_in_lowest_terms(
        terms in prop::collection::vec((natural(1..600), natural(530..600), 1..40u32), 2..7),
        common in natural(1..40),
        cancelled in 0..3usize,
    ) {
        let apart: Vec<_> = terms.into_iter().map(|(p, q, small)| (p, q * &common * small.pow(3))).collect();
        let negated = apart.iter().take(cancelled).map(|(p, q)| (-p, q.clone()));
        check_sum(&apart.iter().cloned().chain(negated).collect::<Vec<_>>());
        let alike: Vec<_> = apart.iter().zip(1u32..).map(|((p, _), small)| (-p, &apart[0].1 * small)).collect();
        check_sum(&alike);
    }

    #[test]
    fn sums_of_many_different_denominators_are_in_lowest_terms(
        terms in prop::collection::vec((any::<i64>(), 1..u64::MAX), 450..500),
    ) {
        check_sum(&terms.into_iter().map(|(p, q)| (p.into(), q.into())).collect::<Vec<_>>());
    }
}

/// A fraction over twos and fives, of any length. Its numerator may have many of those too.
fn decimal() -> impl Strategy<Value = (BigInt, BigInt)> {
    let power = || prop_oneof![0..30u32, 0..70u32, 0..400u32];
    let scale = move || (power(), power()).prop_map(|(twos, fives): (u32, u32)| BigInt::from(5).pow(fives) << twos);
    let size = prop_oneof![
        natural(0..16),
        natural(0..100),
        (natural(0..3), scale()).prop_map(|(a, b): (BigInt, BigInt)| a * b)
    ];
    (size, -1..2i32, scale()).prop_map(|(size, sign, scale): (BigInt, i32, BigInt)| (size * sign, scale))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn sums_of_decimals_are_in_lowest_terms(mut terms in prop::collection::vec(decimal(), 1..6), other in 1..4i32) {
        terms.push((1.into(), other.into()));
        check_sum(&terms);
    }

    #[test]
    fn a_parabola_adds_its_value(numbers in [decimal(), decimal(), decimal()], other in 1..4i32) {
        let [a, b, x] = numbers.map(|(p, q)| Rational::new(p, q));
        let curve = Curve::quadratic(a, b / Rational::from(other));
        let mut total = Total::default();
        curve.add_value(&x, &mut total);
        prop_assert_eq!(total.value(), curve.value(&x));
    }
}

#[test]
fn long_terms_can_cancel_altogether() {
    let terms = [3, 5, 7].map(|base| Rational::new(1, BigInt::from(base).pow(3000)));
    let there_and_back = terms.iter().cloned().chain(terms.iter().map(|term| -term));
    assert_eq!(there_and_back.sum::<Rational>(), Rational::ZERO);
}
