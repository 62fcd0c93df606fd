//! A utility on one row, taken apart into a parabola, powers and logarithms, kinks and steps.

use std::cmp::Ordering;

use concessions_base::TotalId;
use concessions_math::{Curve, Kind, Rational};

use super::number::{Number, Parabola};
use crate::estimate::Estimate;

/// Stands for the slope at which a root leaves 0.
const UPRIGHT: f64 = 1e150;

#[derive(Clone, Debug, Default)]
pub(super) struct Function<'a> {
    parabola: Parabola,
    irrational: Vec<Irrational<'a>>,
    pub kinks: Vec<Kink>,
    /// Each place with the jump there.
    steps: Vec<(Number, Number)>,
}

/// A place at which the slope falls. A limit is one at which it falls without end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kink {
    pub at: Number,
    pub kind: KinkKind,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum KinkKind {
    /// It adds this times min(x − at, 0).
    Fall(Number),
    Min(TotalId),
    Max(TotalId),
}

#[derive(Clone, Debug)]
struct Irrational<'a> {
    curve: &'a Curve,
    factor: Number,
    law: Law,
}

#[derive(Clone, Copy, Debug)]
enum Law {
    /// The exponent, and its numerator and denominator if those are small.
    Power(Number, Option<(u16, u16)>),
    /// The scale.
    Log(Number),
}

/// The first two derivatives in floats.
#[derive(Clone, Copy, Default)]
pub(super) struct Margin {
    pub slope: f64,
    pub curvature: f64,
    /// The sum of the sizes of the terms that make up the slope.
    pub size: f64,
}

impl Margin {
    pub fn add(&mut self, slope: f64, curvature: f64) {
        self.slope += slope;
        self.curvature += curvature;
        self.size += slope.abs();
    }
}

impl<'a> Function<'a> {
    /// The sum of `parts`, none of which is a sum.
    pub fn of(parts: impl Iterator<Item = &'a Curve>) -> Self {
        let mut function = Self::default();
        parts.for_each(|part| function.add_part(part));
        function
    }

