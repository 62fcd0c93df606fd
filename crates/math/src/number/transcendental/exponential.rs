//! Powers and logarithms of [`Wide`] numbers, each with a bound on its error. As there, u = 2^-127.
//!
//! A power of two is a product of three entries from tables and a short series. A logarithm is guessed in floating
//! point, and then checked and corrected by one such power.

use crate::number::wide::{ONE, POINT, Wide, high_product};

/// A binary logarithm is held as an integer with this many bits after the point.
const LOG_POINT: i64 = 112;
/// It must be less than 2 to this power in size, so that it fits.
const LOG_RANGE: i64 = 14;
/// Exponents of powers must be less than 2 to this power, since they multiply a logarithm's error.
const EXPONENT_RANGE: i64 = 7;
/// The bits after the point that are taken from a guessed logarithm.
const GUESS_POINT: i64 = 44;
/// A guess is accepted if its power is short by less than 2 to this power, relatively.
const GUESS_ERROR: i64 = -41;
/// Below 2 to this power, ln(1 + x) is taken from its series, to keep the error small relative to it.
const SMALL: i64 = -12;
/// The terms of that series. The next is below 2^-111 of the first.
const LOG_TERMS: usize = 9;

/// ln 2 · 2^128, rounded down.
const LN_2: u128 = 0xb172_17f7_d1cf_79ab_c9e3_b398_03f2_f6af;
/// 2^127 / ln 2, within 17 u.
const LOG2_E: u128 = Wide::new(LN_2, -128).reciprocal().mantissa;

const TABLES: usize = 3;
/// Each table takes this many bits of an exponent.
const TABLE_BITS: usize = 5;
/// With this degree, the series of e^x is within 1 u up to ln 2.
const TABLE_DEGREE: usize = 32;
/// With this one, it is within 64 u up to what the tables leave, which is 2^-15 · ln 2.
const REST_DEGREE: usize = 6;

/// 2^127 / n!.
const INVERSE_FACTORIALS: [u128; TABLE_DEGREE + 1] = {
    let mut inverses = [ONE; TABLE_DEGREE + 1];
    let mut n = 1;
    while n < inverses.len() {
        inverses[n] = inverses[n - 1] / n as u128;
        n += 1;
    }
    inverses
};

/// 2^127 / (n + 1).
const INVERSES: [u128; LOG_TERMS] = {
    let mut inverses = [ONE; LOG_TERMS];
    let mut n = 1;
    while n < inverses.len() {
        inverses[n] = ONE / (n as u128 + 1);
        n += 1;
    }
    inverses
};

/// In table `t`, entry `i` is the mantissa of 2^(i / 32^(t + 1)), within 10 u.
static POWERS_OF_TWO: [[u128; 1 << TABLE_BITS]; TABLES] = {
    let mut tables = [[ONE; 1 << TABLE_BITS]; TABLES];
    let mut at = 0;
    while at < TABLES << TABLE_BITS {
        let table = at >> TABLE_BITS;
        let entry = at % (1 << TABLE_BITS);
        tables[table][entry] = by_series((entry as u128) << (128 - TABLE_BITS * (table + 1)), TABLE_DEGREE);
        at += 1;
    }
    tables
};

/// The mantissa of 2^(`fraction` / 2^128), by Horner's rule on Taylor's series. Each step is off by less than 2 u, and
/// shrinks the earlier errors by ln 2 at least. So rounding adds less than 9 u.
#[inline]
const fn by_series(fraction: u128, mut degree: usize) -> u128 {
    let x = high_product(fraction, LN_2);
    let mut sum = INVERSE_FACTORIALS[degree];
    while degree > 0 {
        degree -= 1;
        sum = INVERSE_FACTORIALS[degree] + high_product(x, sum);
    }
    sum
}

/// 2 to the power `logarithm`, within 2^-120: 73 u from the series, and 12 u for each table.
fn exp2(logarithm: i128) -> Wide {
    let fraction = (logarithm as u128) << (128 - LOG_POINT);
    let rest = fraction & (u128::MAX >> (TABLES * TABLE_BITS));
    let mut power = Wide { mantissa: by_series(rest, REST_DEGREE), exponent: (logarithm >> LOG_POINT) as i64 };
    for (index, table) in POWERS_OF_TWO.iter().enumerate() {
        let entry = (fraction >> (128 - TABLE_BITS * (index + 1))) as usize % table.len();
        power = power.times(Wide { mantissa: table[entry], exponent: 0 });
    }
    power
}

/// The binary logarithm of a `number` that is itself within 64 u. It is off by less than 2^-111: the last bit, and
/// less than 2^-118 from the rest.
fn log2(number: Wide) -> Option<i128> {
    if number.exponent.abs() >= 1 << LOG_RANGE {
        return None;
    }
    let leading = (number.mantissa >> 64) as u64 as f64 / (1u64 << 63) as f64;
    // One less, so that the guess is too low.
    let guess = (leading.log2() * (1u64 << GUESS_POINT) as f64) as i64 - 1;
    let guess = (i128::from(number.exponent) << LOG_POINT) + (i128::from(guess) << (LOG_POINT - GUESS_POINT));
    let ratio = number.times(exp2(-guess));
    let excess = ratio.mantissa - ONE;
    if ratio.exponent != 0 || excess >> (POINT + GUESS_ERROR) != 0 {
        return None;
    }
    // ln(1 + z) is z - z²/2, within z³/3.
    let natural = excess - high_product(excess, excess);
    let binary = 2 * high_product(natural, LOG2_E);
    Some(guess + (binary >> (POINT - LOG_POINT)) as i128)
}

/// `base^exponent` within 2^-103, for operands that are within 20 u.
///
/// The logarithm's error, times the exponent, is below 2^-104. The exponent's error and the rounding of their product,
/// times the size of that, are below 2^-108.
pub(super) fn power(base: Wide, exponent: Wide) -> Option<Wide> {
    let logarithm = log2(base).filter(|&logarithm| logarithm != 0)?;
    let product = Wide::new(logarithm.unsigned_abs(), -LOG_POINT).times(exponent);
    let is_in_range = exponent.exponent < EXPONENT_RANGE && product.exponent < LOG_RANGE;
    is_in_range.then(|| exp2(logarithm.signum() * product.count(-LOG_POINT) as i128))
}

/// ln(1 + `x`) within 2^-98, for an `x` that is within 60 u. The error is greatest where `x` is just too large for the
/// series: 2^-111, in a logarithm of about 2^-12.
pub(super) fn ln_1p(x: Wide) -> Option<Wide> {
    if x.exponent < SMALL {
        let fraction = x.count(-128);
        let ratio = INVERSES.iter().rfold(0, |sum, inverse| inverse - high_product(fraction, sum));
        return Some(x.times(Wide::new(ratio, -POINT)));
    }
    let binary = log2(x.plus_one())?;
    Some(Wide::new(binary.unsigned_abs(), -LOG_POINT).times(Wide::new(LN_2, -128)))
}
