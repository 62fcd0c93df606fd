//! One agent's utility for one variable: a component of Definition 3.

use crate::{Rational, Total};

/// A breakpoint of a curve.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    /// The value of the variable.
    pub x: Rational,
    /// The total utility there.
    pub utility: Rational,
}

impl<X: Into<Rational>, U: Into<Rational>> From<(X, U)> for Point {
    fn from((x, utility): (X, U)) -> Self {
        Self { x: x.into(), utility: utility.into() }
    }
}

/// A utility function of one variable. It is 0 at 0 and continuous from the right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Curve(Kind);

/// Points have positive, strictly increasing `x`.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Kind {
    Steps(Box<[Point]>),
    Linear(Box<[Point]>),
    Quadratic(Box<(Rational, Rational)>),
}

/// What a [`Curve`] is made of. Points have positive, strictly increasing `x`, and may be none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// The utility of the last point at or below x, and 0 before the first.
    Steps(&'a [Point]),
    /// Straight lines from (0, 0) through the points. The last continues for ever.
    Linear(&'a [Point]),
    /// `a·x + b·x²`.
    Quadratic(&'a Rational, &'a Rational),
}

/// Why points do not make a curve.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CurveError {
    /// A point lies at this negative x.
    #[error("a point lies at {0}, but variables are never negative")]
    NegativeX(Rational),
    /// The point at 0 has this utility.
    #[error("the utility at 0 is {0}, but every curve is 0 at 0: measure utility from the default outcome")]
    NotZeroAtZero(Rational),
    /// Two points share this x.
    #[error("two points lie at {0}")]
    RepeatedX(Rational),
}

impl Curve {
    /// A step function through `points`, given in any order. Utilities are totals, not increments.
    pub fn steps(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        checked(points.into_iter().map(Into::into).collect()).map(Kind::Steps).map(Self)
    }

    /// Straight lines from (0, 0) through `points`, given in any order. The last line continues for ever.
    pub fn linear(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        checked(points.into_iter().map(Into::into).collect()).map(Kind::Linear).map(Self)
    }

    /// `a·x + b·x²`.
    pub fn quadratic(a: impl Into<Rational>, b: impl Into<Rational>) -> Self {
        Self(Kind::Quadratic(Box::new((a.into(), b.into()))))
    }

    /// The kind of the curve, with its numbers.
    #[inline]
    pub fn shape(&self) -> Shape<'_> {
        match &self.0 {
            Kind::Steps(points) => Shape::Steps(points),
            Kind::Linear(points) => Shape::Linear(points),
            Kind::Quadratic(pair) => Shape::Quadratic(&pair.0, &pair.1),
        }
    }

    /// The breakpoints above 0, in increasing order. A quadratic has none.
    #[inline]
    pub fn points(&self) -> &[Point] {
        match &self.0 {
            Kind::Steps(points) | Kind::Linear(points) => points,
            Kind::Quadratic(_) => &[],
        }
    }

    /// The utility at `x`, which must not be negative.
    pub fn value(&self, x: &Rational) -> Rational {
        self.on_piece(self.points().partition_point(|point| point.x <= *x), x)
    }

    /// Adds the utility at `x` to `total`. On a line, this does not reduce a long `x` to lowest terms again.
    pub(crate) fn add_value(&self, x: &Rational, total: &mut Total) {
        let passed = self.points().partition_point(|point| point.x <= *x);
        match &self.0 {
            Kind::Linear(points) if x.to_words().is_none() => {
                let slope = self.slope_on_piece(passed, x);
                total.add_product(&slope, x);
                if let Some(last) = points[..passed].last() {
                    total.add(&(&last.utility - slope * &last.x));
                }
            }
            _ => total.add(&self.on_piece(passed, x)),
        }
    }

    /// The limit of the utility as the variable rises to `x`. It differs from the value only at a step.
    pub fn value_below(&self, x: &Rational) -> Rational {
        self.on_piece(self.points().partition_point(|point| point.x < *x), x)
    }

    /// The slope just above `x`.
    pub fn slope_above(&self, x: &Rational) -> Rational {
        self.slope_on_piece(self.points().partition_point(|point| point.x <= *x), x)
    }

    /// The slope just below `x`, leaving aside a step at `x`.
    pub fn slope_below(&self, x: &Rational) -> Rational {
        self.slope_on_piece(self.points().partition_point(|point| point.x < *x), x)
    }

    /// The value at `x` of the piece that follows the first `passed` points.
    fn on_piece(&self, passed: usize, x: &Rational) -> Rational {
        match (&self.0, passed.checked_sub(1)) {
            (Kind::Steps(_), None) => Rational::ZERO,
            (Kind::Steps(points), Some(last)) => points[last].utility.clone(),
            (Kind::Linear(_), None) => self.slope_on_piece(0, x) * x,
            (Kind::Linear(points), Some(last)) if points[last].x == *x => points[last].utility.clone(),
            (Kind::Linear(points), Some(last)) => {
                &points[last].utility + self.slope_on_piece(passed, x) * (x - &points[last].x)
            }
            (Kind::Quadratic(pair), _) => (&pair.0 + &pair.1 * x) * x,
        }
    }

    fn slope_on_piece(&self, passed: usize, x: &Rational) -> Rational {
        match &self.0 {
            Kind::Steps(_) => Rational::ZERO,
            Kind::Linear(points) => match &points[..points.len().min(passed + 1)] {
                [] => Rational::ZERO,
                [first] => &first.utility / &first.x,
                [.., from, to] => (&to.utility - &from.utility) / (&to.x - &from.x),
            },
            Kind::Quadratic(pair) => &pair.0 + &pair.1 * (x + x),
        }
    }
}

fn checked(mut points: Vec<Point>) -> Result<Box<[Point]>, CurveError> {
    if !points.is_sorted_by(|a, b| a.x < b.x) {
        points.sort_by(|a, b| a.x.cmp(&b.x));
        if let Some(pair) = points.windows(2).find(|pair| pair[0].x == pair[1].x) {
            return Err(CurveError::RepeatedX(pair[0].x.clone()));
        }
    }
    match points.first() {
        Some(first) if first.x.is_negative() => return Err(CurveError::NegativeX(first.x.clone())),
        Some(first) if first.x.is_zero() && first.utility.is_zero() => drop(points.remove(0)),
        Some(first) if first.x.is_zero() => return Err(CurveError::NotZeroAtZero(first.utility.clone())),
        _ => {}
    }
    Ok(points.into())
}
