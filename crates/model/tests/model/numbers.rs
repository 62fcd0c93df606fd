use concessions_model::{BigInt, NumberError, Rational, Total};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use proptest::prelude::*;

use crate::{number, seeded};

/// Integers around every size at which the representation or the algorithm changes.
fn integer() -> impl Strategy<Value = BigInt> {
    let near_power = (prop::sample::select(vec![0u32, 32, 63, 64, 127, 128, 200]), -2..3, any::<bool>())
        .prop_map(|(bits, offset, negative)| ((BigInt::from(1) << bits) + offset) * if negative { -1 } else { 1 });
    let product = prop::collection::vec(prop_oneof![-12..13i64, any::<i64>()], 1..8)
        .prop_map(|factors| factors.into_iter().map(BigInt::from).product());
    prop_oneof![(-12..13).prop_map(BigInt::from), any::<i64>().prop_map(BigInt::from), near_power, product]
}

fn fraction() -> impl Strategy<Value = BigRational> {
    (integer(), integer()).prop_map(|(n, d)| if d.is_zero() { n.into() } else { BigRational::new(n, d) })
}

fn ours(value: &BigRational) -> Rational {
    Rational::new(value.numer().clone(), value.denom().clone())
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn arithmetic_agrees_with_num_rational(a in fraction(), b in fraction()) {
        let (x, y) = (ours(&a), ours(&b));
        let mut results = vec![(&x + &y, &a + &b), (&x - &y, &a - &b), (&x * &y, &a * &b), (-&x, -&a)];
        results.extend([(x.floor(), a.floor()), (x.ceil(), a.ceil()), (x.abs(), a.abs())]);
        results.extend((!b.is_zero()).then(|| (&x / &y, &a / &b)));
        for (got, expected) in results {
            prop_assert_eq!(got.to_string(), expected.to_string());
            prop_assert_eq!(got, number(&expected.to_string()));
        }
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        let float = a.to_f64().unwrap();
        prop_assert!((x.to_f64() - float).abs() <= 1e-15 * float.abs());
    }

    #[test]
    fn totals_agree_with_num_rational(terms in prop::collection::vec((fraction(), fraction()), 0..6)) {
        let mut total = Total::default();
        for (a, b) in &terms {
            total.add(&ours(a));
            total.add_product(&ours(a), &ours(b));
        }
        prop_assert_eq!(total.value(), ours(&terms.iter().map(|(a, b)| a + a * b).sum()));
    }

    #[test]
    fn gcd_and_magnitude_hold(a in fraction(), b in fraction(), shared in integer()) {
        prop_assume!(!a.is_zero() && !shared.is_zero());
        let shared = Rational::from(shared);
        let (x, y) = (ours(&a) * &shared, ours(&b) * &shared);
        let unit = x.gcd(&y);
        let (p, q) = (&x / &unit, &y / &unit);
        prop_assert!(unit.is_positive() && p.is_integer() && q.is_integer());
        prop_assert_eq!(num_integer::gcd(p.numerator(), q.numerator()), 1.into());
        let above = Rational::power_of_two(x.magnitude());
        prop_assert!(x.abs() < above && x.abs() * Rational::from(4) > above);
    }

    #[test]
    fn decimals_survive_a_round_trip(mantissa in integer(), places in 0u32..60) {
        let value = Rational::new(mantissa.clone(), BigInt::from(10).pow(places));
        prop_assert_eq!(&number(&format!("{mantissa}e-{places}")), &value);
        prop_assert_eq!(number(&value.to_decimal().unwrap()), value);
    }
}

#[test]
fn text_means_exactly_its_digits() {
    for (text, exact) in [("0.1", "1/10"), ("1.5e9", "1500000000"), ("-.5", "-1/2"), ("+2.", "2"), ("4 / -6", "-2/3")] {
        assert_eq!(number(text).to_string(), exact);
    }
    assert_eq!(number("1/3").to_decimal(), None);
    assert_eq!(number("-2/3").to_rounded(2), "-0.67");
    assert_eq!(number("-1/3000").to_rounded(2), "0");
    assert_eq!(Rational::from_f64(-0.375), Some(number("-3/8")));
    assert_eq!(size_of::<Rational>(), 16);
}

#[test]
fn bad_numbers_are_refused() {
    for text in ["", "-", ".", "1e", "e5", "1.2.3", "1/2/3", "0x10", "NaN", "inf", "1,5", "1 2", "--1"] {
        assert!(matches!(text.parse::<Rational>(), Err(NumberError::Malformed(_))), "{text}");
    }
    assert_eq!("1e999999999".parse::<Rational>(), Err(NumberError::Exponent));
    assert_eq!("1/0.0".parse::<Rational>(), Err(NumberError::ZeroDenominator));
    assert_eq!("9".repeat(100_001).parse::<Rational>(), Err(NumberError::TooLong(100_000)));
}
