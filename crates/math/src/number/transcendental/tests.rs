//! The figures from 128 bits, against those from the series.

use concessions_base::Random;
use num_bigint::BigInt;

use super::exponential::{ln_1p, power};
use super::neighbours::Neighbours;
use super::roots::rational_power;
use super::series;
use crate::number::wide::{POINT, Wide};
use crate::{Rational, Total};

fn cases() -> usize {
    1500 * std::env::var("CONCESSIONS_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap_or(1))
}

fn integer(random: &mut Random, digits: usize) -> Rational {
    let text: String = (0..digits).map(|_| char::from(b'0' + random.below(10) as u8)).collect();
    text.parse::<Rational>().unwrap() + Rational::ONE
}

/// A short or long decimal or fraction, of any size or near 1.
fn positive(random: &mut Random) -> Rational {
    let digits = [1, 3, 9, 17, 19, 40, 300][random.below(7)];
    let numerator = integer(random, digits);
    let near_one = match random.below(3) {
        0 => numerator / integer(random, digits),
        _ => numerator * Rational::power_of_ten(-(digits as i64)),
    };
    match random.below(8) {
        0 => near_one * Rational::power_of_ten(random.below(600) as i64 - 300),
        1 => Rational::ONE + near_one * Rational::power_of_ten(-(random.below(12) as i64)),
        _ => near_one * Rational::power_of_ten(random.below(24) as i64 - 12),
    }
}

fn factor(random: &mut Random) -> Rational {
    positive(random) * Rational::from([1, -1][random.below(2)])
}

fn exponent(random: &mut Random) -> Rational {
    let digits = [1, 2, 17][random.below(3)];
    let fraction = integer(random, digits) * Rational::power_of_ten(-(digits as i64));
    fraction * Rational::from([1, 1, 3, 100][random.below(4)])
}

/// Says whether there were `neighbours`.
fn check(neighbours: Option<Neighbours>, expected: impl Fn() -> [Rational; 2]) -> bool {
    let Some(neighbours) = neighbours else { return false };
    let mut total = Total::default();
    neighbours.add_lower(&mut total);
    let expected = expected();
    assert_eq!(total.value(), expected[0]);
    assert_eq!(neighbours.both(), expected);
    true
}

#[test]
fn powers_have_the_digits_of_the_series() {
    let random = &mut Random(1);
    let is_quick = |_: &usize| {
        let (factor, base, exponent) = (factor(random), positive(random), exponent(random));
        rational_power(&base, &exponent).is_some()
            || check(Neighbours::of_power(&factor, &base, &exponent), || series::power(&factor, &base, &exponent))
    };
    assert!((0..cases()).filter(is_quick).count() > cases() * 95 / 100);
}

#[test]
fn logarithms_have_the_digits_of_the_series() {
    let random = &mut Random(2);
    let is_quick = |_: &usize| {
        let (factor, x, unit) = (factor(random), positive(random), positive(random));
        let expected = || series::logarithm(&factor, &(&x / &unit + Rational::ONE));
        check(Neighbours::of_logarithm(&factor, &x, &unit), expected)
    };
    assert!((0..cases()).filter(is_quick).count() > cases() * 95 / 100);
}

/// Twenty digits show little of the error. But a value over its approximation is 1 plus that error, and the series
/// tell on which side of 1 it lies once it has been moved by the bound.
#[test]
fn errors_are_within_their_bounds() {
    let check = |found: Wide, bits: i64, series: &dyn Fn(&Rational) -> [Rational; 2]| {
        let found = Rational::from(BigInt::from(found.mantissa)) * Rational::power_of_two(found.exponent - POINT);
        let bound = Rational::power_of_two(-bits);
        assert!(series(&((Rational::ONE + &bound) / &found))[0] >= Rational::ONE);
        assert!(series(&((Rational::ONE - &bound) / &found))[1] <= Rational::ONE);
    };
    let random = &mut Random(3);
    for _ in 0..cases() / 5 {
        let (x, exponent) = (positive(random), exponent(random));
        if let Some(found) = power(Wide::of(&x), Wide::of(&exponent)) {
            check(found, 103, &|factor| series::power(factor, &x, &exponent));
        }
        check(ln_1p(Wide::of(&x)).unwrap(), 98, &|factor| series::logarithm(factor, &(&x + Rational::ONE)));
    }
}

#[test]
fn a_digit_in_doubt_is_left_to_the_series() {
    let half = Rational::new(1, 2);
    for (sign, expected) in [(1, ["3", "3.0000000000000000001"]), (-1, ["2.9999999999999999999", "3"])] {
        let base = Rational::from(9) + Rational::from(sign) * Rational::power_of_ten(-35);
        assert!(Neighbours::of_power(&Rational::ONE, &base, &half).is_none());
        assert_eq!(super::power(&Rational::ONE, &base, &half).both(), expected.map(|figure| figure.parse().unwrap()));
    }
}

#[test]
fn every_rational_power_is_found() {
    let raised = |base: &Rational, times: usize| (0..times).fold(Rational::ONE, |product, _| product * base);
    let random = &mut Random(4);
    for _ in 0..cases() / 5 {
        let root = positive(random);
        let (times, degree) = (1 + random.below(4), 1 + random.below(12));
        let base = raised(&root, degree);
        assert_eq!(rational_power(&base, &Rational::new(times, degree)), Some(raised(&root, times)));
        assert!(degree == 1 || rational_power(&(base * Rational::from(3)), &Rational::new(1, degree)).is_none());
    }
}
