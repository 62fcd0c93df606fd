//! The exact bound that weights give: no deal beats the sum of each quantity's highest weighted value.
//!
//! Powers and logarithms are replaced by their tangents where floats expect the peak. On each segment that leaves a parabola,
//! whose highest value has a closed form.

use std::collections::BTreeMap;

use concessions_math::lines::Side;
use concessions_math::short::rounded_up;
use concessions_math::{Kind, LOWERED};
use concessions_model::{Curve, Rational, Term, Total};

use super::problem::Problem;
use crate::form::{Axis, Row};
use crate::interior::Bend;
use crate::program::{Prices, Stopped};
use crate::rounding::decimal;

/// Tangents touch where the weighted curves fall by this share of their slopes' sizes, so that they surely do not rise.
const FALL: f64 = 1e-14;
/// For a precise bound, that point moves by this share of Newton's step, if that is below 2 to this power of the point.
const NEWTON_SHARE: f64 = 0.998;
const LONGEST_STEP: i64 = -20;
/// Tangents never touch outside this range.
const TOUCHING: [f64; 2] = [1e-130, 1e130];
/// Where they cannot touch at 0, they touch at 2 to this power.
const JUST_ABOVE_ZERO: i64 = -200;
/// A fraction with a greater denominator is rounded up before it is added to others, so that their sum stays short.
const SHORT: u64 = 1 << 20;
const BITS: i64 = 160;

/// What some weights show.
pub(super) struct Peaks {
    /// The bound, unless the weighted curves of some quantity rise for ever.
    pub sum: Option<Rational>,
    /// Where those of each quantity peak, or nearly, if they do.
    pub places: Vec<Option<Rational>>,
}

/// The most that the objective, if it `has_objective`, can come to with the rows above their floors times `weights`. A
/// negative weight belongs to the row's cap.
pub(super) fn peaks(problem: &Problem, weights: &[Rational], has_objective: bool) -> Result<Peaks, Stopped> {
    let form = &problem.form;
    let mut sum = Total::default();
    for (row, weight) in form.rows.iter().zip(weights).filter(|(_, weight)| !weight.is_zero()) {
        let Row::Bounded { floor, cap } = row else { unreachable!("only a row with a floor has a weight") };
        sum.add_product(weight, &-floor);
        if weight.is_negative() {
            sum.add_product(weight, &-cap.as_ref().expect("only a row with a cap has a negative weight"));
        }
    }
    let mut weights = weights.to_vec();
    if has_objective {
        sum.add(&form.constant);
        weights.iter_mut().zip(&form.objective).for_each(|(weight, own)| *weight += own);
    }
    let prices = Prices::new(&weights);
    let mut places = Vec::with_capacity(form.axes.len());
    for (quantity, (axis, held)) in form.axes.iter().zip(&problem.held).enumerate() {
        problem.poll_at(quantity)?;
        let place = match held {
            None if axis.is_curved() => Weighted::new(axis, &weights).add_peak(&mut sum, problem.is_precise),
            None => axis.breakpoints.get(axis.peak(|segment| axis.trend(&prices, segment) > 0)).cloned(),
            Some(x) => Some(x.clone()),
        };
        if let Some(x) = place.as_ref().filter(|x| !x.is_zero() && (held.is_some() || !axis.is_curved())) {
            add_values(&axis.terms, &weights, x, &mut sum);
        }
        places.push(place);
    }
    Ok(Peaks { sum: places.iter().all(Option::is_some).then(|| sum.value()), places })
}

/// Adds the weighted curves at `x` to `sum`, or a trace more. Only straight ones may have negative weights.
fn add_values(terms: &[&Term], weights: &[Rational], x: &Rational, sum: &mut Total) {
    for term in terms.iter().filter(|term| !weights[term.agent.index()].is_zero()) {
        let weight = &weights[term.agent.index()];
        let value = if term.curve.is_rational() { term.curve.value(x) } else { term.curve.figure(x, Side::Above) };
        match is_short(&value) {
            true => sum.add_product(weight, &value),
            false => sum.add(&rounded_up(&(weight * value), BITS)),
        }
    }
}

/// Whether sums of such numbers stay short.
fn is_short(number: &Rational) -> bool {
    number.to_words().is_some_and(|(_, below)| below < SHORT || 10u64.pow(19).is_multiple_of(below))
}

/// The weighted sum of the curves on one quantity.
struct Weighted<'a> {
    axis: &'a Axis<'a>,
    weights: &'a [Rational],
    /// The terms that have corners.
    cornered: Vec<&'a Term>,
    /// The others come to `at_zero + slope·x + square·x²` and the `irrational` curves.
    at_zero: Rational,
    slope: Rational,
    square: Rational,
    irrational: Vec<Curve>,
}

impl<'a> Weighted<'a> {
    fn new(axis: &'a Axis, weights: &'a [Rational]) -> Self {
        let (mut slope, mut square) = (Total::default(), Total::default());
        let mut cornered = Vec::new();
        // Curves that differ only in their factor become one, which is enclosed once.
        let mut factors = BTreeMap::<_, Total>::new();
        for &term in axis.terms.iter().filter(|term| !weights[term.agent.index()].is_zero()) {
            let weight = &weights[term.agent.index()];
            match term.curve.kind() {
                Kind::Linear([point]) if point.x == Rational::ONE => slope.add_product(weight, &point.utility),
                Kind::Steps(_) | Kind::Linear(_) => cornered.push(term),
                Kind::Quadratic(a, b) => {
                    slope.add_product(weight, a);
                    square.add_product(weight, b);
                }
                Kind::Power(a, p) => factors.entry((true, p)).or_default().add_product(weight, a),
                Kind::Log(a, b) => factors.entry((false, b)).or_default().add_product(weight, a),
                Kind::Sum(_) => unreachable!("{LOWERED}"),
            }
        }
        let curve = |((is_power, other), factor): ((bool, &Rational), Total)| {
            let curve = if is_power { Curve::power(factor.value(), other) } else { Curve::log(factor.value(), other) };
            curve.expect("only the factor has changed")
        };
        let irrational = factors.into_iter().map(curve).collect();
        Self {
            axis,
            weights,
            cornered,
            at_zero: Rational::ZERO,
            slope: slope.value(),
            square: square.value(),
            irrational,
        }
    }

