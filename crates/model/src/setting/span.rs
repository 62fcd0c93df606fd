//! The values that a total can take.

use concessions_math::Kind;

use super::reach::Reach;
use crate::walk::Makeup;
use crate::{Curve, Domain, Limit, Rational, Setting, TotalId, VariableId};

/// A range that holds some values, and the spacing that they keep.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// No value is below this.
    pub least: Option<Rational>,
    /// No value is above this. It is not below `least`.
    pub most: Option<Rational>,
    /// If the values are spaced: they and both ends differ by whole multiples of this, which is positive.
    pub step: Option<Rational>,
}

impl From<Reach> for Span {
    fn from(Reach { least, most, spacing }: Reach) -> Self {
        Self { least, most, step: spacing.map(|(_, step)| step).filter(Rational::is_positive) }
    }
}

impl Setting {
    /// The values that `total` takes in outcomes, feasible or not. Stocks and sums of curves can leave this wider than they are.
    pub fn reach(&self, total: TotalId) -> Span {
        self.sum_of_reaches(total).into()
    }

    /// The values that `total` takes in outcomes that keep its limits. If there are none, it is a single value.
    pub fn span(&self, total: TotalId) -> Span {
        self.within_limits(total, self.sum_of_reaches(total))
    }

    /// Both of those, for the price of one.
    pub(crate) fn span_and_reach(&self, total: TotalId) -> (Span, Span) {
        let reach = self.sum_of_reaches(total);
        (self.within_limits(total, reach.clone()), reach.into())
    }

    fn within_limits(&self, total: TotalId, Reach { least, most, spacing }: Reach) -> Span {
        let spacing = spacing.filter(|(_, step)| step.is_positive());
        let inwards = |limit: Limit| {
            let at = self.limit(total, limit)?;
            let Some((origin, step)) = &spacing else { return Some(at.clone()) };
            let steps = (at - origin) / step;
            Some(origin + step * if limit == Limit::Min { steps.ceil() } else { steps.floor() })
        };
        let least = least.max(inwards(Limit::Min));
        let most = most.into_iter().chain(inwards(Limit::Max)).min();
        Span { most: most.and_then(|most| Some(most).max(least.clone())), least, step: spacing.map(|(_, step)| step) }
    }

    fn sum_of_reaches(&self, total: TotalId) -> Reach {
        if !self.has_stocks() {
            return self.reach_after(total, &[]);
        }
        let all = self.derived.reaches.get_or_init(|| {
            let mut reaches = Vec::new();
            for total in self.totals() {
                let reach = self.reach_after(total, &reaches);
                reaches.push(if self.is_held(total) { reach.shortened() } else { reach });
            }
            reaches
        });
        all[total.index()].clone()
    }

    /// `earlier` has the reaches of the totals that `total` may hold.
    fn reach_after(&self, total: TotalId, earlier: &[Reach]) -> Reach {
        let Makeup { of_variables, of_issues, of_totals } = self.makeup_of(total);
        let of_issues = of_issues.iter().map(|part| {
            let listed = part.scores.listed();
            let unlisted = (listed.len() < self.options(part.issue).len()).then_some(Rational::ZERO);
            Reach::of(&listed.iter().map(|(_, score)| score.clone()).chain(unlisted).collect::<Vec<_>>())
        });
        let of_variables = of_variables.iter().flat_map(|part| {
            part.curve.parts().iter().map(|curve| self.reach_of(part.variable, curve, part.is_weight))
        });
        let of_totals = of_totals.iter().map(|part| earlier[part.held.index()].times(&part.weight));
        let start = Reach::of(std::slice::from_ref(self.start(total)));
        of_variables.chain(of_issues).chain(of_totals).fold(start, Reach::plus)
    }

    fn reach_of(&self, variable: VariableId, curve: &Curve, is_weight: bool) -> Reach {
        let domain = self.domain(variable);
        let at = |xs: &[Rational]| Reach::of(&xs.iter().map(|x| curve.value(x)).collect::<Vec<_>>());
        if domain == Domain::Breakpoints {
            return at(&self.breakpoints(variable));
        }
        let max = self.greatest(variable);
        // Only steps and lines have points, and a line with one is straight.
        if domain == Domain::Continuous && curve.points().len() == 1 && !curve.is_steps() {
            return Reach::of_line(curve, max.as_ref());
        }
        // The extremes lie at the ends, at breakpoints or at a parabola's vertex, or at whole numbers beside these.
        let points = if is_weight { &[] } else { curve.points() };
        let mut xs: Vec<_> = points.iter().map(|point| point.x.clone()).chain(max.clone()).collect();
        xs.extend(curve.vertex());
        if domain == Domain::Whole {
            xs = xs.iter().flat_map(|x| [x.floor(), x.ceil()]).collect();
        }
        xs.retain(|x| x.is_positive() && max.as_ref().is_none_or(|max| x <= max));
        xs.push(Rational::ZERO);
        let mut reach = at(&xs);
        if max.is_none() {
            let trend = curve.trend();
            reach.least.take_if(|_| trend.is_lt());
            reach.most.take_if(|_| trend.is_gt());
        }
        // From one whole number to the next, the curve changes by its slope unless it passes a breakpoint.
        let changes: Vec<_> = match curve.kind() {
            Kind::Steps(_) => Vec::new(),
            Kind::Linear(_) if domain == Domain::Whole => xs.iter().map(|x| curve.slope_above(x)).collect(),
            Kind::Quadratic(a, b) if domain == Domain::Whole => vec![a + b, b + b],
            Kind::Linear(_) | Kind::Quadratic(..) | Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => {
                return Reach { spacing: None, ..reach };
            }
        };
        reach.spacing.iter_mut().for_each(|(_, step)| changes.iter().for_each(|change| *step = step.gcd(change)));
        reach
    }
}
