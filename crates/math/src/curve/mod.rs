//! One agent's utility for one variable: a component of Definition 3.

mod equivalent;
pub mod lines;
pub mod shapes;
mod smooth;
mod sum;

use std::cmp::Ordering;

use crate::number::transcendental::{logarithm, power};
use crate::{Rational, Total, figure};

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
pub struct Curve(Repr);

/// Points have positive, strictly increasing `x`.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Repr {
    Steps(Box<[Point]>),
    Linear(Box<[Point]>),
    Quadratic(Box<(Rational, Rational)>),
    /// The factor is not 0, and the exponent is neither 1 nor 2.
    Power(Box<(Rational, Rational)>),
    /// The factor is not 0.
    Log(Box<(Rational, Rational)>),
    Sum(Box<Sum>),
}

/// At least two curves, none of which is a sum, and no two of which could be one.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Sum {
    parts: Box<[Curve]>,
    /// The breakpoints of all parts, each with the value of the whole.
    points: Box<[Point]>,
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
    /// `a·x^p`.
    Power(&'a Rational, &'a Rational),
    /// `a·ln(1 + x/b)`.
    Log(&'a Rational, &'a Rational),
    /// The sum of two or more curves, none of which is a sum.
    Sum(&'a [Curve]),
}

/// [`Shape`] for the project's own crates. It is exhaustive, so a new shape fails to compile until it is handled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind<'a> {
    /// As [`Shape::Steps`].
    Steps(&'a [Point]),
    /// As [`Shape::Linear`].
    Linear(&'a [Point]),
    /// As [`Shape::Quadratic`].
    Quadratic(&'a Rational, &'a Rational),
    /// As [`Shape::Power`].
    Power(&'a Rational, &'a Rational),
    /// As [`Shape::Log`].
    Log(&'a Rational, &'a Rational),
    /// As [`Shape::Sum`]. Solvers meet none, since a setting is lowered first.
    Sum(&'a [Curve]),
}

/// Why a solver meets no [`Kind::Sum`].
pub const LOWERED: &str = "a setting's sums of curves are lowered before it is solved";

/// Why numbers do not make a curve.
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
    /// A power has this exponent.
    #[error("the exponent is {}, but must be above 0 and at most {}", figure(.0), Curve::MAX_POWER)]
    Exponent(Rational),
    /// A logarithm has this `b`.
    #[error("in a·ln(1 + x/b), b is {}, but must be above 0", figure(.0))]
    Scale(Rational),
}

impl Curve {
    /// A step function through `points`, given in any order. Utilities are totals, not increments.
    pub fn steps(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        checked(points.into_iter().map(Into::into).collect()).map(Repr::Steps).map(Self)
    }

    /// Straight lines from (0, 0) through `points`, given in any order. The last line continues for ever.
    pub fn linear(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        checked(points.into_iter().map(Into::into).collect()).map(Repr::Linear).map(Self)
    }

    /// `a·x + b·x²`.
    pub fn quadratic(a: impl Into<Rational>, b: impl Into<Rational>) -> Self {
        Self(Repr::Quadratic(Box::new((a.into(), b.into()))))
    }

    /// The straight line of this slope.
    #[doc(hidden)]
    pub fn line(slope: Rational) -> Self {
        Self(Repr::Linear(Box::new([Point { x: Rational::ONE, utility: slope }])))
    }

    /// The kind of the curve, with its numbers.
    #[inline]
    pub fn shape(&self) -> Shape<'_> {
        match &self.0 {
            Repr::Steps(points) => Shape::Steps(points),
            Repr::Linear(points) => Shape::Linear(points),
            Repr::Quadratic(pair) => Shape::Quadratic(&pair.0, &pair.1),
            Repr::Power(pair) => Shape::Power(&pair.0, &pair.1),
            Repr::Log(pair) => Shape::Log(&pair.0, &pair.1),
            Repr::Sum(sum) => Shape::Sum(&sum.parts),
        }
    }

    /// Its [`shape`](Self::shape), to be matched with no wildcard.
    #[doc(hidden)]
    #[inline]
    pub fn kind(&self) -> Kind<'_> {
        match &self.0 {
            Repr::Steps(points) => Kind::Steps(points),
            Repr::Linear(points) => Kind::Linear(points),
            Repr::Quadratic(pair) => Kind::Quadratic(&pair.0, &pair.1),
            Repr::Power(pair) => Kind::Power(&pair.0, &pair.1),
            Repr::Log(pair) => Kind::Log(&pair.0, &pair.1),
            Repr::Sum(sum) => Kind::Sum(&sum.parts),
        }
    }

    /// The breakpoints above 0, in increasing order. A curve that is given by a formula has none.
    #[inline]
    pub fn points(&self) -> &[Point] {
        match &self.0 {
            Repr::Steps(points) | Repr::Linear(points) => points,
            Repr::Quadratic(_) | Repr::Power(_) | Repr::Log(_) => &[],
            Repr::Sum(sum) => &sum.points,
        }
    }

    /// 0 and the breakpoints of all `curves` up to `max`, in increasing order.
    #[doc(hidden)]
    pub fn breakpoints<'a>(curves: impl Iterator<Item = &'a Self>, max: Option<&Rational>) -> Vec<Rational> {
        let mut all = vec![Rational::ZERO];
        let mut previous: &[Point] = &[];
        for points in curves.map(Self::points) {
            // Curves on one variable usually share their breakpoints.
            if !points.iter().map(|point| &point.x).eq(previous.iter().map(|point| &point.x)) {
                all.extend(points.iter().map(|point| point.x.clone()));
            }
            previous = points;
        }
        all.sort();
        all.dedup();
        all.truncate(all.partition_point(|x| max.is_none_or(|max| x <= max)));
        all
    }

    /// Whether it is a step function.
    #[inline]
    pub fn is_steps(&self) -> bool {
        match self.0 {
            Repr::Steps(_) => true,
            Repr::Linear(_) | Repr::Quadratic(_) | Repr::Power(_) | Repr::Log(_) | Repr::Sum(_) => false,
        }
    }

    /// The factor of x² in a quadratic, unless that is 0. Other curves can [`bend`](Self::bend) too.
    #[inline]
    pub fn curvature(&self) -> Option<&Rational> {
        match &self.0 {
            Repr::Quadratic(pair) => Some(&pair.1).filter(|b| !b.is_zero()),
            Repr::Steps(_) | Repr::Linear(_) | Repr::Power(_) | Repr::Log(_) | Repr::Sum(_) => None,
        }
    }

    /// Where a parabola turns.
    #[doc(hidden)]
    pub fn vertex(&self) -> Option<Rational> {
        self.curvature().map(|b| -self.slope_above(&Rational::ZERO) / (b + b))
    }

    /// Whether it rises for ever in the end (`Greater`), falls for ever, or stays level.
    #[doc(hidden)]
    pub fn trend(&self) -> Ordering {
        let lead = match &self.0 {
            Repr::Steps(_) | Repr::Linear(_) => self.slope_on_piece(self.points().len(), &Rational::ZERO),
            Repr::Quadratic(pair) if pair.1.is_zero() => pair.0.clone(),
            Repr::Quadratic(pair) => pair.1.clone(),
            Repr::Power(pair) | Repr::Log(pair) => pair.0.clone(),
            Repr::Sum(sum) => return sum.trend(),
        };
        lead.cmp(&Rational::ZERO)
    }

    /// The utility at `x`. Below 0, where only a total can be, the first line or the parabola continues, and other
    /// curves are 0. Where the utility is irrational, this is the lower figure of its [`enclosure`](Self::enclosure).
    pub fn value(&self, x: &Rational) -> Rational {
        self.on_piece(self.points().partition_point(|point| point.x <= *x), x)
    }

    /// Adds the [`value`](Self::value) at `x` to `total`. A long `x` is not reduced to lowest terms again.
    #[doc(hidden)]
    pub fn add_value(&self, x: &Rational, total: &mut Total) {
        let passed = self.points().partition_point(|point| point.x <= *x);
        match &self.0 {
            _ if x.is_zero() => {}
            Repr::Linear(points) if passed == 0 || points.len() == 1 => {
                total.add_product(&self.slope_on_piece(0, x), x);
            }
            Repr::Linear(points) if x.to_words().is_none() => {
                let slope = self.slope_on_piece(passed, x);
                let last = &points[passed - 1];
                total.add_product(&slope, x);
                total.add(&(&last.utility - slope * &last.x));
            }
            Repr::Steps(_) | Repr::Linear(_) => total.add(&self.on_piece(passed, x)),
            Repr::Quadratic(pair) => {
                total.add_product(&pair.0, x);
                total.add_factors(&[x, x, &pair.1]);
            }
            Repr::Power(_) | Repr::Log(_) if x.is_negative() => {}
            Repr::Power(pair) => power(&pair.0, x, &pair.1).add_lower(total),
            Repr::Log(pair) => logarithm(&pair.0, x, &pair.1).add_lower(total),
            Repr::Sum(sum) => sum.parts.iter().for_each(|part| part.add_value(x, total)),
        }
    }

    /// The limit of the utility as the variable rises to `x`. It differs from the value only at a step.
    pub fn value_below(&self, x: &Rational) -> Rational {
        self.on_piece(self.points().partition_point(|point| point.x < *x), x)
    }

    /// The slope just above `x`, or a figure near it if that is irrational or infinite.
    pub fn slope_above(&self, x: &Rational) -> Rational {
        self.slope_on_piece(self.points().partition_point(|point| point.x <= *x), x)
    }

    /// The slope just below `x`, leaving aside a step at `x`.
    pub fn slope_below(&self, x: &Rational) -> Rational {
        self.slope_on_piece(self.points().partition_point(|point| point.x < *x), x)
    }

    /// The curve with every utility negated.
    #[doc(hidden)]
    pub fn negated(&self) -> Self {
        let negated = |points: &[Point]| points.iter().map(|point| (&point.x, -&point.utility).into()).collect();
        Self(match &self.0 {
            Repr::Steps(points) => Repr::Steps(negated(points)),
            Repr::Linear(points) => Repr::Linear(negated(points)),
            Repr::Quadratic(pair) => Repr::Quadratic(Box::new((-&pair.0, -&pair.1))),
            Repr::Power(pair) => Repr::Power(Box::new((-&pair.0, pair.1.clone()))),
            Repr::Log(pair) => Repr::Log(Box::new((-&pair.0, pair.1.clone()))),
            Repr::Sum(_) => return self.times(&-Rational::ONE),
        })
    }

    /// What the curve gains as it goes up from `origin`, which for a power or a logarithm must be 0.
    #[doc(hidden)]
    pub fn above(&self, origin: &Rational) -> Self {
        let (points, base) = (self.points(), self.value(origin));
        let later = &points[points.partition_point(|point| point.x <= *origin)..];
        let moved = || later.iter().map(|point| (&point.x - origin, &point.utility - &base).into()).collect();
        match &self.0 {
            Repr::Steps(_) => Self(Repr::Steps(moved())),
            Repr::Linear(_) if later.is_empty() => Self::line(self.slope_above(origin)),
            Repr::Linear(_) => Self(Repr::Linear(moved())),
            Repr::Quadratic(pair) => Self::quadratic(self.slope_above(origin), &pair.1),
            Repr::Power(_) | Repr::Log(_) => {
                assert!(origin.is_zero(), "only a rational curve can be moved");
                self.clone()
            }
            Repr::Sum(sum) => Self::sum(sum.parts.iter().map(|part| part.above(origin))),
        }
    }

    /// What the curve gains as it goes down from `origin`, which is not positive.
    #[doc(hidden)]
    pub fn below(&self, origin: &Rational) -> Self {
        if self.is_sum() {
            return Self::sum(self.parts().iter().map(|part| part.below(origin)));
        }
        let slope = -self.slope_below(origin);
        self.curvature().map_or_else(|| Self::line(slope.clone()), |b| Self::quadratic(&slope, b))
    }

    /// The steps through `points`, whose `x` are positive and increasing.
    #[doc(hidden)]
    pub fn sorted_steps(points: impl Iterator<Item = (Rational, Rational)>) -> Self {
        Self(Repr::Steps(points.map(Into::into).collect()))
    }

    /// The value at `x` of the piece that follows the first `passed` points.
    fn on_piece(&self, passed: usize, x: &Rational) -> Rational {
        match (&self.0, passed.checked_sub(1)) {
            (Repr::Steps(_), None) => Rational::ZERO,
            (Repr::Steps(points), Some(last)) => points[last].utility.clone(),
            (Repr::Linear(_), None) => self.slope_on_piece(0, x) * x,
            (Repr::Linear(points), Some(last)) if points[last].x == *x => points[last].utility.clone(),
            (Repr::Linear(points), Some(last)) => {
                &points[last].utility + self.slope_on_piece(passed, x) * (x - &points[last].x)
            }
            (Repr::Quadratic(pair), _) => (&pair.0 + &pair.1 * x) * x,
            (Repr::Power(_) | Repr::Log(_), _) => {
                let [lower, _] = self.enclosure(x);
                lower
            }
            (Repr::Sum(sum), _) => sum.of(|part| part.on_piece(self.passed_in(part, passed), x)),
        }
    }

    fn slope_on_piece(&self, passed: usize, x: &Rational) -> Rational {
        match &self.0 {
            Repr::Steps(_) => Rational::ZERO,
            Repr::Linear(points) => match &points[..points.len().min(passed + 1)] {
                [] => Rational::ZERO,
                [first] if first.x == Rational::ONE => first.utility.clone(),
                [first] => &first.utility / &first.x,
                [.., from, to] => (&to.utility - &from.utility) / (&to.x - &from.x),
            },
            Repr::Quadratic(pair) => &pair.0 + &pair.1 * (x + x),
            Repr::Power(_) | Repr::Log(_) => {
                let [least, _] = self.slope_enclosure(x);
                least
            }
            Repr::Sum(sum) => sum.of(|part| part.slope_on_piece(self.passed_in(part, passed), x)),
        }
    }

    /// How many points of one `part` of a sum are among the sum's first `passed`.
    fn passed_in(&self, part: &Self, passed: usize) -> usize {
        let last = self.points()[..passed].last();
        part.points().partition_point(|point| last.is_some_and(|last| point.x <= last.x))
    }
}

/// Sorts `points`, and gives the first two that share an `x`.
pub fn sort_and_find_repeat(points: &mut [Point]) -> Option<[&Point; 2]> {
    points.sort_by(|a, b| a.x.cmp(&b.x));
    points.windows(2).map(|two| [&two[0], &two[1]]).find(|[a, b]| a.x == b.x)
}

fn checked(mut points: Vec<Point>) -> Result<Box<[Point]>, CurveError> {
    if !points.is_sorted_by(|a, b| a.x < b.x)
        && let Some([first, _]) = sort_and_find_repeat(&mut points)
    {
        return Err(CurveError::RepeatedX(first.x.clone()));
    }
    match points.first() {
        Some(first) if first.x.is_negative() => return Err(CurveError::NegativeX(first.x.clone())),
        Some(first) if first.x.is_zero() && first.utility.is_zero() => drop(points.remove(0)),
        Some(first) if first.x.is_zero() => return Err(CurveError::NotZeroAtZero(first.utility.clone())),
        _ => {}
    }
    Ok(points.into())
}
