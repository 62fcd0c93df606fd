//! The goals `maximal` and `feasible`: picks the technique for the curves, and words the verdict.

use std::time::Instant;

use concessions_model::{Answer, Deal, Goal, Method, Options, Outcome, Rational, Ray, Reason, Setting, Verdict};

use crate::conclusion::{Conclusion, conclude, least_outcome};
use crate::error::form;
use crate::linear::{self, Precision};
use crate::reserves::is_hopeless;
use crate::run::Run;
use crate::sets::Sets;
use crate::top::Top;
use crate::{Elimination, Error, applies, quadratic, steps, totals};

/// Answers [`Goal::Maximal`] or [`Goal::Feasible`] for a setting to which Algorithm 1 [`applies`].
///
/// | Verdict | When |
/// |---|---|
/// | `Maximal` | The outcome is exactly the (quasi-)maximal one. It may be trivial. |
/// | `Unattained` | A cost jumps at the limit while a gain still slopes. The deal is within the gap of the limit. |
/// | `Unbounded` | Variables with no `max` can grow for ever, and somebody's utility depends on it. |
/// | `WithinGap` | With quadratic curves: each variable of the deal is within the relative gap of its bound. |
/// | `Found`, `None` | For `Feasible`: a nontrivial deal, or it is proven that there is none. |
/// | `None` | For `Maximal`: reserves or limits leave no outcome feasible. |
/// | `Stopped` | The stop condition came, or with quadratic curves the bounds would not meet. |
///
/// Each bound is a [`Bound::Outcome`](concessions_model::Bound::Outcome) that no feasible outcome exceeds in
/// any variable. The objective and the number of threads play no part.
///
/// In version 2, `Feasible` can fail with [`Error::Undecided`], and either goal with [`Error::WholeNeedsMax`].
pub fn solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error> {
    Ok(answer(setting, goal, Sets::whole, options)?.0)
}

/// As [`solve`], with the eliminations that lead from the variables' whole ranges to the final sets. They prove
/// `Maximal` and `None`. It refuses quadratic curves.
pub fn solve_with_eliminations(
    setting: &Setting,
    goal: &Goal,
    options: &Options,
) -> Result<(Answer, Vec<Elimination>), Error> {
    applies(setting)?;
    setting.classify().piecewise_linear().map_err(|witness| Error::NoProof(Box::new(witness)))?;
    answer(setting, goal, Sets::recorded, options)
}

/// The answer, and its eliminations if the sets that `start` gives keep a record.
pub(crate) fn answer(
    setting: &Setting,
    goal: &Goal,
    start: fn(&Setting) -> Sets,
    options: &Options,
) -> Result<(Answer, Vec<Elimination>), Error> {
    let started = Instant::now();
    let any_deal = match goal {
        Goal::Maximal => false,
        Goal::Feasible => true,
        _ => return Err(Error::Goal(goal.clone())),
    };
    applies(setting)?;
    let additive = totals::as_variables(form(setting));
    let (mut sets, mut run) = (start(&additive), Run::new(options));
    let top = if additive.classify().piecewise_linear().is_ok() {
        match exactly(&additive, setting.agents().len(), &mut sets, &mut run) {
            Err(Error::Stopped) => Top::Stopped(vec![Rational::ZERO; sets.intervals.len()]),
            top => top?,
        }
    } else {
        let is_nontrivial = |deal: Deal| !deal.outcome().is_trivial(setting);
        let enough = |values: &[Rational]| any_deal && deal(setting, values.to_vec()).is_ok_and(is_nontrivial);
        quadratic::bracket(&additive, setting.agents().len(), &enough, &mut sets, &mut run)?
    };
    let verdict = verdict(setting, top, &sets)?;
    let verdict = if any_deal { as_decision(setting, verdict)? } else { verdict };
    let mut answer = Answer::new(goal.clone(), options.objective.clone(), Method::Fixpoint, verdict);
    answer.explain_early_stop(&options.stop, Reason::RoundsStall);
    answer.stats.counts = vec![("steps", run.steps), ("systems", run.systems)];
    answer.stats.elapsed = started.elapsed();
    Ok((answer, sets.record.unwrap_or_default()))
}

