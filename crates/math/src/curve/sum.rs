//! Curves that are the sum of several, and multiples of curves.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::{Curve, Point, Repr, Sum};
use crate::Rational;

impl Curve {
    /// The sum of `curves`. Those of one shape become one curve, except for powers and logarithms, and so do a single
    /// straight line and a quadratic. The sum of none is 0 everywhere.
    pub fn sum(curves: impl IntoIterator<Item = Self>) -> Self {
        let (mut steps, mut lines, mut irrational) = (Vec::new(), Vec::new(), Vec::new());
        let mut parabola: Option<(Rational, Rational)> = None;
        for curve in curves {
            for part in curve.parts() {
                match &part.0 {
                    Repr::Steps(_) => steps.push(part.clone()),
                    Repr::Linear(_) => lines.push(part.clone()),
                    Repr::Quadratic(pair) => {
                        let (a, b) = parabola.get_or_insert_default();
                        *a += &pair.0;
                        *b += &pair.1;
                    }
                    Repr::Power(_) | Repr::Log(_) | Repr::Sum(_) => irrational.push(part.clone()),
                }
            }
        }
        if let Some((slope, _)) = &mut parabola {
            for line in lines.extract_if(.., |line| line.points().len() <= 1) {
                *slope += line.slope_above(&Rational::ZERO);
            }
        }

        let mut parts = Vec::new();
        parts.extend((!steps.is_empty()).then(|| Self(Repr::Steps(points_of_sum(&steps)))));
        parts.extend((!lines.is_empty()).then(|| Self(Repr::Linear(points_of_sum(&lines)))));
        parts.extend(parabola.map(|(a, b)| Self::quadratic(a, b)));
        parts.extend(irrational);
        if parts.len() <= 1 {
            return parts.pop().unwrap_or(Self(Repr::Steps(Box::default())));
        }
        Self(Repr::Sum(Box::new(Sum { points: points_of_sum(&parts), parts: parts.into() })))
    }

    /// The curves of which this is the sum, or itself.
    #[doc(hidden)]
    #[inline]
    pub fn parts(&self) -> &[Self] {
        match &self.0 {
            Repr::Sum(sum) => &sum.parts,
            Repr::Steps(_) | Repr::Linear(_) | Repr::Quadratic(_) | Repr::Power(_) | Repr::Log(_) => {
                std::slice::from_ref(self)
            }
        }
    }

    /// Whether it has parts of several shapes.
    #[doc(hidden)]
    #[inline]
    pub fn is_sum(&self) -> bool {
        self.parts().len() > 1
    }

    /// The curve with every utility times `factor`.
    #[doc(hidden)]
    pub fn times(&self, factor: &Rational) -> Self {
        let scaled = |points: &[Point]| points.iter().map(|point| (&point.x, factor * &point.utility).into()).collect();
        Self(match &self.0 {
            Repr::Steps(points) => Repr::Steps(scaled(points)),
            Repr::Linear(points) => Repr::Linear(scaled(points)),
            Repr::Quadratic(pair) => Repr::Quadratic(Box::new((factor * &pair.0, factor * &pair.1))),
            Repr::Power(_) | Repr::Log(_) if factor.is_zero() => return Self::quadratic(0, 0),
            Repr::Power(pair) => Repr::Power(Box::new((factor * &pair.0, pair.1.clone()))),
            Repr::Log(pair) => Repr::Log(Box::new((factor * &pair.0, pair.1.clone()))),
            Repr::Sum(sum) => return Self::sum(sum.parts.iter().map(|part| part.times(factor))),
        })
    }
}

impl Sum {
    /// The sum of one figure of each part.
    pub fn of(&self, figure: impl Fn(&Curve) -> Rational) -> Rational {
        self.parts.iter().map(figure).sum()
    }

    /// The sum of a lower and an upper figure of each part.
    pub fn of_both(&self, figures: impl Fn(&Curve) -> [Rational; 2]) -> [Rational; 2] {
        let add = |[lower, upper]: [Rational; 2], [low, high]: [Rational; 2]| [lower + low, upper + high];
        self.parts.iter().map(figures).fold(Default::default(), add)
    }

    /// The sign of the fastest growth that does not cancel.
    pub fn trend(&self) -> Ordering {
        // By exponent. A logarithm grows more slowly than any power.
        let mut factors = BTreeMap::<Rational, Rational>::new();
        let mut add = |exponent: Rational, factor: &Rational| *factors.entry(exponent).or_default() += factor;
        for part in &self.parts {
            match &part.0 {
                Repr::Steps(_) | Repr::Sum(_) => {}
                Repr::Linear(points) => add(Rational::ONE, &part.slope_on_piece(points.len(), &Rational::ZERO)),
                Repr::Quadratic(pair) => {
                    add(Rational::ONE, &pair.0);
                    add(2.into(), &pair.1);
                }
                Repr::Power(pair) => add(pair.1.clone(), &pair.0),
                Repr::Log(pair) => add(Rational::ZERO, &pair.0),
            }
        }
        factors.values().rfind(|factor| !factor.is_zero()).map_or(Ordering::Equal, |lead| lead.cmp(&Rational::ZERO))
    }
}

/// The breakpoints of any of `curves`, each with the sum of all there.
fn points_of_sum(curves: &[Curve]) -> Box<[Point]> {
    if let [only] = curves {
        return only.points().into();
    }
    let point = |x: Rational| Point { utility: curves.iter().map(|curve| curve.value(&x)).sum(), x };
    Curve::breakpoints(curves.iter(), None).into_iter().skip(1).map(point).collect()
}
