//! The goals `maximal` and `feasible`: picks the technique for the curves, and words the verdict.

use std::time::Instant;

use concessions_model::{Answer, Deal, Goal, Method, Options, Outcome, Ray, Setting, Verdict};

use crate::conclusion::{Conclusion, checked_deal, conclude};
use crate::linear::{self, Precision};
use crate::run::Run;
use crate::sets::Sets;
use crate::{Elimination, Error, applies, quadratic, steps};

/// Answers [`Goal::Maximal`] or [`Goal::Feasible`] for a setting to which Algorithm 1 [`applies`].
///
/// | Verdict | When |
/// |---|---|
/// | `Maximal` | The outcome is exactly the (quasi-)maximal one. It may be trivial. |
/// | `Unattained` | A cost jumps at the limit while a gain still slopes. The deal is within the gap of the limit. |
/// | `Unbounded` | Variables with no `max` can grow for ever, and somebody's utility depends on it. |
/// | `WithinGap` | With quadratic curves: each variable of the deal is within the relative gap of its bound. |
/// | `Found`, `None` | For `Feasible`: a nontrivial deal, or it is proven that there is none. |
/// | `Stopped` | The stop condition came, or with quadratic curves the bounds would not meet. |
///
/// Each bound is a [`Bound::Outcome`](concessions_model::Bound::Outcome) that no feasible outcome exceeds in
/// any variable. The objective and the number of threads play no part.
pub fn solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error> {
    answer(setting, goal, &mut Sets::whole(setting), options)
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
    let mut sets = Sets::recorded(setting);
    Ok((answer(setting, goal, &mut sets, options)?, sets.record.unwrap_or_default()))
}

pub(crate) fn answer(setting: &Setting, goal: &Goal, sets: &mut Sets, options: &Options) -> Result<Answer, Error> {
    let started = Instant::now();
    let any_deal = match goal {
        Goal::Maximal => false,
        Goal::Feasible => true,
        _ => return Err(Error::Goal(goal.clone())),
    };
    applies(setting)?;
    let mut run = Run::new(options);
    let verdict = if setting.classify().piecewise_linear().is_ok() {
        match exactly(setting, sets, &mut run) {
            Err(Error::Stopped) => Verdict::Stopped(Some(Deal::zero(setting)), sets.bound()),
            verdict => verdict?,
        }
    } else {
        quadratic::bracket(setting, any_deal, sets, &mut run)?
    };
    let verdict = if any_deal { as_decision(setting, verdict) } else { verdict };
    let mut answer = Answer::new(goal.clone(), options.objective.clone(), Method::Fixpoint, verdict);
    answer.stats.counts = vec![("steps", run.steps), ("systems", run.systems)];
    answer.stats.elapsed = started.elapsed();
    Ok(answer)
}

fn exactly(setting: &Setting, sets: &mut Sets, run: &mut Run) -> Result<Verdict, Error> {
    if setting.classify().steps().is_ok() {
        steps::settle(setting, sets, run)?;
    } else {
        linear::settle(setting, sets, Precision::Exact, run)?;
    }
    Ok(match conclude(setting, sets, run)? {
        Conclusion::Attained(values) => Verdict::Maximal(Deal::new(setting, Outcome::new(setting, values)?)?),
        Conclusion::Near(values) => Verdict::Unattained(checked_deal(setting, values)?, sets.bound()),
        Conclusion::Unbounded(values, rates) => Verdict::Unbounded(Ray::new(checked_deal(setting, values)?, rates)),
    })
}

/// Curves are monotone, so every outcome below a trivial one is trivial. A deal exists just if one near the
/// top is nontrivial.
fn as_decision(setting: &Setting, maximal: Verdict) -> Verdict {
    match maximal {
        Verdict::Maximal(deal) if deal.outcome().is_trivial(setting) => Verdict::None,
        Verdict::Maximal(deal) | Verdict::Unattained(deal, _) => Verdict::Found(deal),
        Verdict::Unbounded(ray) => Verdict::Found(ray.from),
        Verdict::WithinGap(deal, bound) | Verdict::Stopped(Some(deal), bound) => {
            if deal.outcome().is_trivial(setting) {
                Verdict::Stopped(None, bound)
            } else {
                Verdict::Found(deal)
            }
        }
        other => other,
    }
}
