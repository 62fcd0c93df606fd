//! The exact bound that weights give: no solution beats the sum of each quantity's highest weighted value.
//!
//! On each piece the weighted curves are below a parabola, whose highest value has a closed form. A power or a
//! logarithm is replaced by a line above it, on cells that are small where floats expect the peak.

use std::collections::BTreeMap;

use concessions_math::lines::{Line, Side};
use concessions_math::short::rounded_up;
use concessions_math::{Kind, LOWERED};
use concessions_model::flat::Values;
use concessions_model::{Curve, Rational, Total, VariableId};

use super::{Range, Smooth};
use crate::rounding::decimal;

/// A number whose denominator does not fit a word is rounded up to this many bits before it is added to others.
const BITS: i64 = 96;
/// With powers and logarithms, cells end at these multiples of the expected peak.
const CELL_ENDS: [f64; 4] = [0.999, 0.999_999, 1.000_001, 1.001];
/// How often floats halve a range in search of the peak.
const HALVINGS: usize = 60;

/// The most that the objective, if it `has_objective`, plus the rows above their floors times `weights` can come to.
/// `None` if that has no limit. Floats expect the peaks near `values`.
pub(super) fn highest(
    smooth: &Smooth,
    ranges: &[Range],
    weights: &[Rational],
    has_objective: bool,
    values: &[f64],
) -> Option<Rational> {
    static ONE: Rational = Rational::ONE;
    let flat = smooth.flat;
    let mut sum = Total::default();
    flat.rows()
        .zip(weights)
        .for_each(|(row, weight)| flat.floor(row).iter().for_each(|floor| sum.add_product(weight, &-*floor)));
    let mut weights = weights.to_vec();
    if has_objective {
        sum.add(&smooth.constant);
        weights.iter_mut().zip(&smooth.objective).for_each(|(weight, own)| *weight += own);
    }
    for ((id, range), &x) in flat.quantities().zip(ranges).zip(values) {
        let weighted = flat.terms_on(id).map(|term| (&weights[term.agent.index()], &term.curve));
        let (mut curves, irrational): (Vec<_>, Vec<_>) =
            weighted.filter(|(weight, _)| !weight.is_zero()).partition(|(_, curve)| curve.is_rational());
        let merged = merged(&irrational);
        curves.extend(merged.iter().map(|curve| (&ONE, curve)));
        sum.add(&shortened(peak(smooth, id, &curves, range, x)?));
    }
    Some(sum.value())
}

fn shortened(number: Rational) -> Rational {
    if number.to_words().is_some() { number } else { rounded_up(&number, BITS) }
}

type Weighted<'a> = [(&'a Rational, &'a Curve)];

/// The weighted sum of powers and logarithms, with one curve for all that differ only in their factor.
fn merged(curves: &Weighted) -> Vec<Curve> {
    let mut factors = BTreeMap::<_, Total>::new();
    for (weight, curve) in curves {
        let (is_power, factor, other) = match curve.kind() {
            Kind::Power(factor, exponent) => (true, factor, exponent),
            Kind::Log(factor, scale) => (false, factor, scale),
            Kind::Steps(_) | Kind::Linear(_) | Kind::Quadratic(..) => continue,
            Kind::Sum(_) => unreachable!("{LOWERED}"),
        };
        factors.entry((is_power, other)).or_default().add_product(weight, factor);
    }
    let curve = |((is_power, other), factor): ((bool, &Rational), Total)| {
        let curve = if is_power { Curve::power(factor.value(), other) } else { Curve::log(factor.value(), other) };
        curve.expect("only the factor has changed")
    };
    factors.into_iter().map(curve).collect()
}

fn peak(smooth: &Smooth, id: VariableId, curves: &Weighted, range: &Range, expected: f64) -> Option<Rational> {
    let is_inside = |x: &Rational| range.min < *x && range.reaches(x);
    let mut starts: Vec<_> = smooth.breakpoints(id).iter().filter(|x| is_inside(x)).cloned().collect();
    let mut touching = None;
    if !curves.iter().all(|(_, curve)| curve.is_rational()) {
        let peak = float_peak(curves, range, expected);
        starts.extend(CELL_ENDS.iter().filter_map(|factor| decimal(peak * factor, 12)).filter(is_inside));
        touching = decimal(peak, 12);
    }
    starts.push(range.min.clone());
    starts.sort();
    starts.dedup();
    let is_whole = *smooth.flat.values(id) == Values::Whole;
    let ends = starts[1..].iter().map(Some).chain([range.max.as_ref()]);
    let peaks =
        starts.iter().zip(ends).map(|(start, end)| peak_of_cell(curves, start, end, touching.as_ref(), is_whole));
    peaks.collect::<Option<Vec<_>>>()?.into_iter().max()
}

