//! Sums of curves, as one polynomial of degree at most 2 between breakpoints.

use crate::{Curve, Kind, Rational};

/// `constant + slope·x + bend·x²`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial {
    /// The value at 0.
    pub constant: Rational,
    /// The slope at 0.
    pub slope: Rational,
    /// The factor of x².
    pub bend: Rational,
}

impl Polynomial {
    /// The value at `x`.
    pub fn at(&self, x: &Rational) -> Rational {
        &self.constant + (&self.slope + &self.bend * x) * x
    }

    /// The slope at `x`.
    pub fn slope_at(&self, x: &Rational) -> Rational {
        &self.slope + (&self.bend + &self.bend) * x
    }

    /// Adds `factor · other`.
    pub fn add(&mut self, factor: &Rational, other: &Self) {
        self.constant += factor * &other.constant;
        self.slope += factor * &other.slope;
        self.bend += factor * &other.bend;
    }

    /// Its value at `origin + rate·x`, as a polynomial in x.
    pub fn along(&self, origin: &Rational, rate: &Rational) -> Self {
        Self { constant: self.at(origin), slope: self.slope_at(origin) * rate, bend: &self.bend * rate * rate }
    }

    /// Where a concave parabola peaks.
    pub fn vertex(&self) -> Option<Rational> {
        self.bend.is_negative().then(|| -&self.slope / (&self.bend + &self.bend))
    }

    /// Whether it has one value everywhere.
    pub fn is_constant(&self) -> bool {
        self.slope.is_zero() && self.bend.is_zero()
    }

    /// Whether it has no upper bound as x grows.
    pub fn grows_for_ever(&self) -> bool {
        (self.bend.signum(), self.slope.signum()) > (0, 0)
    }
}

/// A function from `start` up to the next piece's start.
#[derive(Clone, Debug)]
pub struct Piece {
    /// Where it begins.
    pub start: Rational,
    /// The function there.
    pub polynomial: Polynomial,
}

/// A function that is continuous from the right. Its first piece starts at 0, and also holds below 0.
#[derive(Clone, Debug)]
pub struct Piecewise(Vec<Piece>);

impl Piecewise {
    /// The sum of `curves`.
    pub fn sum<'a>(curves: impl IntoIterator<Item = &'a Curve>) -> Self {
        Self::weighted(&mut curves.into_iter().map(|curve| (Rational::ONE, curve)))
    }

    /// The sum of curves, each times a factor. Neighbouring pieces differ.
    pub fn weighted(curves: &mut dyn Iterator<Item = (Rational, &Curve)>) -> Self {
        let mut first = Polynomial::default();
        let mut changes = Vec::new();
        let parts = curves.flat_map(|(factor, curve)| curve.parts().iter().map(move |part| (factor.clone(), part)));
        for (factor, curve) in parts {
            let mut slope = curve.slope_above(&Rational::ZERO);
            first.slope += &factor * &slope;
            match curve.kind() {
                Kind::Quadratic(_, bend) => first.bend += &factor * bend,
                Kind::Power(..) | Kind::Log(..) => unreachable!("these are refused before any curve is added"),
                Kind::Sum(_) => unreachable!("no part of a sum is a sum"),
                Kind::Steps(points) => {
                    let mut utility = &Rational::ZERO;
                    for point in points {
                        let constant = &factor * (&point.utility - utility);
                        changes.push((&point.x, Polynomial { constant, ..Polynomial::default() }));
                        utility = &point.utility;
                    }
                }
                Kind::Linear(points) => {
                    for point in points.iter().rev().skip(1).rev() {
                        let next = curve.slope_above(&point.x);
                        let turn = &factor * (&next - &slope);
                        let constant = -&turn * &point.x;
                        changes.push((&point.x, Polynomial { constant, slope: turn, bend: Rational::ZERO }));
                        slope = next;
                    }
                }
            }
        }
        changes.sort_by_key(|&(x, _)| x);
        let mut pieces = vec![Piece { start: Rational::ZERO, polynomial: first }];
        for together in changes.chunk_by(|a, b| a.0 == b.0) {
            let before = &pieces[pieces.len() - 1].polynomial;
            let mut polynomial = before.clone();
            together.iter().for_each(|(_, change)| polynomial.add(&Rational::ONE, change));
            if polynomial != *before {
                pieces.push(Piece { start: together[0].0.clone(), polynomial });
            }
        }
        Self(pieces)
    }

    /// The value at `x`.
    pub fn at(&self, x: &Rational) -> Rational {
        self.above(x).at(x)
    }

    /// The pieces, in order.
    pub fn pieces(&self) -> &[Piece] {
        &self.0
    }

    /// Where one piece gives way to the next.
    pub fn breakpoints(&self) -> impl Iterator<Item = &Rational> {
        self.0[1..].iter().map(|piece| &piece.start)
    }

    /// The polynomial that holds at `x` and just above.
    pub fn above(&self, x: &Rational) -> &Polynomial {
        &self.0[self.0[1..].partition_point(|piece| piece.start <= *x)].polynomial
    }

    /// The polynomial that holds just below `x`.
    pub fn below(&self, x: &Rational) -> &Polynomial {
        &self.0[self.0[1..].partition_point(|piece| piece.start < *x)].polynomial
    }

    /// The slope, if it is one straight line.
    pub fn weight(&self) -> Option<&Rational> {
        (self.0.len() == 1 && !self.is_curved()).then(|| &self.0[0].polynomial.slope)
    }

    /// The factor of x², which all pieces share.
    pub fn bend(&self) -> &Rational {
        &self.0[0].polynomial.bend
    }

    /// Whether its pieces are parabolas.
    pub fn is_curved(&self) -> bool {
        !self.bend().is_zero()
    }

    /// The breakpoints at which it jumps or its slope rises.
    pub fn breaks_in_concavity(&self) -> impl Iterator<Item = &Rational> {
        self.breakpoints().filter(|x| {
            let (below, above) = (self.below(x), self.above(x));
            below.at(x) != above.at(x) || below.slope_at(x) < above.slope_at(x)
        })
    }

    /// Whether it is continuous and concave.
    pub fn is_concave(&self) -> bool {
        !self.bend().is_positive() && self.breaks_in_concavity().next().is_none()
    }
}
