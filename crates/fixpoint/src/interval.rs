//! The sets `X_i` of Algorithm 1, which are always `[0, r]`, `[0, r)` or every `x ≥ 0`.

use std::cmp::Ordering;
use std::fmt;

use concessions_math::Kind;
use concessions_model::{Curve, Domain, Point, Rational, Setting, VariableId};

use crate::additive::terms_on;

/// The values of a variable that have not been eliminated. Intervals are ordered by inclusion.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Interval {
    /// `[0, r]`.
    Closed(Rational),
    /// `[0, r)`, with `r` positive.
    Open(Rational),
    /// Every `x ≥ 0`.
    Unlimited,
}

impl Interval {
    /// The whole range of `variable`: step 2 of Algorithm 1.
    pub(crate) fn whole(setting: &Setting, variable: VariableId) -> Self {
        setting.max(variable).cloned().map_or(Self::Unlimited, Self::Closed).snapped(setting, variable)
    }

    /// The interval, closed at its greatest whole number if `variable` takes no others.
    pub(crate) fn snapped(self, setting: &Setting, variable: VariableId) -> Self {
        match (setting.domain(variable), self) {
            (Domain::Whole, Self::Closed(end)) => Self::Closed(end.floor()),
            (Domain::Whole, Self::Open(end)) => Self::Closed(end.ceil() - Rational::ONE),
            (_, set) => set,
        }
    }

    /// The least upper bound, if there is one.
    pub fn supremum(&self) -> Option<&Rational> {
        match self {
            Self::Closed(end) | Self::Open(end) => Some(end),
            Self::Unlimited => None,
        }
    }

    /// Whether `x` is one of the values.
    pub fn contains(&self, x: &Rational) -> bool {
        !x.is_negative()
            && match self {
                Self::Closed(end) => x <= end,
                Self::Open(end) => x < end,
                Self::Unlimited => true,
            }
    }

    pub(crate) fn is_open(&self) -> bool {
        matches!(self, Self::Open(_))
    }

    /// The breakpoints of `curve` in the interval.
    pub(crate) fn points<'a>(&self, curve: &'a Curve) -> &'a [Point] {
        &curve.points()[..curve.points().partition_point(|point| self.contains(&point.x))]
    }

    /// The slope of a step or linear `curve` just below the end, leaving aside a step at the end itself.
    pub(crate) fn last_slope(&self, curve: &Curve) -> Rational {
        match self.supremum() {
            Some(end) if end.is_zero() => Rational::ZERO,
            Some(end) => curve.slope_below(end),
            None => curve.slope_above(curve.points().last().map_or(&Rational::ZERO, |last| &last.x)),
        }
    }

    /// Whether a monotone `curve` takes its extreme value somewhere in the interval.
    pub(crate) fn attains(&self, curve: &Curve) -> bool {
        matches!(self, Self::Closed(_))
            || match curve.kind() {
                Kind::Steps(_) => true,
                Kind::Linear(_) => self.last_slope(curve).is_zero(),
                Kind::Quadratic(a, b) => a.is_zero() && b.is_zero(),
                Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => false,
            }
    }

    /// The limit of a monotone `curve` at the end, unless it is infinite.
    pub(crate) fn limit(&self, curve: &Curve) -> Option<Rational> {
        match self {
            Self::Closed(end) => Some(curve.value(end)),
            Self::Open(end) => Some(curve.value_below(end)),
            Self::Unlimited => {
                self.attains(curve).then(|| curve.points().last().map_or(Rational::ZERO, |last| last.utility.clone()))
            }
        }
    }

    /// Whether every value is trivial for `variable` (Definition 6).
    pub(crate) fn is_trivial(&self, setting: &Setting, variable: VariableId) -> bool {
        terms_on(setting, variable).all(|term| self.limit(&term.curve).is_some_and(|limit| limit.is_zero()))
    }

    /// The value that stands for the interval in a (quasi-)maximal outcome: its end, or where that is missing
    /// or the curves are all steps, the least value that gives everybody as much as any other (Theorem 4).
    /// There is none if some curve is still changing at a missing end.
    pub(crate) fn best_value(&self, setting: &Setting, variable: VariableId) -> Option<Rational> {
        let mut curves = terms_on(setting, variable).map(|term| &term.curve);
        let least = match self {
            Self::Closed(end) if !curves.clone().all(Curve::is_steps) => return Some(end.clone()),
            Self::Closed(end) => Curve::least_equivalent(curves, &Rational::ZERO, end),
            Self::Open(_) | Self::Unlimited => {
                curves.try_fold(Rational::ZERO, |least, curve| Some(least.max(self.level_from(curve)?)))?
            }
        };
        Some(if setting.domain(variable) == Domain::Whole { least.ceil() } else { least })
    }

    /// Where a monotone `curve` comes to the value that it keeps up to the end, unless it is still changing there.
    fn level_from(&self, curve: &Curve) -> Option<Rational> {
        let points = self.attains(curve).then(|| self.points(curve))?;
        let Some(last) = points.last().filter(|last| !last.utility.is_zero()) else { return Some(Rational::ZERO) };
        Some(points[points.partition_point(|point| point.utility != last.utility)].x.clone())
    }
}

impl Ord for Interval {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.supremum(), other.supremum()) {
            (Some(ours), Some(theirs)) => ours.cmp(theirs).then(other.is_open().cmp(&self.is_open())),
            (ours, theirs) => ours.is_none().cmp(&theirs.is_none()),
        }
    }
}

impl PartialOrd for Interval {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Writes `[0, 3/2]`, `[0, 1)` or `[0, ∞)`.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Closed(end) => write!(f, "[0, {end}]"),
            Self::Open(end) => write!(f, "[0, {end})"),
            Self::Unlimited => f.write_str("[0, ∞)"),
        }
    }
}
