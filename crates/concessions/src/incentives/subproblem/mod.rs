//! The most that some agents can have from some variables and issues, while the rest stay as they are and nobody can
//! refuse. It is written as a smaller setting, for the solvers.

mod backdrop;
mod counted;
mod write;

use concessions_game::Replies;
use concessions_math::Kind;
use concessions_model::walk::Utility;
use concessions_model::{
    Answer, Curve, Deal, IssueId, Limit, OptionId, Options, Outcome, Rational, Setting, Stop, TotalId, VariableId,
    Verdict,
};

use crate::{Error, Goal, solve};

pub(super) use backdrop::Backdrop;
pub(super) use counted::Counted;

/// Some of what a setting has, each in order.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    pub(super) variables: Vec<VariableId>,
    pub(super) issues: Vec<IssueId>,
    pub(super) totals: Vec<TotalId>,
}

impl Scope {
    /// The `counted` utility from all that is in scope, `at` an outcome.
    pub(super) fn worth(&self, setting: &Setting, counted: Counted, at: &Backdrop) -> Rational {
        let outcome = at.outcome;
        let on_variables = self.variables.iter().flat_map(|&variable| counted.on_variable(setting, variable));
        let on_variables = on_variables.map(|term| term.curve.value(&outcome[term.variable]));
        let on_issues = self.issues.iter().flat_map(|&issue| counted.on_issue(setting, issue));
        let on_issues = on_issues.map(|term| term.scores.value(outcome.choice(term.issue)));
        let on_totals = self.totals.iter().flat_map(|&total| counted.on_total(setting, total));
        let on_totals = on_totals.map(|term| term.curve.value(&at.totals[term.total.index()]));
        on_variables.chain(on_issues.cloned()).chain(on_totals).sum()
    }
}

/// The greatest [worth](Scope::worth) of `scope`, over its variables and issues.
pub(super) struct Subproblem<'a> {
    /// It is [direct](Setting::direct).
    pub(super) setting: &'a Setting,
    pub(super) scope: &'a Scope,
    pub(super) counted: Counted,
    /// Where the variables and issues that are out of scope stay.
    pub(super) rest: &'a Backdrop<'a>,
    /// The totals in scope whose limits hold, in order.
    pub(super) limited: &'a [TotalId],
}

/// The best point that was found, in the order of the scope.
pub(super) struct Point {
    pub(super) values: Vec<Rational>,
    pub(super) choices: Vec<OptionId>,
    pub(super) worth: Rational,
}

/// What is proven about a subproblem.
pub(super) enum Optimum {
    /// No point is worth more than this bound. It is the point's own worth unless a gap was left.
    Reached(Point, Rational),
    /// This worth is approached at a step, but never reached.
    Approached(Rational),
    /// The worth grows without limit with these variables.
    Unbounded(Vec<VariableId>),
    Infeasible,
    Stopped(Option<Point>),
}

