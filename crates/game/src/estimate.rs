//! Intervals of integers times a power of two. Every result is rounded outwards, so it holds the true one.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use concessions_math::Rational;

/// The ends have no more bits than this, so that a product, or a sum after a shift of a word, fits two words.
const BITS: u32 = 61;
const WORD: u32 = 64;
/// A power in floats is taken to be right to this many bits, which is then checked.
const POWER_BITS: i32 = 47;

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
    pub(crate) const ONE: Self = Self { low: 1, high: 1, exponent: 0, is_lost: false };
    pub(crate) const LOST: Self = Self { is_lost: true, ..Self::ZERO };
    pub(crate) const MINUS_HALF: Self = Self { low: -1, high: -1, exponent: -1, is_lost: false };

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
    pub(crate) fn near(guess: f64) -> Self {
        if !guess.is_normal() {
            return Self::ZERO;
        }
        let (fraction, exponent) = libm::frexp(guess);
        let whole = (fraction * (1u64 << f64::MANTISSA_DIGITS) as f64) as i64;
        Self { exponent: exponent - f64::MANTISSA_DIGITS as i32, ..Self::whole(whole) }
    }

    /// Exactly `number`, which has at most [`BITS`] bits.
    pub(crate) fn whole(number: i64) -> Self {
        Self { low: number, high: number, ..Self::ZERO }
    }

    /// The least and the most that it may be, unless it may be anything.
    pub(crate) fn ends(self) -> Option<[Rational; 2]> {
        let unit = Rational::power_of_two(self.exponent.into());
        (!self.is_lost).then(|| [self.low, self.high].map(|end| Rational::from(end) * &unit))
    }

    /// The most that it may be, known exactly.
    pub(crate) fn upper_end(self) -> Self {
        Self { low: self.high, ..self }
    }

    /// Whether it surely is.
    #[inline]
    pub fn is_at_most_zero(self) -> bool {
        !self.is_lost && self.high <= 0
    }

    /// The greater of the two numbers.
    pub(crate) fn max(self, other: Self) -> Self {
        self.combine(other, i128::max)
    }

    /// The lesser of the two numbers.
    pub(crate) fn min(self, other: Self) -> Self {
        self.combine(other, i128::min)
    }

    /// Either of the two numbers, or any between.
    pub(crate) fn hull(self, other: Self) -> Self {
        let (least, most) = (self.min(other), self.max(other));
        let width = most - Self { high: least.low, ..least };
        Self { high: least.low, ..least } + Self { low: 0, ..width }
    }

    /// This to the power `numerator`/`denominator`, if it is positive and narrow enough. The guess of a float is
    /// checked by raising both to whole powers.
    pub(crate) fn power(self, numerator: u16, denominator: u16) -> Option<Self> {
        let guess = Self::near(libm::pow(self.guess(), f64::from(numerator) / f64::from(denominator)));
        let margin = Self { exponent: guess.exponent - POWER_BITS, ..guess };
        let (low, high, raised) = (guess - margin, guess + margin, self.whole_power(numerator));
        let is_right = self.sign() == Some(Ordering::Greater)
            && (low.whole_power(denominator) - raised).is_at_most_zero()
            && (raised - high.whole_power(denominator)).is_at_most_zero();
        is_right.then(|| guess.widened(margin + margin))
    }

    /// By repeated squaring. `exponent` is positive.
    fn whole_power(self, exponent: u16) -> Self {
        (0..exponent.ilog2()).rev().fold(self, |power, bit| match exponent >> bit & 1 {
            0 => power * power,
            _ => power * power * self,
        })
    }

    /// How the number compares with 0, if that is certain.
    #[inline]
    pub fn sign(self) -> Option<Ordering> {
        (!self.is_lost && self.low.signum() == self.high.signum()).then(|| self.low.cmp(&0))
    }

    /// A float near it, for guesses.
    pub fn guess(self) -> f64 {
        libm::scalbn(self.low as f64, self.exponent)
    }

    /// Any number that is no further from this one than `distance` is from 0.
    pub(crate) fn widened(self, distance: Self) -> Self {
        let most = distance.low.abs().max(distance.high.abs());
        self + Self { low: -most, high: most, ..distance }
    }

    /// The nearest number from 0 to `max`, which is not negative.
    #[inline]
    pub(crate) fn clamped(self, max: Option<Self>) -> Self {
        let raised = Self { low: self.low.max(0), high: self.high.max(0), ..self };
        match max.map(|max| (max, (raised - max).sign())) {
            None | Some((_, Some(Ordering::Less))) => raised,
            Some((max, Some(_))) => max,
            Some((max, None)) => raised.combine(max, i128::min),
        }
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.low == 0 && self.high == 0 && !self.is_lost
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
        if other.is_zero() { self } else { self.combine(other, i128::add) }
    }
}

impl AddAssign for Estimate {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for Estimate {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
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
        if self.is_zero() || other.is_zero() {
            return Self { is_lost: self.is_lost | other.is_lost, ..Self::ZERO };
        }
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
        check(x.max(y), a.max(b).clone(), a.abs() + b.abs());
        let [low, high] = x.hull(y).ends().unwrap();
        assert!(low <= *a.min(b) && *a.max(b) <= high);
        match b.is_zero() {
            true => assert_eq!((x / y).sign(), None),
            false => check(x / y, a / b, (a / b).abs()),
        }
    }
    let small = |number: i32| Estimate::of(&number.into());
    assert_eq!((small(1_000_000) + small(-3) - small(999_997)).sign(), Some(Ordering::Equal));
}

#[test]
fn a_power_holds_the_exact_one() {
    for (root, numerator, denominator) in [("3/7", 14, 5), ("1e-3", 1, 2), ("11/10", 3, 1), ("2", 7, 10)] {
        let raised =
            |exponent: u16| (0..exponent).fold(Rational::ONE, |power, _| power * root.parse::<Rational>().unwrap());
        let [low, high] = Estimate::of(&raised(denominator)).power(numerator, denominator).unwrap().ends().unwrap();
        assert!(low <= raised(numerator) && raised(numerator) <= high);
        assert!(high - low < raised(numerator) * Rational::power_of_two(-44));
    }
    assert!(Estimate::ZERO.power(1, 2).is_none());
}