/// Where the weighted curves stop rising, near `expected`.
fn float_peak(curves: &Weighted, range: &Range, expected: f64) -> f64 {
    const NEAR: f64 = 1e-6;
    let value = |x: f64| curves.iter().map(|(weight, curve)| weight.to_f64() * curve.approximate(x)).sum::<f64>();
    let (mut low, mut high) = (range.min.to_f64().max(expected / 16.0), 16.0 * expected);
    high = range.max.iter().map(Rational::to_f64).fold(high, f64::min);
    for _ in 0..HALVINGS {
        let middle = low.midpoint(high);
        *if value(middle * (1.0 + NEAR)) > value(middle * (1.0 - NEAR)) { &mut low } else { &mut high } = middle;
    }
    low.midpoint(high).max(f64::MIN_POSITIVE.sqrt().sqrt())
}

/// The supremum from `start` to `end`, between which no curve has a breakpoint. Tangents touch as near to `touching`
/// as the cell allows.
fn peak_of_cell(
    curves: &Weighted,
    start: &Rational,
    end: Option<&Rational>,
    touching: Option<&Rational>,
    is_whole: bool,
) -> Option<Rational> {
    let [mut at_zero, mut slope, mut square] = [(); 3].map(|()| Total::default());
    for &(weight, curve) in curves {
        let line = match curve.kind() {
            Kind::Linear([point]) if point.x == Rational::ONE => {
                Line { at_zero: Rational::ZERO, slope: point.utility.clone() }
            }
            Kind::Quadratic(a, b) => {
                square.add_product(weight, b);
                Line { at_zero: Rational::ZERO, slope: a.clone() }
            }
            Kind::Steps(_) | Kind::Linear(_) => {
                let slope = curve.slope_above(start);
                let at_zero = if start.is_zero() { Rational::ZERO } else { curve.value(start) - &slope * start };
                Line { at_zero: shortened_unless_decimal(at_zero), slope: shortened_unless_decimal(slope) }
            }
            Kind::Power(..) | Kind::Log(..) => {
                let Line { at_zero, slope } = line_above(curve, start, end, touching?)?;
                Line { at_zero: shortened(at_zero), slope: shortened(slope) }
            }
            Kind::Sum(_) => unreachable!("{LOWERED}"),
        };
        if !line.at_zero.is_zero() {
            at_zero.add_product(weight, &line.at_zero);
        }
        slope.add_product(weight, &line.slope);
    }
    let [at_zero, slope, square] = [at_zero, slope, square].map(|total| total.value());
    let at = |x: &Rational| (&slope + &square * x) * x + &at_zero;
    if square.is_negative() {
        let vertex = -&slope / (&square + &square);
        let within_cell = |x: Rational| at(end.into_iter().fold((&x).max(start), Ord::min));
        // A parabola's best whole number is next to its vertex.
        return Some(match is_whole {
            true => within_cell(vertex.floor()).max(within_cell(vertex.ceil())),
            false => within_cell(vertex),
        });
    }
    match end {
        Some(end) => Some(at(start).max(at(end))),
        None => (!slope.is_positive() && square.is_zero()).then(|| at(start)),
    }
}

/// Sums of fractions with long denominators are long, so such a one is rounded up.
fn shortened_unless_decimal(number: Rational) -> Rational {
    const SHORT: u64 = 1 << 32;
    match number.to_words() {
        Some((_, denominator)) if denominator < SHORT || 10u64.pow(19).is_multiple_of(denominator) => number,
        _ => rounded_up(&number, 62),
    }
}

/// A line that is not below `curve` on the cell, if there is one.
fn line_above(curve: &Curve, start: &Rational, end: Option<&Rational>, touching: &Rational) -> Option<Line> {
    match end {
        Some(end) if curve.has_chords(Side::Above) || start == end => Some(curve.chord(start, end, Side::Above)),
        // One that bends upwards for ever lies below a line only if it falls.
        None if curve.has_chords(Side::Above) => {
            curve.slope_above(start).is_negative().then(|| curve.chord(start, start, Side::Above))
        }
        _ => Some(curve.tangent(end.into_iter().fold(touching.max(start), Ord::min))),
    }
}