impl Subproblem<'_> {
    /// Solves it, from `start` if that keeps the limits.
    pub(super) fn solve(&self, start: Option<&Outcome>, options: &Options) -> Result<Optimum, Error> {
        if options.stop.is_due() {
            return Ok(Optimum::Stopped(None));
        }
        if self.has_only_costs() {
            let values = vec![Rational::ZERO; self.scope.variables.len()];
            return Ok(Optimum::Reached(Point { values, choices: Vec::new(), worth: Rational::ZERO }, Rational::ZERO));
        }
        let small = self.written();
        if let Some(deal) = self.by_best_reply(&small, options) {
            return Ok(Optimum::Reached(self.point(&small, &deal), deal.welfare().clone()));
        }
        let mut options = options.clone();
        options.start = start.and_then(|start| self.within(&small, start));
        Ok(self.optimum(&small, &solve(&small, &Goal::Welfare, &options)?, &options.stop))
    }

    /// Whether 0 is plainly best. On a power, a solver would take long to close a relative gap around a worth of 0.
    fn has_only_costs(&self) -> bool {
        let Self { setting, scope, counted, .. } = *self;
        let mut terms = scope.variables.iter().flat_map(|&variable| counted.on_variable(setting, variable));
        scope.totals.is_empty() && scope.issues.is_empty() && terms.all(|term| never_rises(&term.curve))
    }

    /// With no limits or issues, the optimum is the best reply of a single player. That is exact on concave parabolas,
    /// where a solver leaves a gap, and it is one sweep for each variable where all curves on totals are straight.
    fn by_best_reply(&self, small: &Setting, options: &Options) -> Option<Deal> {
        let has_limits = self.limited.iter().any(|&total| has_limit(self.setting, total));
        let is_straight = |curve: &Curve| !curve.is_steps() && curve.bend() == 0 && curve.points().len() < 2;
        let class = small.classify();
        let Utility { on_variables: _, on_issues: _, on_totals, interactions: _ } = small.all_utilities();
        let suits = on_totals.iter().all(|term| is_straight(&term.curve))
            || (class.piecewise_linear().is_err() && class.concave().is_ok());
        if has_limits || !self.scope.issues.is_empty() || !suits {
            return None;
        }
        let values = Replies::new(small.rules(), options.stop.clone()).best().ok()?;
        Deal::new(small, Outcome::new(small, values).ok()?).ok()
    }

    fn optimum(&self, small: &Setting, answer: &Answer, stop: &Stop) -> Optimum {
        match (&answer.verdict, answer.bound()) {
            (Verdict::Optimal(deal), _) => Optimum::Reached(self.point(small, deal), deal.welfare().clone()),
            (Verdict::WithinGap(deal, _), Some(bound)) => Optimum::Reached(self.point(small, deal), bound),
            // A solver that stops by itself has narrowed the gap as far as it can.
            (Verdict::Stopped(Some(deal), _), Some(bound)) if !stop.is_due() => {
                Optimum::Reached(self.point(small, deal), bound)
            }
            (Verdict::Unattained(..), Some(bound)) => Optimum::Approached(bound),
            (Verdict::Unbounded(ray), _) => {
                let names = ray.direction.iter().map(|&(variable, _)| small.variable_name(variable));
                Optimum::Unbounded(names.filter_map(|name| self.setting.variable(name).ok()).collect())
            }
            (Verdict::None, _) => Optimum::Infeasible,
            _ => Optimum::Stopped(answer.deal().map(|deal| self.point(small, deal))),
        }
    }

    fn point(&self, small: &Setting, deal: &Deal) -> Point {
        let value = |&variable: &VariableId| {
            let same = small.variable(self.setting.variable_name(variable)).expect("variables keep their names");
            deal.outcome()[same].clone()
        };
        let values = self.scope.variables.iter().map(value).collect();
        Point { values, choices: deal.outcome().choices().to_vec(), worth: deal.welfare().clone() }
    }

    /// `outcome` as one of `small`.
    fn within(&self, small: &Setting, outcome: &Outcome) -> Option<Outcome> {
        let value = |variable| Some(outcome[self.setting.variable(small.variable_name(variable)).ok()?].clone());
        let choices = self.scope.issues.iter().map(|&issue| outcome.choice(issue)).collect();
        Outcome::with_choices(small, small.variables().map(value).collect::<Option<_>>()?, choices).ok()
    }
}

pub(super) fn has_limit(setting: &Setting, total: TotalId) -> bool {
    Limit::BOTH.into_iter().any(|limit| setting.limit(total, limit).is_some())
}

fn never_rises(curve: &Curve) -> bool {
    match curve.kind() {
        Kind::Steps(points) | Kind::Linear(points) => {
            let utilities = points.iter().map(|point| &point.utility);
            std::iter::once(&Rational::ZERO).chain(utilities).is_sorted_by(|earlier, later| earlier >= later)
        }
        Kind::Quadratic(slope, bend) => !slope.is_positive() && !bend.is_positive(),
        Kind::Power(factor, _) | Kind::Log(factor, _) => factor.is_negative(),
        Kind::Sum(parts) => parts.iter().all(never_rises),
    }
}
