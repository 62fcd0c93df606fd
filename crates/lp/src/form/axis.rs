//! One quantity's curves, and the values at which any of them has a corner.

use concessions_math::{Estimate, Kind, LOWERED, Leading};
use concessions_model::flat::Flat;
use concessions_model::{Curve, Point, Rational, Term, Total, VariableId};

use super::rows::Row;
use crate::program::Prices;

/// Its *knots* are numbered from 0. They are its breakpoints, and then one at infinity if it has no `max`. *Segment* `k`
/// lies between the knots `k` and `k + 1`, and no curve has a corner there.
pub(crate) struct Axis<'a> {
    /// Those of mirrored rows are left out.
    pub terms: Vec<&'a Term>,
    /// 0, the values in range at which some curve may have a corner, and the `max`. They increase.
    pub breakpoints: Vec<Rational>,
    pub last_knot: usize,
}

/// The points at which a curve may have a corner. The last line continues, so its end is not one.
fn corners(curve: &Curve) -> &[Point] {
    curve.points().split_last().map_or(&[], |(_, corners)| corners)
}

impl<'a> Axis<'a> {
    pub fn new(flat: &'a Flat, rows: &[Row], quantity: VariableId) -> Self {
        let mut terms = Vec::with_capacity(flat.terms_on(quantity).len());
        terms.extend(flat.terms_on(quantity).filter(|term| !matches!(rows[term.agent.index()], Row::Mirror)));
        let mut breakpoints = vec![Rational::ZERO];
        let mut previous: &[Point] = &[];
        for corners in terms.iter().map(|term| corners(&term.curve)).filter(|corners| !corners.is_empty()) {
            // Curves on one quantity usually share their breakpoints.
            if corners.len() > previous.len() || corners.iter().zip(previous).any(|(ours, theirs)| ours.x != theirs.x) {
                breakpoints.extend(corners.iter().map(|point| point.x.clone()));
                previous = corners;
            }
        }
        breakpoints.sort();
        breakpoints.dedup();
        let mut last_knot = breakpoints.len();
        if let Some(max) = flat.max(quantity) {
            last_knot = breakpoints.partition_point(|x| x < max);
            breakpoints.truncate(last_knot);
            breakpoints.push(max.clone());
        }
        Self { terms, breakpoints, last_knot }
    }

    /// The greatest value, if there is one.
    pub fn max(&self) -> Option<&Rational> {
        self.breakpoints.get(self.last_knot)
    }

    /// Whether some curve is neither steps nor straight lines.
    pub fn is_curved(&self) -> bool {
        self.terms.iter().any(|term| term.curve.bend() != 0)
    }

    /// The point of `curve` at `knot`, if its points up to there are the axis's own. That saves a search.
    #[inline]
    pub fn point_at<'c>(&self, curve: &'c Curve, knot: usize) -> Option<&'c Point> {
        let point = curve.points().get(knot.wrapping_sub(1))?;
        (point.x == self.breakpoints[knot]).then_some(point)
    }

    /// The value of `curve` at a finite `knot`.
    pub fn value(&self, curve: &Curve, knot: usize) -> Rational {
        match self.point_at(curve, knot) {
            _ if knot == 0 => Rational::ZERO,
            Some(point) => point.utility.clone(),
            None => curve.value(&self.breakpoints[knot]),
        }
    }

    /// The slope of `curve` on `segment`, leaving aside what bends, as a rise and a run. To divide them would take a greatest
    /// common divisor.
    #[inline]
    pub fn straight_slope(&self, curve: &Curve, segment: usize) -> (Rational, Rational) {
        let x = &self.breakpoints[segment];
        let points = match curve.kind() {
            Kind::Linear(points) => points,
            Kind::Quadratic(slope, _) => return (slope.clone(), Rational::ONE),
            Kind::Steps(_) | Kind::Power(..) | Kind::Log(..) => return (Rational::ZERO, Rational::ONE),
            Kind::Sum(_) => unreachable!("{LOWERED}"),
        };
        let passed = match self.point_at(curve, segment) {
            Some(_) => segment,
            None => points.partition_point(|point| point.x <= *x),
        };
        match &points[..points.len().min(passed + 1)] {
            [] => (Rational::ZERO, Rational::ONE),
            [first] => (first.utility.clone(), first.x.clone()),
            [.., from, to] => (&to.utility - &from.utility, &to.x - &from.x),
        }
    }

    /// The slope of `curve` on the last segment, leaving aside what bends.
    pub fn last_slope(&self, curve: &Curve) -> Rational {
        let (rise, run) = self.straight_slope(curve, self.last_knot - 1);
        rise / run
    }

    /// The sign of the slope on `segment`, of the sum of the curves times their rows' `prices`.
    pub fn trend(&self, prices: &Prices, segment: usize) -> i64 {
        let weighted = self.terms.iter().filter(|term| !prices.weights[term.agent.index()].is_zero());
        let slopes = weighted.map(|term| (term.agent.index(), self.straight_slope(&term.curve, segment)));
        // Most weights and slopes are whole and small, and their sum is then quicker than its estimate.
        let (mut whole, mut estimate) = (0i128, Estimate::default());
        let small = |number: &Rational| i32::try_from(number.to_i64()?).ok().map(i128::from);
        for (row, (rise, run)) in slopes.clone() {
            if let (Some(weight), Some(rise), Some(1)) = (small(&prices.weights[row]), rise.to_i64(), run.to_i64()) {
                whole += weight * i128::from(rise);
                continue;
            }
            let weighted = prices.leading[row].times(Leading::of(&rise));
            estimate.add(if run == Rational::ONE { weighted } else { weighted.over(Leading::of(&run)) });
        }
        estimate.add(Leading::of(&whole.into()));
        if estimate.is_sure() {
            return estimate.signum();
        }
        let mut exact = Total::default();
        slopes.for_each(|(row, (rise, run))| exact.add_product(&prices.weights[row], &(rise / run)));
        exact.value().signum()
    }

    /// The first knot at which a concave function is highest, given whether it rises on each segment.
    pub fn peak(&self, rises: impl Fn(usize) -> bool) -> usize {
        let mut candidates = 0..self.last_knot;
        while !candidates.is_empty() {
            let middle = candidates.start.midpoint(candidates.end);
            if rises(middle) {
                candidates.start = middle + 1;
            } else {
                candidates.end = middle;
            }
        }
        candidates.start
    }

    /// The highest sum of the curves times their rows' `prices`, unless it rises for ever.
    pub fn highest(&self, prices: &Prices) -> Option<Rational> {
        let x = self.breakpoints.get(self.peak(|segment| self.trend(prices, segment) > 0))?;
        let mut sum = Total::default();
        self.terms.iter().for_each(|term| sum.add_product(&prices.weights[term.agent.index()], &term.curve.value(x)));
        Some(sum.value())
    }
}
