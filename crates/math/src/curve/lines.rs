//! Straight lines that lie wholly above or wholly below a curve that bends.
//!
//! Such a curve lies between its chords and its tangents. Both touch it at the knots, and their error falls with the
//! square of the distance between knots. Where its values are irrational, they are rounded to the safe side.

use super::{Curve, Repr};
use crate::Rational;

/// Where irrational tangents cross is rounded to this many bits of the distance between their knots.
const CROSSING_BITS: i64 = 24;
/// A curve that starts upright has no tangent at 0. It takes the one at 2 to this power of the next knot.
const NEAR_ZERO: i64 = -6;

/// Which way lines err.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// They are never above the curve.
    Below,
    /// They are never below it.
    Above,
}

/// `at_zero + slope·x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// The value at 0.
    pub at_zero: Rational,
    /// The slope.
    pub slope: Rational,
}

impl Line {
    /// The value at `x`.
    pub fn at(&self, x: &Rational) -> Rational {
        &self.at_zero + &self.slope * x
    }
}

#[doc(hidden)]
impl Curve {
    /// The figure for `x` on `side` of the value.
    pub fn figure(&self, x: &Rational, side: Side) -> Rational {
        let [lower, upper] = self.enclosure(x);
        if side == Side::Below { lower } else { upper }
    }

    /// Whether the lines on `side` are chords, which hold only as far as the last knot. The others are tangents.
    pub fn has_chords(&self, side: Side) -> bool {
        self.bend() == if side == Side::Above { 1 } else { -1 }
    }

    /// Whether it starts upright, and so has no tangent at 0.
    pub fn starts_upright(&self) -> bool {
        match &self.0 {
            Repr::Power(pair) => pair.1 < Rational::ONE,
            Repr::Steps(_) | Repr::Linear(_) | Repr::Quadratic(_) | Repr::Log(_) => false,
            Repr::Sum(sum) => sum.parts.iter().any(Self::starts_upright),
        }
    }

    /// The line through the figures on `side` at `from` and at `to`.
    pub fn chord(&self, from: &Rational, to: &Rational, side: Side) -> Line {
        let start = self.figure(from, side);
        let slope = if from == to { Rational::ZERO } else { (self.figure(to, side) - &start) / (to - from) };
        Line { at_zero: start - &slope * from, slope }
    }

    /// A line that touches the curve at `x`, as nearly as its figures allow, and from 0 up is never on its other
    /// side. If the curve starts upright, `x` must be positive.
    pub fn tangent(&self, x: &Rational) -> Line {
        let ([lower, upper], [least, most]) = (self.enclosure(x), self.slope_enclosure(x));
        // The one slope is safe to the right of x. To the left, the other has been allowed for.
        match self.bend() {
            ..0 => Line { at_zero: upper - least * x, slope: most },
            _ => Line { at_zero: lower - most * x, slope: least },
        }
    }

    /// For a curve that bends: lines on `side` of it, as their value at 0 and what they gain from there. `knots`
    /// increase from 0.
    pub fn lines(&self, knots: &[Rational], side: Side) -> (Rational, Self) {
        let through = |points: Vec<(Rational, Rational)>| Self::linear(points).expect("knots increase from 0");
        if self.has_chords(side) {
            return (Rational::ZERO, through(knots.iter().map(|x| (x.clone(), self.figure(x, side))).collect()));
        }
        let mut knots = knots.to_vec();
        if self.starts_upright() {
            knots[0] = knots.get(1).unwrap_or(&Rational::ONE) * Rational::power_of_two(NEAR_ZERO);
        }
        let tangents: Vec<_> = knots.iter().map(|x| self.tangent(x)).collect();
        let mut points = Vec::new();
        for (cell, pair) in knots.windows(2).zip(tangents.windows(2)) {
            let x = self.crossing(cell, pair);
            let values = pair.iter().map(|tangent| tangent.at(&x));
            points.extend(if side == Side::Above { values.max() } else { values.min() }.map(|value| (x, value)));
        }
        let (end, last) = (&knots[knots.len() - 1], &tangents[tangents.len() - 1]);
        // Only the line between two points of the last tangent is sure to have its slope.
        let further = (!self.is_rational() || end.is_zero()).then(|| end + end + Rational::ONE);
        points.extend(
            Some(end.clone())
                .filter(Rational::is_positive)
                .into_iter()
                .chain(further)
                .map(|x| (x.clone(), last.at(&x))),
        );
        let at_zero = tangents[0].at_zero.clone();
        points.iter_mut().for_each(|(_, value)| *value -= &at_zero);
        (at_zero, through(points))
    }

    /// Where the tangents at the ends of `cell` cross, or a short number near there. It lies inside the cell.
    fn crossing(&self, cell: &[Rational], tangents: &[Line]) -> Rational {
        let middle = (&cell[0] + &cell[1]) / Rational::from(2);
        if self.curvature().is_some() || tangents[0].slope == tangents[1].slope {
            return middle;
        }
        let exact = (&tangents[1].at_zero - &tangents[0].at_zero) / (&tangents[0].slope - &tangents[1].slope);
        let step = Rational::power_of_two((&cell[1] - &cell[0]).magnitude() - CROSSING_BITS);
        Some((exact / &step).floor() * step).filter(|x| cell[0] < *x && *x < cell[1]).unwrap_or(middle)
    }
}