    fn add_part(&mut self, curve: &'a Curve) {
        let mut add_parabola = |constant: &Rational, slope: &Rational, bend: &Rational| {
            let [constant, slope, bend] = [constant, slope, bend].map(Number::of);
            self.parabola.add(Number::ONE, &Parabola { constant, slope, bend });
        };
        match curve.kind() {
            Kind::Quadratic(slope, bend) => add_parabola(&Rational::ZERO, slope, bend),
            Kind::Linear(points) => {
                let Some(last) = points.last() else { return };
                let slope = curve.slope_above(&last.x);
                add_parabola(&(&last.utility - &slope * &last.x), &slope, &Rational::ZERO);
                for point in points {
                    let fall = curve.slope_below(&point.x) - curve.slope_above(&point.x);
                    let kink = Kink { at: Number::of(&point.x), kind: KinkKind::Fall(Number::of(&fall)) };
                    self.kinks.extend((!fall.is_zero()).then_some(kink));
                }
            }
            Kind::Steps(points) => {
                let jumps = points.iter().map(|point| (&point.x, &point.utility - curve.value_below(&point.x)));
                let jumps = jumps.filter(|(_, jump)| !jump.is_zero());
                self.steps.extend(jumps.map(|(x, jump)| (Number::of(x), Number::of(&jump))));
            }
            Kind::Power(factor, exponent) => {
                let ratio = exponent.to_words().and_then(|(p, q)| Some((p.try_into().ok()?, q.try_into().ok()?)));
                let law = Law::Power(Number::of(exponent), ratio);
                self.irrational.push(Irrational { curve, factor: Number::of(factor), law });
            }
            Kind::Log(factor, scale) => {
                self.irrational.push(Irrational {
                    curve,
                    factor: Number::of(factor),
                    law: Law::Log(Number::of(scale)),
                });
            }
            Kind::Sum(_) => unreachable!("no part of a sum is a sum"),
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.parabola.add(Number::ONE, &other.parabola);
        self.irrational.extend_from_slice(&other.irrational);
        self.kinks.extend_from_slice(&other.kinks);
        self.steps.extend_from_slice(&other.steps);
    }

    pub fn is_straight(&self) -> bool {
        self.parabola.bend.is_zero() && self.irrational.is_empty() && self.kinks.is_empty() && self.steps.is_empty()
    }

    /// Whether each of its parts surely is.
    pub fn is_concave(&self) -> bool {
        let falls = |kink: &Kink| match kink.kind {
            KinkKind::Fall(fall) => fall.sure.sign() == Some(Ordering::Greater),
            KinkKind::Min(_) | KinkKind::Max(_) => true,
        };
        self.parabola.bend.sure.is_at_most_zero()
            && self.steps.is_empty()
            && self.irrational.iter().all(|part| part.curve.bend() < 0)
            && self.kinks.iter().all(falls)
    }

    /// Whether it has no value below 0, and no slope that by itself keeps a player from there.
    pub fn needs_floor(&self) -> bool {
        !self.irrational.is_empty() && !self.irrational.iter().any(|part| part.curve.starts_upright())
    }

    /// The derivatives at `x`, apart from the kinks.
    #[inline]
    pub fn margin(&self, x: f64) -> Margin {
        let mut margin = Margin::default();
        margin.add(self.parabola.slope.guess, 0.0);
        margin.add(2.0 * self.parabola.bend.guess * x, 2.0 * self.parabola.bend.guess);
        for Irrational { factor, law, .. } in &self.irrational {
            match *law {
                Law::Power(exponent, _) if x > 0.0 => {
                    let slope = factor.guess * exponent.guess * libm::pow(x, exponent.guess - 1.0);
                    margin.add(slope, slope * (exponent.guess - 1.0) / x);
                }
                Law::Power(exponent, _) => margin.add(if exponent.guess < 1.0 { UPRIGHT } else { 0.0 }, 0.0),
                Law::Log(scale) => {
                    let shifted = x.max(0.0) + scale.guess;
                    margin.add(factor.guess / shifted, -factor.guess / (shifted * shifted));
                }
            }
        }
        margin
    }

    /// The value at `x`, and the slope apart from the kinks.
    pub fn at(&self, x: Estimate) -> (Estimate, Estimate) {
        let (mut value, mut slope) = (self.parabola.at(x), self.parabola.slope_at(x));
        for part in &self.irrational {
            let (its_value, its_slope) = part.at(x);
            value += its_value;
            slope += its_slope;
        }
        for kink in &self.kinks {
            value += kink.value(x);
        }
        for (at, jump) in &self.steps {
            let beyond = x - at.sure;
            if (-beyond).is_at_most_zero() {
                value += jump.sure;
            } else if beyond.sign() != Some(Ordering::Less) {
                value += jump.sure.hull(Estimate::ZERO);
            }
        }
        (value, slope)
    }
}

impl Irrational<'_> {
    fn at(&self, x: Estimate) -> (Estimate, Estimate) {
        match self.law {
            Law::Power(..) if x.is_zero() && !self.curve.starts_upright() => (Estimate::ZERO, Estimate::ZERO),
            // It may be 0, where the slope is 0 too.
            Law::Power(..) if x.sign().is_none() && x.ends().is_some() && !self.curve.starts_upright() => {
                let (value, slope) = self.at(x.upper_end().max((-x).upper_end()));
                (value.hull(Estimate::ZERO), slope.hull(Estimate::ZERO))
            }
            Law::Power(exponent, ratio) => {
                let power = ratio.and_then(|(numerator, denominator)| x.power(numerator, denominator));
                let value = power.map_or_else(|| self.enclosure(x), |power| self.factor.sure * power);
                (value, exponent.sure * value / x)
            }
            Law::Log(scale) => (self.enclosure(x), self.factor.sure / (x + scale.sure)),
        }
    }

    /// The curve only rises or only falls, so its values at the ends hold all others.
    fn enclosure(&self, x: Estimate) -> Estimate {
        let Some(ends) = x.ends() else { return x };
        let figures = ends.iter().flat_map(|end| self.curve.enclosure(end)).map(|figure| Estimate::of(&figure));
        figures.reduce(Estimate::hull).unwrap_or(x)
    }
}

impl Kink {
    /// What it adds to the function at `x`. A limit adds nothing where it is kept.
    pub fn value(&self, x: Estimate) -> Estimate {
        match self.kind {
            KinkKind::Fall(fall) => fall.sure * (x - self.at.sure).min(Estimate::ZERO),
            KinkKind::Min(_) | KinkKind::Max(_) => Estimate::ZERO,
        }
    }

    /// The slopes of the lines through it that lie nowhere below it.
    pub fn prices(&self) -> (f64, f64) {
        match self.kind {
            KinkKind::Fall(fall) => (0.0, fall.guess),
            KinkKind::Min(_) => (0.0, f64::INFINITY),
            KinkKind::Max(_) => (f64::NEG_INFINITY, 0.0),
        }
    }

    /// One of those, near `guess`.
    pub fn price(&self, guess: f64) -> Estimate {
        let price = Estimate::near(guess);
        match self.kind {
            KinkKind::Fall(fall) => price.max(Estimate::ZERO).min(fall.sure),
            KinkKind::Min(_) => price.max(Estimate::ZERO),
            KinkKind::Max(_) => price.min(Estimate::ZERO),
        }
    }

    /// For a limit: its total, and by how much `x` breaks it.
    pub fn excess(&self, x: Estimate) -> Option<(TotalId, Estimate)> {
        match self.kind {
            KinkKind::Fall(_) => None,
            KinkKind::Min(total) => Some((total, self.at.sure - x)),
            KinkKind::Max(total) => Some((total, x - self.at.sure)),
        }
    }
}
