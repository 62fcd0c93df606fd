//! The denominators of decimals, which have no factors but twos and fives.
//!
//! Such a denominator is known by two exponents. So decimals are added and reduced without Euclid's algorithm, which
//! takes time quadratic in their length.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::{Pow, ToPrimitive, Zero};

use super::long;

/// The greatest exponent of a power of five that fits 128 bits.
pub(super) const WIDE_FIVES: u64 = 55;
/// The greatest exponent of one that fits 64.
const WORD_FIVES: u64 = 27;
/// How many long powers of five are kept once they have been worked out. Together they take 8 MB at most.
const KEPT_POWERS: usize = 1024;

/// The powers of five that fit 128 bits.
pub(super) const POWERS_OF_FIVE: [u128; WIDE_FIVES as usize + 1] = {
    let mut powers = [1; WIDE_FIVES as usize + 1];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 5;
        exponent += 1;
    }
    powers
};

/// The denominator `2^twos · 5^fives`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Scale {
    pub twos: u64,
    pub fives: u64,
}

impl Scale {
    /// 10 to the power `places`.
    pub fn of_places(places: u64) -> Self {
        Self { twos: places, fives: places }
    }

    /// The scale that equals a positive `number`, if one does.
    #[inline]
    pub fn of_wide(number: u128) -> Option<Self> {
        let twos = number.trailing_zeros();
        let odd = number >> twos;
        let fives = fives_with_bits((u128::BITS - odd.leading_zeros()).into());
        (*POWERS_OF_FIVE.get(fives as usize)? == odd).then_some(Self { twos: twos.into(), fives })
    }

    /// The scale that equals `number` in size, if one does. `number` is not 0.
    pub fn of(number: &BigInt) -> Option<Self> {
        if let Some(wide) = number.magnitude().to_u128() {
            return Self::of_wide(wide);
        }
        let twos = number.trailing_zeros()?;
        let fives = fives_with_bits(number.bits() - twos);
        // The last bits rule out nearly every other number.
        let last_bits = 5u64.wrapping_pow(u32::try_from(fives).ok()?);
        if last_bits != long::word_at(number, twos) {
            return None;
        }
        let scale = Self { twos, fives };
        (scale.value().magnitude() == number.magnitude()).then_some(scale)
    }

    /// How many places after the point a number with this denominator has.
    pub fn places(self) -> u64 {
        self.twos.max(self.fives)
    }

    /// The product of two scales.
    #[inline]
    pub fn times(self, other: Self) -> Self {
        Self { twos: self.twos + other.twos, fives: self.fives + other.fives }
    }

    /// The quotient by a scale that divides this.
    #[inline]
    pub fn over(self, other: Self) -> Self {
        Self { twos: self.twos - other.twos, fives: self.fives - other.fives }
    }

    #[inline]
    pub fn lcm(self, other: Self) -> Self {
        Self { twos: self.twos.max(other.twos), fives: self.fives.max(other.fives) }
    }

    /// The greatest common divisor with a `number` other than 0, unless the two share very many fives.
    pub fn gcd(self, number: &BigInt) -> Option<Self> {
        let twos = self.twos.min(number.trailing_zeros()?);
        let mut rest = (number.magnitude() % POWERS_OF_FIVE[WORD_FIVES as usize] as u64).to_u64()?;
        if rest == 0 && self.fives > WORD_FIVES {
            return Self::of(number).map(|other| Self { twos, fives: self.fives.min(other.fives) });
        }
        let mut fives = 0;
        while fives < self.fives && rest.is_multiple_of(5) {
            rest /= 5;
            fives += 1;
        }
        Some(Self { twos, fives })
    }

    pub fn value(self) -> BigInt {
        power_of_five(self.fives) << self.twos
    }

    /// `number` times this, if that fits.
    #[inline]
    pub fn scaled_wide(self, number: i128) -> Option<i128> {
        if self == Self::default() || number == 0 {
            return Some(number);
        }
        number.checked_mul(self.to_wide()?.try_into().ok()?)
    }

    pub fn scaled(self, mut number: BigInt) -> BigInt {
        if self.fives > 0 && !number.is_zero() {
            long::multiply(&mut number, &power_of_five(self.fives));
        }
        number << self.twos
    }

    #[inline]
    pub fn to_wide(self) -> Option<u128> {
        let odd = *POWERS_OF_FIVE.get(self.fives as usize)?;
        (self.twos <= odd.leading_zeros().into()).then(|| odd << self.twos)
    }
}

/// The only exponent at which a power of five can have this many `bits`: 5^k has ⌊k·log₂5⌋ + 1.
#[inline]
fn fives_with_bits(bits: u64) -> u64 {
    /// 2^64 / log₂5, rounded down.
    const FIVES_PER_BIT: u128 = 0x6e40_d1a4_143d_cb94;
    ((u128::from(bits) * FIVES_PER_BIT) >> u64::BITS) as u64
}

/// 5 to the power `exponent`. Near one that has been asked for before, this takes linear time.
fn power_of_five(exponent: u64) -> BigInt {
    static KEPT: [OnceLock<BigInt>; KEPT_POWERS] = [const { OnceLock::new() }; KEPT_POWERS];
    let strides = exponent / WIDE_FIVES;
    let rest = POWERS_OF_FIVE[(exponent % WIDE_FIVES) as usize];
    match KEPT.get(strides as usize) {
        _ if strides == 0 => rest.into(),
        Some(kept) => kept.get_or_init(|| Pow::pow(BigInt::from(5), strides * WIDE_FIVES)) * rest,
        None => Pow::pow(BigInt::from(5), exponent),
    }
}
