//! Curves that bend: parabolas, powers and logarithms.

use super::{Curve, CurveError, Repr};
use crate::Rational;
use crate::number::transcendental::{logarithm, power};

/// The slope that stands in for that of an upright start is the one at 2 to this power.
const UPRIGHT: i64 = -64;

impl Curve {
    /// The greatest exponent of a [`power`](Self::power).
    pub const MAX_POWER: u32 = 100;

    /// `a·x^p`, for `p` above 0. If `a` is 0, or `p` is 1 or 2, it is a [`quadratic`](Self::quadratic).
    pub fn power(a: impl Into<Rational>, p: impl Into<Rational>) -> Result<Self, CurveError> {
        let (a, p): (Rational, Rational) = (a.into(), p.into());
        match p.to_i64() {
            _ if !p.is_positive() || p > Self::MAX_POWER.into() => Err(CurveError::Exponent(p)),
            Some(2) => Ok(Self::quadratic(0, a)),
            whole if whole == Some(1) || a.is_zero() => Ok(Self::quadratic(a, 0)),
            _ => Ok(Self(Repr::Power(Box::new((a, p))))),
        }
    }

    /// `a·ln(1 + x/b)`, for `b` above 0. If `a` is 0, it is a [`quadratic`](Self::quadratic).
    pub fn log(a: impl Into<Rational>, b: impl Into<Rational>) -> Result<Self, CurveError> {
        let (a, b): (Rational, Rational) = (a.into(), b.into());
        if !b.is_positive() {
            return Err(CurveError::Scale(b));
        }
        Ok(if a.is_zero() { Self::quadratic(0, 0) } else { Self(Repr::Log(Box::new((a, b)))) })
    }

    /// 1 if the curve bends upwards everywhere, -1 if downwards, and 0 if it is made of steps or straight lines. For a
    /// sum it is 1 if any part bends upwards, and otherwise -1 if any bends.
    #[inline]
    pub fn bend(&self) -> i64 {
        match &self.0 {
            Repr::Steps(_) | Repr::Linear(_) => 0,
            Repr::Quadratic(pair) => pair.1.signum(),
            Repr::Power(pair) => pair.0.signum() * if pair.1 > Rational::ONE { 1 } else { -1 },
            Repr::Log(pair) => -pair.0.signum(),
            Repr::Sum(sum) => sum.parts.iter().map(Self::bend).filter(|&bend| bend != 0).max().unwrap_or(0),
        }
    }

    /// Whether it is neither a power nor a logarithm, whose values may be irrational.
    #[inline]
    pub fn is_rational(&self) -> bool {
        match &self.0 {
            Repr::Steps(_) | Repr::Linear(_) | Repr::Quadratic(_) => true,
            Repr::Power(_) | Repr::Log(_) => false,
            Repr::Sum(sum) => sum.parts.iter().all(Self::is_rational),
        }
    }

    /// A lower and an upper figure for the utility at `x`. They are equal if that is rational, and otherwise its two
    /// neighbours of 20 significant digits.
    pub fn enclosure(&self, x: &Rational) -> [Rational; 2] {
        match &self.0 {
            Repr::Power(pair) if x.is_positive() => power(&pair.0, x, &pair.1).both(),
            Repr::Log(pair) if x.is_positive() => logarithm(&pair.0, x, &pair.1).both(),
            Repr::Power(_) | Repr::Log(_) => Default::default(),
            Repr::Steps(_) | Repr::Linear(_) | Repr::Quadratic(_) => [self.value(x), self.value(x)],
            Repr::Sum(sum) => sum.of_both(|part| part.enclosure(x)),
        }
    }

    /// A lower and an upper figure for the slope just above `x`.
    pub(super) fn slope_enclosure(&self, x: &Rational) -> [Rational; 2] {
        let exactly = |slope: Rational| [slope.clone(), slope];
        match &self.0 {
            Repr::Power(_) | Repr::Log(_) if x.is_negative() => Default::default(),
            Repr::Power(pair) if x.is_positive() => power(&(&pair.0 * &pair.1 / x), x, &pair.1).both(),
            Repr::Power(_) if self.starts_upright() => self.slope_enclosure(&Rational::power_of_two(UPRIGHT)),
            Repr::Power(_) => Default::default(),
            Repr::Log(pair) => exactly(&pair.0 / (x + &pair.1)),
            Repr::Steps(_) | Repr::Linear(_) | Repr::Quadratic(_) => exactly(self.slope_above(x)),
            Repr::Sum(sum) => sum.of_both(|part| part.slope_enclosure(x)),
        }
    }

    /// A float near the utility at `x`, for guesses and pictures.
    pub fn approximate(&self, x: f64) -> f64 {
        let float = |point: &crate::Point| (point.x.to_f64(), point.utility.to_f64());
        let passed = self.points().partition_point(|point| point.x.to_f64() <= x);
        match &self.0 {
            Repr::Steps(points) => points[..passed].last().map_or(0.0, |point| point.utility.to_f64()),
            Repr::Linear(points) => {
                let ((x0, u0), (x1, u1)) = match &points[..points.len().min(passed + 1)] {
                    [] => return 0.0,
                    [first] => ((0.0, 0.0), float(first)),
                    [.., from, to] => (float(from), float(to)),
                };
                u0 + (u1 - u0) * (x - x0) / (x1 - x0)
            }
            Repr::Quadratic(pair) => (pair.0.to_f64() + pair.1.to_f64() * x) * x,
            Repr::Power(pair) => pair.0.to_f64() * x.max(0.0).powf(pair.1.to_f64()),
            Repr::Log(pair) => pair.0.to_f64() * (x.max(0.0) / pair.1.to_f64()).ln_1p(),
            Repr::Sum(sum) => sum.parts.iter().map(|part| part.approximate(x)).sum(),
        }
    }
}
