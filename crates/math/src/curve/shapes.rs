//! Where one curve rises, falls or bends upwards, between 0 and a `max`.

use crate::{Curve, Kind, Point, Rational};

/// Two values between which something happens.
pub type Between = (Rational, Rational);

static ORIGIN: Point = Point { x: Rational::ZERO, utility: Rational::ZERO };

fn segments(points: &[Point]) -> impl Iterator<Item = (&Point, &Point)> {
    std::iter::once(&ORIGIN).chain(points).zip(points)
}

/// The part of a span that is in range, if it has any length.
fn within(from: &Rational, to: &Rational, max: Option<&Rational>) -> Option<Between> {
    let to = max.map_or(to, |max| to.min(max));
    (from < to).then(|| (from.clone(), to.clone()))
}

/// The first span over which a step curve changes in a way that `counts`.
fn jump(points: &[Point], max: Option<&Rational>, counts: impl Fn(i64) -> bool) -> Option<Between> {
    let (from, to) = segments(points).find(|(from, to)| counts(to.utility.cmp(&from.utility) as i64))?;
    max.is_none_or(|max| to.x <= *max).then(|| (from.x.clone(), to.x.clone()))
}

/// A span in range over which the curve rises (`sign` 1) or falls (`sign` -1). For a sum, it is one of a part.
pub fn moves(curve: &Curve, max: Option<&Rational>, sign: i64) -> Option<Between> {
    match curve.kind() {
        Kind::Steps(points) => jump(points, max, |change| change == sign),
        Kind::Linear(points) => {
            let (from, to) = segments(points).find(|(from, to)| to.utility.cmp(&from.utility) as i64 == sign)?;
            within(&from.x, &to.x, max)
        }
        Kind::Quadratic(a, b) => {
            let turn = (a.signum() * b.signum() < 0).then(|| -a / (b + b));
            let (from, to) = if a.signum() == sign {
                (Rational::ZERO, turn.or(max.cloned()))
            } else if b.signum() == sign {
                (turn.unwrap_or_default(), max.cloned())
            } else {
                return None;
            };
            within(&from, &to.unwrap_or_else(|| &from + Rational::ONE), max)
        }
        Kind::Power(a, _) | Kind::Log(a, _) => everywhere(max).filter(|_| a.signum() == sign),
        Kind::Sum(parts) => parts.iter().find_map(|part| moves(part, max, sign)),
    }
}

/// A span in range over which the curve jumps or is not concave. For a sum, it is one of a part.
pub fn bends_up(curve: &Curve, max: Option<&Rational>) -> Option<Between> {
    match curve.kind() {
        Kind::Steps(points) => jump(points, max, |change| change != 0),
        Kind::Linear(points) if is_concave_in_words(points) == Some(true) => None,
        Kind::Linear(points) => {
            let steeper = |a: &Point, b: &Point, c: &Point| {
                (&c.utility - &b.utility) * (&b.x - &a.x) > (&b.utility - &a.utility) * (&c.x - &b.x)
            };
            let ((a, b), c) = segments(points).zip(points.iter().skip(1)).find(|((a, b), c)| steeper(a, b, c))?;
            within(&b.x, &c.x, max).map(|(_, to)| (a.x.clone(), to))
        }
        Kind::Quadratic(..) | Kind::Power(..) | Kind::Log(..) => everywhere(max).filter(|_| curve.bend() > 0),
        Kind::Sum(parts) => parts.iter().find_map(|part| bends_up(part, max)),
    }
}

/// A figure that the curve does not exceed between `from` and `to`, unless it rises for ever towards an end that is not
/// given. For a sum, it is the sum of those of the parts.
pub fn highest(curve: &Curve, from: Option<&Rational>, to: Option<&Rational>) -> Option<Rational> {
    if curve.is_sum() {
        return curve.parts().iter().map(|part| highest(part, from, to)).sum();
    }
    let rises_downwards = || curve.is_rational() && curve.below(&Rational::ZERO).trend().is_gt();
    if to.is_none() && curve.trend().is_gt() || from.is_none() && rises_downwards() {
        return None;
    }
    let turns = curve.points().iter().map(|point| point.x.clone()).chain(curve.vertex()).chain([Rational::ZERO]);
    let inside = turns.filter(|x| from.is_none_or(|from| x > from) && to.is_none_or(|to| x < to));
    let upper_figure = |x: Rational| curve.enclosure(&x).into_iter().max();
    inside.chain(from.cloned()).chain(to.cloned()).filter_map(upper_figure).max()
}

/// Whether no line is steeper than the one before, if all numbers are small integers. This is the usual case, and is far
/// quicker than with fractions.
fn is_concave_in_words(points: &[Point]) -> Option<bool> {
    let small = |number: &Rational| i32::try_from(number.to_i64()?).ok().map(i64::from);
    // The first line is compared with an upright one.
    let (mut x, mut utility, mut run, mut rise) = (0, 0, 0, 1);
    for point in points {
        let (next_x, next_utility) = (small(&point.x)?, small(&point.utility)?);
        let (next_run, next_rise) = (next_x - x, next_utility - utility);
        if next_rise * run > rise * next_run {
            return Some(false);
        }
        (x, utility, run, rise) = (next_x, next_utility, next_run, next_rise);
    }
    Some(true)
}

/// The whole range, or its start if it has no end.
fn everywhere(max: Option<&Rational>) -> Option<Between> {
    within(&Rational::ZERO, max.unwrap_or(&Rational::ONE), max)
}