fn exactly(setting: &Setting, parties: usize, sets: &mut Sets, run: &mut Run) -> Result<Top, Error> {
    if setting.classify().steps().is_ok() {
        steps::settle(setting, sets, run)?;
    } else {
        linear::settle(setting, sets, Precision::Exact, run)?;
    }
    if is_hopeless(setting, sets) {
        return Ok(Top::Empty);
    }
    let least = |values| least_outcome(setting, values).map(|outcome| outcome.values().to_vec());
    Ok(match conclude(setting, parties, sets, run)? {
        Conclusion::Attained(values) => Top::Attained(values),
        Conclusion::Near(values) => Top::Near(least(values)?),
        Conclusion::Unbounded(values, rates) => Top::Unbounded(least(values)?, rates),
    })
}

/// Checks the variables' share of `values` exactly.
fn deal(setting: &Setting, mut values: Vec<Rational>) -> Result<Deal, Error> {
    values.truncate(setting.variables().len());
    Ok(Deal::new(setting, Outcome::new(setting, values)?)?)
}

fn verdict(setting: &Setting, top: Top, sets: &Sets) -> Result<Verdict, Error> {
    let count = setting.variables().len();
    Ok(match top {
        Top::Empty => Verdict::None,
        Top::Attained(values) => Verdict::Maximal(deal(setting, values)?),
        Top::Near(values) => Verdict::Unattained(deal(setting, values)?, sets.bound(count)),
        Top::WithinGap(values) => Verdict::WithinGap(deal(setting, values)?, sets.bound(count)),
        Top::Stopped(values) => {
            Verdict::Stopped(deal(setting, values).ok().or_else(|| Deal::baseline(setting)), sets.bound(count))
        }
        Top::Unbounded(values, mut rates) => {
            rates.retain(|(variable, _)| variable.index() < count);
            let greatest = rates.iter().map(|(_, rate)| rate).max().cloned().unwrap_or(Rational::ONE);
            rates.iter_mut().for_each(|(_, rate)| *rate /= &greatest);
            Verdict::Unbounded(Ray::new(deal(setting, values)?, rates))
        }
    })
}

/// Curves are monotone, so every outcome between two trivial ones is trivial. If all zeros and the maximal outcome
/// both are, there is no deal. Below a baseline that concedes something, there may be one.
fn as_decision(setting: &Setting, maximal: Verdict) -> Result<Verdict, Error> {
    let is_nontrivial = |deal: &Deal| !deal.outcome().is_trivial(setting);
    let undecided = match maximal {
        Verdict::Maximal(deal)
        | Verdict::Unattained(deal, _)
        | Verdict::Unbounded(Ray { from: deal, .. })
        | Verdict::WithinGap(deal, _)
        | Verdict::Stopped(Some(deal), _)
            if is_nontrivial(&deal) =>
        {
            return Ok(Verdict::Found(deal));
        }
        Verdict::None => return Ok(Verdict::None),
        // An interaction can hold between two outcomes and at neither. In the form, no curve can.
        Verdict::Maximal(top)
            if [top.outcome(), &Outcome::zero(setting)].iter().all(|end| end.is_trivial(form(setting))) =>
        {
            return Ok(Verdict::None);
        }
        Verdict::WithinGap(_, bound) | Verdict::Stopped(_, bound) => Ok(Verdict::Stopped(None, bound)),
        _ => Err(Error::Undecided),
    };
    let zero = Deal::new(setting, Outcome::zero(setting)).ok();
    zero.filter(is_nontrivial).map_or(undecided, |zero| Ok(Verdict::Found(zero)))
}