    /// Adds the highest value to `sum`, or a trace more, and returns roughly where that is, unless the sum rises for ever.
    fn add_peak(mut self, sum: &mut Total, is_precise: bool) -> Option<Rational> {
        let touching = (!self.irrational.is_empty()).then(|| self.float_peak());
        let touching = touching.map(|x| if is_precise { self.nearer_peak(x) } else { x });
        for curve in std::mem::take(&mut self.irrational) {
            let tangent = curve.tangent(touching.as_ref()?);
            self.at_zero += tangent.at_zero;
            self.slope += tangent.slope;
        }
        let x = self.peak()?;
        let height = &self.at_zero + (&self.slope + &self.square * &x) * &x;
        sum.add(&if is_short(&height) { height } else { rounded_up(&height, BITS) });
        if !x.is_zero() {
            add_values(&self.cornered, self.weights, &x, sum);
        }
        touching.or(Some(x))
    }

    /// The slope on `segment` of all that is straight.
    fn straight_slope(&self, segment: usize) -> Rational {
        let of_term = |term: &&Term| {
            let (rise, run) = self.axis.straight_slope(&term.curve, segment);
            &self.weights[term.agent.index()] * rise / run
        };
        self.cornered.iter().map(of_term).sum::<Rational>() + &self.slope
    }

    /// The least x at which the sum is highest, once no curve is irrational.
    fn peak(&self) -> Option<Rational> {
        let (knots, twice_square) = (&self.axis.breakpoints, &self.square + &self.square);
        let knot =
            self.axis.peak(|segment| (self.straight_slope(segment) + &twice_square * &knots[segment]).is_positive());
        let has_vertex = knot > 0 && self.square.is_negative();
        let vertex = has_vertex.then(|| -self.straight_slope(knot - 1) / twice_square);
        vertex.into_iter().chain(knots.get(knot).cloned()).min()
    }

    /// Newton's step from `x`, which lies just beyond the peak. It stays a little short, so that the sum still falls there.
    fn nearer_peak(&self, x: Rational) -> Rational {
        let Err(next) = self.axis.breakpoints.binary_search(&x) else { return x };
        let twice_square = &self.square + &self.square;
        let bent: Rational = self.irrational.iter().map(|curve| curve.tangent(&x).slope).sum();
        let slope = self.straight_slope(next - 1) + &twice_square * &x + bent;
        let bends = self.irrational.iter().filter_map(Bend::of);
        let curvature: f64 = bends.map(|(bend, factor)| factor * bend.beyond(0.0, x.to_f64()).curvature).sum();
        let step = decimal(NEWTON_SHARE * slope.to_f64() / (curvature + twice_square.to_f64()), 4).unwrap_or_default();
        let is_small = step.is_positive() && step.magnitude() < x.magnitude() + LONGEST_STEP;
        if is_small { x - step } else { x }
    }

    /// Where floats are first sure that the sum falls, or else the end of the range.
    fn float_peak(&self) -> Rational {
        let bends = self.irrational.iter().filter_map(Bend::of).chain([(Bend::Square, self.square.to_f64())]);
        let bends: Vec<_> = bends.collect();
        let may_rise = |straight: f64, x: f64| {
            let slopes = bends.iter().map(|(bend, factor)| factor * bend.slope(x));
            slopes.chain([straight]).map(|slope| slope + FALL * slope.abs()).sum::<f64>() > 0.0
        };
        let knots = &self.axis.breakpoints;
        let float_knot = |knot: usize| knots.get(knot).map_or(TOUCHING[1], Rational::to_f64).max(TOUCHING[0]);
        let knot = self.axis.peak(|segment| may_rise(self.straight_slope(segment).to_f64(), float_knot(segment)));
        if knot == 0 && !self.irrational.iter().any(Curve::starts_upright) {
            // A peak can lie too near to 0 for floats. With no `max`, the tangents at 0 would then rise for ever.
            let is_endless = self.axis.last_knot == knots.len();
            let bent = || self.irrational.iter().map(|curve| curve.tangent(&Rational::ZERO).slope).sum::<Rational>();
            let rises_for_ever = is_endless && (self.straight_slope(0) + bent()).is_positive();
            return if rises_for_ever { Rational::power_of_two(JUST_ABOVE_ZERO) } else { Rational::ZERO };
        }
        let segment = knot.saturating_sub(1);
        let straight = self.straight_slope(segment).to_f64();
        if let Some(end) = knots.get(knot).filter(|_| knot > 0 && may_rise(straight, float_knot(knot))) {
            return end.clone();
        }
        // Positive floats are in the order of their bits. The last few do not matter.
        let (mut low, mut high) = (float_knot(segment).to_bits(), float_knot(knot).to_bits());
        while high > low + 4 {
            let middle = low.midpoint(high);
            if may_rise(straight, f64::from_bits(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        decimal(f64::from_bits(high), 17).expect("it lies between finite floats")
    }
}
