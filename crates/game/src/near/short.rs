//! A guess as a short decimal within its cell.

use std::sync::LazyLock;

use concessions_math::Rational;

use super::climb::CLEARANCE;
use super::form::Cell;
use crate::estimate::Estimate;

/// The significant digits that are kept.
const DIGITS: i32 = 12;
/// The powers of ten go this far to each side. Anything smaller is rounded to 0.
const REACH: i32 = 100;

static POWERS_OF_TEN: LazyLock<Vec<(Rational, Estimate)>> = LazyLock::new(|| {
    let powers = (-REACH..=REACH).map(|exponent| Rational::power_of_ten(exponent.into()));
    powers.map(|power| (power.clone(), Estimate::of(&power))).collect()
});

#[derive(Clone, Copy)]
pub(super) enum Short {
    From,
    To,
    /// The digits, and the place of their unit in [`POWERS_OF_TEN`].
    Inside(i64, usize),
}

impl Short {
    pub fn near(x: f64, cell: &Cell) -> Self {
        let (from, to) = cell.range();
        let exponent = (libm::log10(x).floor() as i32).saturating_sub(DIGITS - 1);
        if x - from <= CLEARANCE * x || x.is_nan() || exponent.unsigned_abs() > REACH.unsigned_abs() {
            return Self::From;
        }
        if !cell.is_open && to - x <= CLEARANCE * x {
            return Self::To;
        }
        let place = (exponent + REACH) as usize;
        Self::Inside((x.min(to) / POWERS_OF_TEN[place].1.guess()).round() as i64, place)
    }

    pub fn estimate(self, cell: &Cell) -> Estimate {
        match (self, &cell.to) {
            (Self::Inside(digits, place), _) => Estimate::whole(digits) * POWERS_OF_TEN[place].1,
            (Self::To, Some(to)) => to.number.sure,
            _ => cell.from.number.sure,
        }
    }

    pub fn exact(self, cell: &Cell) -> Rational {
        match (self, &cell.to) {
            (Self::Inside(digits, place), _) => Rational::from(digits) * &POWERS_OF_TEN[place].0,
            (Self::To, Some(to)) => to.exact.clone(),
            _ => cell.from.exact.clone(),
        }
    }
}
