//! The audit of the goals that ask how high one measure can go.

use concessions::lp;
use concessions::model::flat::{Flat, Links};
use concessions::model::{Answer, Bound, Deal, Domain, Goal, Outcome, Rational, Ray, VariableId, Verdict};

use super::fault::{Checked, require};
use crate::elimination::Supremum;
use crate::question::Question;

impl Question<'_> {
    pub(super) fn audit_measure(&self, answer: &Answer) -> Checked {
        match (&answer.verdict, self.goal, self.target()) {
            (Verdict::Optimal(deal), Goal::Welfare, _) | (Verdict::Maximal(deal), Goal::Maximal, _) => {
                self.check_at_most(Supremum::reached(self.measure(deal)))
            }
            (Verdict::Found(deal), _, Some(target)) => {
                require(self.measure(deal) >= target, "the deal that was found does not meet the goal")
            }
            (Verdict::None, _, Some(value)) => self.check_at_most(Supremum::Finite { value, reached: false }),
            (Verdict::None, _, None) => self.check_at_most(Supremum::Empty),
            (Verdict::WithinGap(deal, bound), _, target) if self.is_curved || target.is_none() => {
                self.check_gap(deal, bound, &self.gap())?;
                self.check_bound(Some(deal), bound)
            }
            (Verdict::Unattained(deal, Bound::Value(value)), Goal::Welfare, _) => self.check_unattained(deal, value),
            (Verdict::Unattained(deal, bound), Goal::Maximal, _) => {
                let is_approached = matches!(self.truth.at_least, Supremum::Finite { reached: false, .. });
                require(is_approached || !self.truth.is_exact(), format!("the truth is {:?}", self.truth.at_least))?;
                self.check_bound(Some(deal), bound)
            }
            (Verdict::Unbounded(ray), _, None) => {
                let [far, further] = self.far_along(ray)?;
                require(self.measure(&further) > self.measure(&far), "nothing grows along the ray")?;
                self.check_at_least(Supremum::Infinite)
            }
            (Verdict::Stopped(deal, bound), ..) => self.check_bound(deal.as_ref(), bound),
            _ => Err("the status does not fit the goal".into()),
        }
    }

    /// Whether what `claim` rules out allows what `witness` shows to exist.
    pub(super) fn allows(&self, claim: &Answer, witness: &Answer) -> bool {
        match (&witness.verdict, &claim.verdict, claim.bound()) {
            (Verdict::Found(_), Verdict::None, _) => false,
            _ if *self.goal == Goal::Feasible => true,
            (_, Verdict::None, _) if self.target().is_none() => witness.deal().is_none(),
            (Verdict::Unbounded(_), _, Some(_)) => false,
            (_, _, Some(bound)) => witness.value().is_none_or(|value| value <= bound),
            _ => true,
        }
    }

    pub(super) fn check_at_most(&self, claim: Supremum) -> Checked {
        let truth = &self.truth.at_least;
        require(*truth <= claim, format!("it claims at most {claim:?}, but the truth is at least {truth:?}"))
    }

    pub(super) fn check_at_least(&self, claim: Supremum) -> Checked {
        let truth = &self.truth.at_most;
        require(claim <= *truth, format!("it claims at least {claim:?}, but the truth is at most {truth:?}"))
    }

    pub(super) fn check_unattained(&self, deal: &Deal, bound: &Rational) -> Checked {
        require(self.measure(deal) < *bound, "the bound is attained")?;
        let claim = Supremum::Finite { value: bound.clone(), reached: false };
        self.check_at_least(claim.clone())?;
        self.check_at_most(claim)
    }

    /// The greatest value up to `x` that `variable` can take. Curves on totals need not be monotone beyond that.
    fn greatest_up_to(&self, variable: VariableId, x: &Rational) -> Rational {
        match self.setting.domain(variable) {
            Domain::Whole => x.floor(),
            Domain::Breakpoints => self.setting.breakpoints(variable).into_iter().rfind(|at| at <= x).unwrap(),
            _ => x.clone(),
        }
    }

    pub(super) fn check_bound(&self, deal: Option<&Deal>, bound: &Bound) -> Checked {
        let value = match bound {
            // For `feasible`, a bound on the objective says nothing about the measure.
            _ if *self.goal == Goal::Feasible => None,
            Bound::Value(value) => Some(value.clone()),
            Bound::Outcome(values) => {
                let tops = self.setting.variables().zip(values).map(|(v, x)| Some(self.greatest_up_to(v, x.as_ref()?)));
                tops.collect::<Option<Vec<_>>>().map(|tops| self.concessions_at(&tops))
            }
            _ => None,
        };
        let Some(value) = value else { return Ok(()) };
        require(deal.is_none_or(|deal| self.measure(deal) <= value), "its own deal is above the bound")?;
        self.check_at_most(Supremum::reached(value))
    }

    pub(super) fn check_gap(&self, deal: &Deal, bound: &Bound, gap: &Rational) -> Checked {
        let close = match bound {
            Bound::Value(bound) => {
                let distance = bound - self.measure(deal);
                distance <= gap * self.measure(deal).abs() || self.is_curved && distance <= self.trace(deal, gap)
            }
            Bound::Outcome(bounds) => {
                let near = |x: &Rational, bound: &Rational| bound - x <= gap * bound;
                let pairs = self.setting.variables().zip(deal.outcome().values()).zip(bounds);
                let equivalent = |v, x: &Rational, bound: &Rational| {
                    self.setting.terms_on(v).all(|term| term.curve.value(x) == term.curve.value_below(bound))
                };
                pairs.into_iter().all(|((v, x), b)| b.as_ref().is_none_or(|b| near(x, b) || equivalent(v, x, b)))
            }
            _ => false,
        };
        require(close, "the gap is wider than was asked for")
    }

    /// What the gap allows on curves even at a value of 0.
    fn trace(&self, deal: &Deal, gap: &Rational) -> Rational {
        let flat = Flat::new(self.setting, Links::Needed).unwrap();
        let weights: Vec<_> = self.setting.agents().map(|agent| self.options.objective.weight(agent).clone()).collect();
        lp::trace_of_stakes(&flat, &weights, deal, gap)
    }

    /// Two deals far along `ray`, which must be feasible near its start too.
    pub(super) fn far_along(&self, ray: &Ray) -> Result<[Deal; 2], String> {
        let at = |distance: Rational| {
            let mut values = ray.from.outcome().values().to_vec();
            ray.direction.iter().for_each(|(variable, rate)| values[variable.index()] += rate * &distance);
            Outcome::with_choices(self.setting, values, ray.from.outcome().choices().to_vec())
                .and_then(|outcome| Deal::new(self.setting, outcome))
                .map_err(|rejection| format!("along the ray, {rejection}"))
        };
        at(Rational::ZERO)?;
        at(Rational::ONE)?;
        Ok([at(Rational::power_of_two(200))?, at(Rational::power_of_two(201))?])
    }
}
