//! The functions that curves bend by, in floats and without their factors.

use concessions_math::{Kind, LOWERED};
use concessions_model::Curve;

/// A power is read no nearer to 0 than this, so that its derivatives stay finite.
const LEAST: f64 = 1e-140;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Bend {
    /// x².
    Square,
    /// x^p.
    Power(f64),
    /// ln(1 + x/b).
    Log(f64),
}

/// A function's value and its first two derivatives.
#[derive(Clone, Copy, Default)]
pub(crate) struct Taylor {
    pub value: f64,
    pub slope: f64,
    pub curvature: f64,
}

impl Bend {
    /// How `curve` bends, with its factor, unless it is straight.
    pub fn of(curve: &Curve) -> Option<(Self, f64)> {
        match curve.kind() {
            Kind::Steps(_) | Kind::Linear(_) => None,
            Kind::Quadratic(_, b) => (!b.is_zero()).then(|| (Self::Square, b.to_f64())),
            Kind::Power(a, p) => Some((Self::Power(p.to_f64()), a.to_f64())),
            Kind::Log(a, b) => Some((Self::Log(b.to_f64()), a.to_f64())),
            Kind::Sum(_) => unreachable!("{LOWERED}"),
        }
    }

    /// The function at `start + x`, less its value at `start`.
    #[inline]
    pub fn beyond(self, start: f64, x: f64) -> Taylor {
        let end = start + x;
        match self {
            Self::Square => Taylor { value: x * (start + end), slope: 2.0 * end, curvature: 2.0 },
            Self::Power(p) => {
                let inside = end.max(LEAST);
                let power = if p == 0.5 { inside.sqrt() } else { inside.powf(p) };
                let slope = p * power / inside;
                let value = match (start > 0.0, x > 0.0) {
                    (_, false) => 0.0,
                    (false, true) => power,
                    (true, true) => -power * (-p * (x / start).ln_1p()).exp_m1(),
                };
                Taylor { value, slope, curvature: (p - 1.0) * slope / inside }
            }
            Self::Log(b) => {
                let slope = (b + end).recip();
                Taylor { value: (x / (b + start)).ln_1p(), slope, curvature: -slope * slope }
            }
        }
    }

    #[inline]
    pub fn slope(self, x: f64) -> f64 {
        match self {
            Self::Square => 2.0 * x,
            Self::Power(p) => p * x.max(LEAST).powf(p - 1.0),
            Self::Log(b) => (b + x).recip(),
        }
    }

    /// Roughly the x at which the function comes to `value`.
    pub fn inverse(self, value: f64) -> f64 {
        match self {
            Self::Square => value.sqrt(),
            Self::Power(p) => value.powf(p.recip()),
            Self::Log(b) => b * value.min(1.0),
        }
    }
}
