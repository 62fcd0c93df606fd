//! Intervals of integers times a power of two. Every result is rounded outwards, so it holds the true one.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use concessions_math::Rational;

/// The ends have no more bits than this, so that a product, or a sum after a shift of a word, fits two words.
const BITS: u32 = 61;
const WORD: u32 = 64;

/// A number that lies from `low` to `high`, both times 2 to the power `exponent`.
///
/// Sums that the ends can hold, as of small integers, are not rounded, so their ties are known to be ties.
#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    low: i64,
    high: i64,
    exponent: i32,
    /// Whether it may be anything, as after a division by what may be 0.
    is_lost: bool,
}

impl Estimate {
    /// Exactly 0.
    pub const ZERO: Self = Self { low: 0, high: 0, exponent: 0, is_lost: false };
    const LOST: Self = Self { is_lost: true, ..Self::ZERO };
    pub(super) const MINUS_HALF: Self = Self { low: -1, high: -1, exponent: -1, is_lost: false };

    #[inline]
    fn rounded([low, high]: [i128; 2], exponent: i32, is_lost: bool) -> Self {
        let length = 2 * WORD - (low.unsigned_abs() | high.unsigned_abs()).leading_zeros();
        let shift = length.saturating_sub(BITS);
        Self {
            low: (low >> shift) as i64,
            high: -((-high) >> shift) as i64,
            exponent: exponent + shift as i32,
            is_lost,
        }
    }

    /// The estimate of `number`.
    pub fn of(number: &Rational) -> Self {
        if number.is_zero() {
            return Self::ZERO;
        }
        let exponent = number.magnitude() + 2 - i64::from(BITS);
        let scaled = number * Rational::power_of_two(-exponent);
        match (scaled.floor().to_i64(), scaled.ceil().to_i64(), i32::try_from(exponent)) {
            (Some(low), Some(high), Ok(exponent)) => Self::rounded([low, high].map(i128::from), exponent, false),
            _ => Self::LOST,
        }
    }

    /// Some number near `guess`, known exactly.
    pub(super) fn near(guess: f64) -> Self {
        if !guess.is_normal() {
            return Self::ZERO;
        }
        let exponent = guess.abs().log2() as i32 - f64::MANTISSA_DIGITS as i32;
        let whole = (guess / 2f64.powi(exponent)) as i128;
        Self::rounded([whole.clamp(-(1 << BITS), 1 << BITS); 2], exponent, false)
    }

    /// How the number compares with 0, if that is certain.
    #[inline]
    pub fn sign(self) -> Option<Ordering> {
        (!self.is_lost && self.low.signum() == self.high.signum()).then(|| self.low.cmp(&0))
    }

    /// A float near it, for guesses.
    pub(super) fn guess(self) -> f64 {
        self.low as f64 * 2f64.powi(self.exponent)
    }

    /// Any number that is no further from this one than `distance` is from 0.
    pub(super) fn widened(self, distance: Self) -> Self {
        let most = distance.low.abs().max(distance.high.abs());
        self + Self { low: -most, high: most, ..distance }
    }

    /// The nearest number from 0 to `max`, which is not negative.
    #[inline]
    pub(super) fn clamped(self, max: Option<Self>) -> Self {
        let raised = Self { low: self.low.max(0), high: self.high.max(0), ..self };
        match max.map(|max| (max, (raised - max).sign())) {
            None | Some((_, Some(Ordering::Less))) => raised,
            Some((max, Some(_))) => max,
            Some((max, None)) => raised.combine(max, i128::min),
        }
    }

    #[inline]
    fn is_zero(self) -> bool {
        self.low == 0 && self.high == 0
    }

    /// Applies a symmetric `operation`, which rises with both its arguments, to both ends in a common unit.
    #[inline]
    fn combine(self, other: Self, operation: impl Fn(i128, i128) -> i128) -> Self {
        // The exponent of 0 says nothing.
        let is_finer = |a: Self, b: Self| a.is_zero() || !b.is_zero() && a.exponent < b.exponent;
        let (coarse, fine) = if is_finer(self, other) { (other, self) } else { (self, other) };
        let apart = if fine.is_zero() { 0 } else { coarse.exponent.abs_diff(fine.exponent) };
        let (up, down) = (apart.min(WORD), apart.saturating_sub(WORD).min(WORD - 1));
        let low = operation(i128::from(coarse.low) << up, (fine.low >> down).into());
        let high = operation(i128::from(coarse.high) << up, (-(-fine.high >> down)).into());
        Self::rounded([low, high], coarse.exponent - up as i32, self.is_lost | other.is_lost)
    }
}

impl Add for Estimate {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.combine(other, i128::add)
    }
}

impl Neg for Estimate {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }
}

impl Sub for Estimate {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
}

impl Mul for Estimate {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let [a, b, c, d] = [self.low, self.high, other.low, other.high].map(i128::from);
        let [p, q, r, s] = [a * c, a * d, b * c, b * d];
        let ends = [p.min(q).min(r.min(s)), p.max(q).max(r.max(s))];
        Self::rounded(ends, self.exponent + other.exponent, self.is_lost | other.is_lost)
    }
}

impl Div for Estimate {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        const ONE: u32 = 2 * BITS;
        match other.sign() {
            None | Some(Ordering::Equal) => Self::LOST,
            Some(Ordering::Less) => self.neg().div(other.neg()),
            Some(Ordering::Greater) => {
                let [low, high] = [other.low, other.high].map(i64::unsigned_abs).map(u128::from);
                let ends = [(1 << ONE) / high, (1u128 << ONE).div_ceil(low)].map(|end| end as i128);
                self.mul(Self::rounded(ends, -other.exponent - ONE as i32, false))
            }
        }
    }
}

#[test]
fn every_result_holds_the_exact_one_closely() {
    let numbers = ["0", "1", "-3", "1/3", "-22/7", "1e-40", "-7e60", "4611686018427387903", "0.1234567890123456789"];
    let numbers = numbers.map(|number| number.parse::<Rational>().unwrap());
    let check = |estimate: Estimate, exact: Rational, size: Rational| {
        let unit = Rational::power_of_two(estimate.exponent.into());
        let [low, high] = [estimate.low, estimate.high].map(|end| Rational::from(end) * &unit);
        assert!(!estimate.is_lost && low <= exact && exact <= high, "{exact} {estimate:?}");
        assert!(high - low <= size * Rational::power_of_two(-54), "{exact} {estimate:?}");
    };
    for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
        let (x, y, size) = (Estimate::of(a), Estimate::of(b), a.abs() + b.abs());
        check(x + y, a + b, size.clone());
        check(x - y, a - b, size.clone());
        check(x * y, a * b, (a * b).abs());
        check(x.clamped(Some(Estimate::of(&b.abs()))), a.clone().clamp(Rational::ZERO, b.abs()), size);
        match b.is_zero() {
            true => assert_eq!((x / y).sign(), None),
            false => check(x / y, a / b, (a / b).abs()),
        }
    }
    let small = |number: i32| Estimate::of(&number.into());
    assert_eq!((small(1_000_000) + small(-3) - small(999_997)).sign(), Some(Ordering::Equal));
}
