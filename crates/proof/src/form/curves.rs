//! Curves measured from elsewhere, and tests of their shape between two values.
//!
//! A [`Curve::line`] has one point, at 1, which starts a piece.

use concessions_math::Kind;
use concessions_model::{Curve, Rational};

/// Why no curve here is a power, a logarithm or a sum.
pub(crate) const IRRATIONAL: &str = "a setting with powers or logarithms is refused, and sums are lowered";
const INCREASING: &str = "the points lie above 0, in increasing order";

/// The factor of x² in a parabola. Any other curve is straight between its breakpoints.
pub(crate) fn square_factor(curve: &Curve) -> Option<&Rational> {
    match curve.kind() {
        Kind::Steps(_) | Kind::Linear(_) => None,
        Kind::Quadratic(_, b) => Some(b).filter(|b| !b.is_zero()),
        Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => unreachable!("{IRRATIONAL}"),
    }
}

/// The steps through `points`, less the first point's utility. That point lies at 0.
pub(super) fn steps(points: impl Iterator<Item = (Rational, Rational)>) -> Curve {
    let mut points: Vec<_> = points.collect();
    points.dedup_by(|later, earlier| later.1 == earlier.1);
    Curve::steps(points[1..].iter().map(|(x, utility)| (x, utility - &points[0].1))).expect(INCREASING)
}

/// The steps that agree with `curve` at `values`, which start at 0.
pub(super) fn read_at(curve: &Curve, values: &[Rational]) -> Curve {
    steps(values.iter().map(|x| (x.clone(), curve.value(x))))
}

pub(super) fn negated(curve: &Curve) -> Curve {
    let points = curve.points().iter().map(|point| (&point.x, -&point.utility));
    match curve.kind() {
        Kind::Quadratic(a, b) => Curve::quadratic(-a, -b),
        Kind::Steps(_) => Curve::steps(points).expect(INCREASING),
        Kind::Linear(_) => Curve::linear(points).expect(INCREASING),
        Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => unreachable!("{IRRATIONAL}"),
    }
}

/// The change in `curve` going up from `origin`.
pub(crate) fn above(curve: &Curve, origin: &Rational) -> Curve {
    let base = curve.value(origin);
    let later = curve.points().iter().filter(|point| point.x > *origin);
    let points: Vec<_> = later.map(|point| (&point.x - origin, &point.utility - &base)).collect();
    match curve.kind() {
        Kind::Quadratic(_, b) => Curve::quadratic(curve.slope_above(origin), b),
        Kind::Steps(_) => Curve::steps(points).expect(INCREASING),
        Kind::Linear(_) if points.is_empty() => Curve::line(curve.slope_above(origin)),
        Kind::Linear(_) => Curve::linear(points).expect(INCREASING),
        Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => unreachable!("{IRRATIONAL}"),
    }
}

/// The change in `curve` going down from `origin`. That is not positive, so no breakpoint is passed.
pub(super) fn below(curve: &Curve, origin: &Rational) -> Curve {
    let slope = -curve.slope_below(origin);
    match square_factor(curve) {
        Some(b) => Curve::quadratic(slope, b),
        None => Curve::line(slope),
    }
}

/// The greatest value in the cell that begins at `starts[k]`, where values are `step` apart.
pub(super) fn last_of_cell(starts: &[Rational], k: usize, step: &Rational, max: Option<&Rational>) -> Option<Rational> {
    starts.get(k + 1).map(|next| next - step).or_else(|| max.cloned())
}

/// Whether `curve` is straight over the multiples of `step` from `first`, which is one, to `last`.
///
/// Between breakpoints two values fix a line, so those beside each breakpoint decide. A third shows up a parabola.
pub(super) fn is_straight(curve: &Curve, first: &Rational, step: &Rational, last: Option<&Rational>) -> bool {
    let is_inside = |x: &Rational| last.is_none_or(|last| x <= last);
    let third = first + step + step;
    if !is_inside(&third) {
        return true;
    }
    let base = curve.value(first);
    let slope = (curve.value(&(first + step)) - &base) / step;
    let later = &curve.points()[curve.points().partition_point(|point| point.x <= *first)..];
    let reached = later.iter().map(|point| (&point.x / step).ceil() * step).take_while(is_inside);
    let beside = reached.flat_map(|x| [&x - step, &x + step, x]);
    beside.chain([third]).filter(is_inside).all(|x| curve.value(&x) == &base + &slope * (x - first))
}

/// Whether `curve` is constant from `starts[k]` to just before the next start, or else to `max`. With a `step`,
/// only its multiples count.
pub(super) fn is_constant(
    curve: &Curve,
    starts: &[Rational],
    k: usize,
    step: Option<&Rational>,
    max: Option<&Rational>,
) -> bool {
    let (first, base) = (&starts[k], curve.value(&starts[k]));
    if let Some(step) = step {
        let last = last_of_cell(starts, k, step, max);
        return last.as_ref() == Some(first)
            || curve.value(&(first + step)) == base && is_straight(curve, first, step, last.as_ref());
    }
    let is_inside = |x: &&Rational| starts.get(k + 1).is_none_or(|next| *x < next) && max.is_none_or(|max| *x <= max);
    let is_level = |x| Some(x) == max || curve.slope_above(x).is_zero() && curve.bend() == 0;
    let later = &curve.points()[curve.points().partition_point(|point| point.x <= *first)..];
    is_level(first)
        && later.iter().map(|point| &point.x).take_while(is_inside).all(|x| curve.value(x) == base && is_level(x))
}
