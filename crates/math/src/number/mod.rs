//! Exact rationals: two machine words while they fit, big integers when they do not.

mod arithmetic;
mod decimal;
mod estimate;
mod figure;
mod gcd;
mod json;
pub(crate) mod long;
mod partial;
mod product_tree;
mod scale;
mod text;
mod total;
pub(crate) mod transcendental;
mod unreduced;
mod wide;

use std::borrow::Cow;
use std::num::NonZeroU64;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

pub use estimate::{Estimate, Leading};
pub use figure::{figure, in_full};
pub use json::with_plain_numbers;
pub use text::NumberError;
pub use total::Total;

/// An exact rational number of any size.
///
/// Parse one from `"0.1"`, `"1.5e9"` or `"200/3"`, or convert an integer. As with integers, dividing by
/// zero panics.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// Always in lowest terms with a positive denominator, and `Small` whenever that fits, so equal numbers
/// have equal representations.
#[derive(Clone, Eq, Hash)]
#[allow(clippy::derived_hash_with_manual_eq, reason = "it compares the same fields")]
enum Repr {
    Small(i64, NonZeroU64),
    Big(Box<(BigInt, BigInt)>),
}

/// As if derived, but short enough to be inlined.
impl PartialEq for Repr {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        #[inline(never)]
        fn are_equal(ours: &(BigInt, BigInt), theirs: &(BigInt, BigInt)) -> bool {
            ours == theirs
        }
        match (self, other) {
            (Self::Small(a, b), Self::Small(c, d)) => a == c && b == d,
            (Self::Big(ours), Self::Big(theirs)) => are_equal(ours, theirs),
            (Self::Small(..), Self::Big(_)) | (Self::Big(_), Self::Small(..)) => false,
        }
    }
}

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self::integer(0);
    /// The number 1.
    pub const ONE: Self = Self::integer(1);

    const fn integer(value: i64) -> Self {
        Self(Repr::Small(value, NonZeroU64::MIN))
    }

    /// The fraction `numerator / denominator`.
    ///
    /// # Panics
    /// If `denominator` is 0.
    pub fn new(numerator: impl Into<Self>, denominator: impl Into<Self>) -> Self {
        numerator.into() / denominator.into()
    }

    /// From parts that have no common factor, `denominator` being positive.
    #[inline]
    fn from_coprime(numerator: i128, denominator: u128) -> Self {
        match (i64::try_from(numerator), u64::try_from(denominator).ok().and_then(NonZeroU64::new)) {
            (Ok(numerator), Some(denominator)) => Self(Repr::Small(numerator, denominator)),
            _ => Self(Repr::Big(Box::new((numerator.into(), denominator.into())))),
        }
    }

    fn from_wide(numerator: i128, denominator: u128) -> Self {
        match i128::try_from(gcd::wide(numerator.unsigned_abs(), denominator)) {
            Ok(1) => Self::from_coprime(numerator, denominator),
            Ok(common) => Self::from_coprime(numerator / common, denominator / common.unsigned_abs()),
            Err(_) => Self::from_big(&numerator.into(), &denominator.into()),
        }
    }

    fn from_coprime_big(numerator: BigInt, denominator: BigInt) -> Self {
        match (numerator.to_i64(), denominator.to_u64().and_then(NonZeroU64::new)) {
            (Some(0), _) => Self::ZERO,
            (Some(numerator), Some(denominator)) => Self(Repr::Small(numerator, denominator)),
            _ => Self(Repr::Big(Box::new((numerator, denominator)))),
        }
    }

    fn from_big(numerator: &BigInt, denominator: &BigInt) -> Self {
        let common = gcd::big(numerator, denominator);
        Self::from_coprime_big(long::quotient(numerator, &common), long::quotient(denominator, &common))
    }

    fn parts(&self) -> (Cow<'_, BigInt>, Cow<'_, BigInt>) {
        match &self.0 {
            Repr::Small(n, d) => (Cow::Owned((*n).into()), Cow::Owned(d.get().into())),
            Repr::Big(parts) => (Cow::Borrowed(&parts.0), Cow::Borrowed(&parts.1)),
        }
    }

    /// The numerator and denominator in lowest terms, if both fit a machine word.
    #[inline]
    pub fn to_words(&self) -> Option<(i64, u64)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator, denominator.get())),
            Repr::Big(_) => None,
        }
    }

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(value, NonZeroU64::MIN) => Some(value),
            _ => None,
        }
    }

    /// The same for a wider integer.
    #[doc(hidden)]
    pub fn to_i128(&self) -> Option<i128> {
        self.to_i64().map(i128::from).or_else(|| self.is_integer().then(|| self.numerator().to_i128()).flatten())
    }

    /// The numerator in lowest terms. It carries the sign.
    pub fn numerator(&self) -> BigInt {
        self.parts().0.into_owned()
    }

    /// The denominator in lowest terms. It is positive.
    pub fn denominator(&self) -> BigInt {
        self.parts().1.into_owned()
    }

    /// -1, 0 or 1.
    #[inline]
    pub fn signum(&self) -> i64 {
        match &self.0 {
            Repr::Small(numerator, _) => i64::signum(*numerator),
            Repr::Big(parts) if parts.0.is_negative() => -1,
            Repr::Big(_) => 1,
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        self.signum() > 0
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.signum() < 0
    }

    /// Whether this is a whole number.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => denominator.get() == 1,
            Repr::Big(parts) => parts.1.bits() == 1,
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The greatest integer at or below this.
    pub fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(_, NonZeroU64::MIN) => self.clone(),
            Repr::Small(n, d) => i128::from(*n).div_euclid(d.get().into()).into(),
            Repr::Big(parts) => long::floor_with_remainder(&parts.0, &parts.1).0.into(),
        }
    }

    /// The least integer at or above this.
    pub fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// The greatest number of which both are whole multiples, or 0 if both are 0.
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.to_words(), other.to_words()) {
            let multiple = u128::from(b / gcd::word(b, d)) * u128::from(d);
            return Self::from_coprime(gcd::word(a.unsigned_abs(), c.unsigned_abs()).into(), multiple);
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::from_coprime_big(gcd::big(&a, &c), long::product(&long::quotient(&b, &gcd::big(&b, &d)), &d))
    }

    /// 2 to the power `exponent`.
    pub fn power_of_two(exponent: i64) -> Self {
        let power = match exponent.unsigned_abs() {
            shift @ ..63 => Self::integer(1 << shift),
            shift => (BigInt::from(1) << shift).into(),
        };
        if exponent < 0 { Self::ONE / power } else { power }
    }

    /// 10 to the power `exponent`.
    #[doc(hidden)]
    pub fn power_of_ten(exponent: i64) -> Self {
        let power = Self::from(num_traits::Pow::pow(BigInt::from(10), exponent.unsigned_abs()));
        if exponent < 0 { Self::ONE / power } else { power }
    }

    /// An integer `e` with `2^(e - 2) < |self| < 2^e`, for any number but 0.
    pub fn magnitude(&self) -> i64 {
        match &self.0 {
            Repr::Small(n, d) => i64::from(d.leading_zeros()) - i64::from(n.unsigned_abs().leading_zeros()) + 1,
            Repr::Big(parts) => parts.0.bits() as i64 - parts.1.bits() as i64 + 1,
        }
    }

    /// A nearby float, for guesses and pictures. It is infinite or 0 beyond the range of `f64`.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(numerator, denominator) => *numerator as f64 / denominator.get() as f64,
            Repr::Big(parts) => big_to_f64(&parts.0, &parts.1),
        }
    }

    /// The exact value of a finite float.
    pub fn from_f64(value: f64) -> Option<Self> {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        let exact = || Self::from(i128::from(sign) * i128::from(mantissa)) * Self::power_of_two(exponent.into());
        value.is_finite().then(|| if value.is_zero() { Self::ZERO } else { exact() })
    }
}

fn big_to_f64(numerator: &BigInt, denominator: &BigInt) -> f64 {
    let leading = |value: &BigInt| {
        let shift = value.bits().saturating_sub(64);
        ((value >> shift).to_f64().unwrap_or(f64::NAN), shift as i64)
    };
    let ((top, up), (bottom, down)) = (leading(numerator), leading(denominator));
    times_power_of_two(top / bottom, up - down)
}

fn times_power_of_two(number: f64, exponent: i64) -> f64 {
    // Two factors, since one power of two could overflow where the product does not.
    let exponent = exponent.clamp(-2000, 2000) as i32;
    number * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Rational {
            #[inline]
            fn from(value: $integer) -> Self {
                Self::from_coprime(value as i128, 1)
            }
        }
    )*};
}
from_integers!(i32, u32, i64, u64, usize, i128);

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        Self::from_coprime_big(value, 1.into())
    }
}

impl From<&Rational> for Rational {
    fn from(value: &Rational) -> Self {
        value.clone()
    }
}
