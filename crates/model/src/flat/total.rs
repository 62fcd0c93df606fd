//! How one total is described by rows, and by a quantity if agents care about it.

use concessions_math::Kind;
use concessions_math::shapes::moves;

use crate::walk::TotalUses;
use crate::{Curve, Limit, Rational, Setting, Span, TotalId};

/// Which rows tie a total's quantity to the sum of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Links {
    /// Only those that somebody would gain by breaking. That is enough wherever more utility is better.
    Needed,
    /// Both, unless no curve on it ever moves, so that a solution has just the utilities of its deal.
    Both,
}

/// What a row says about the sum of a total's parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// It is at least the total's `min`.
    Min,
    /// It is at most the total's `max`.
    Max,
    /// The quantity does not lie above it.
    Under,
    /// The quantity does not lie below it.
    Over,
}

impl Side {
    /// The word for it in proofs and in exported programs.
    pub fn name(self) -> &'static str {
        match self {
            Self::Min => "min",
            Self::Max => "max",
            Self::Under => "under",
            Self::Over => "over",
        }
    }
}

pub(crate) struct TotalForm {
    pub(crate) span: Span,
    /// Where the quantity is 0: the least value, or else 0 or the greatest value if that is lower.
    pub(crate) origin: Rational,
    pub(crate) sides: Vec<Side>,
}

impl TotalForm {
    pub(crate) fn new(setting: &Setting, total: TotalId, links: Links) -> Self {
        let (mut span, reach) = setting.span_and_reach(total);
        // An irrational curve cannot be measured from anywhere but 0.
        let starts_early =
            setting.irrational_term_on(total).is_some() && span.least.replace(Rational::ZERO) != span.least;
        let pivot = || span.most.iter().fold(Rational::ZERO, |zero, most| zero.min(most.clone()));
        let mut form = Self { origin: span.least.clone().unwrap_or_else(pivot), span, sides: Vec::new() };
        let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(total);
        let curves = || in_utilities.clone().map(|term| &term.curve);
        let moves = |sign| curves().any(|curve| form.moves(curve, sign));
        let is_linked = |sign: i64| moves(sign) || links == Links::Both && moves(-sign);
        let can_break = |limit, end: &Option<Rational>| {
            let at = setting.limit(total, limit);
            at.is_some_and(|at| end.as_ref().is_none_or(|end| limit.room(at, end).is_negative()))
        };
        // A link also keeps the sum within the span, which is within the limits unless no value is.
        let is_beyond_max = form.span.most.is_some() && can_break(Limit::Max, &form.span.most);
        let (under, over) = (is_linked(1), is_linked(-1));
        let min = can_break(Limit::Min, &reach.least) && (!under || starts_early);
        let max = can_break(Limit::Max, &reach.most) && !over || is_beyond_max;
        let sides = [(Side::Min, min), (Side::Max, max), (Side::Under, under), (Side::Over, over)];
        form.sides = sides.into_iter().filter_map(|(side, is_needed)| is_needed.then_some(side)).collect();
        form
    }

    /// Whether the total has no least value, and so a second quantity for how far it lies below the origin.
    pub(crate) fn is_split(&self) -> bool {
        self.span.least.is_none()
    }

    /// How far the total can lie above the origin.
    pub(crate) fn length(&self) -> Option<Rational> {
        self.span.most.as_ref().map(|most| most - &self.origin)
    }

    /// Whether `curve` rises (`sign` 1) or falls (`sign` -1) anywhere in the span.
    fn moves(&self, curve: &Curve, sign: i64) -> bool {
        moves(&curve.above(&self.origin), self.length().as_ref(), sign).is_some()
            || self.is_split() && moves(&curve.below(&self.origin), None, -sign).is_some()
    }

    /// Whether the owner of `curve` would gain if both quantities of a split total rose together.
    pub(crate) fn rewards_splitting(&self, curve: &Curve) -> bool {
        let is_steeper = |x| curve.slope_above(x) > curve.slope_above(&Rational::ZERO);
        let is_inside = |x: &&Rational| self.span.most.as_ref().is_none_or(|most| *x < most);
        self.is_split()
            && match curve.kind() {
                Kind::Steps(_) => self.moves(curve, 1),
                Kind::Linear(points) => points.iter().map(|point| &point.x).filter(is_inside).any(is_steeper),
                Kind::Quadratic(..) | Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => curve.bend() > 0,
            }
    }

    /// The values to list for the quantity, if `curves` are all steps and each row can be steps too.
    pub(crate) fn listed<'a>(&self, curves: impl Iterator<Item = &'a Curve> + Clone) -> Option<Vec<Rational>> {
        let has_closed_pieces = self.span.step.is_some() && self.span.most.is_some();
        if self.is_split()
            || !curves.clone().all(Curve::is_steps)
            || self.sides.contains(&Side::Over) && !has_closed_pieces
        {
            return None;
        }
        let reached = |x: &Rational| match &self.span.step {
            Some(step) => ((x - &self.origin) / step).ceil() * step,
            None => x - &self.origin,
        };
        let mut values: Vec<_> =
            Curve::breakpoints(curves, self.span.most.as_ref()).iter().skip(1).map(reached).collect();
        values.retain(Rational::is_positive);
        values.insert(0, Rational::ZERO);
        values.dedup();
        Some(values)
    }
}
