//! The best deal in a concave setting, by linear programming (Conitzer and Sandholm's Theorem 7).
//!
//! HiGHS proposes the solution in floating point, and exact arithmetic checks and if need be corrects it.
//! Piecewise linear settings are solved exactly, and those with concave curves that bend to a proven gap.
//!
//! ```
//! use concessions_lp::model::{Goal, Options, Rational, Setting};
//!
//! let mut river = Setting::builder();
//! river.agent("Upton").controls_up_to("filters", 3).linear("filters", [(1, -30)]).linear("road", [(1, 40)]);
//! river.agent("Lowford").controls_up_to("road", 1).linear("filters", [(1, 90)]).linear("road", [(1, -10)]);
//! let river = river.build()?;
//!
//! let answer = concessions_lp::solve(&river, &Goal::Welfare, &Options::default())?;
//! assert_eq!(answer.value(), Some(110.into()));
//! // Upton only breaks even. Each unit that it could be made to bear would add 2 to the welfare.
//! assert_eq!(answer.duals, Some(vec![Rational::from(2), Rational::ZERO]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod best;
mod concave;
mod cone;
mod error;
mod finding;
mod form;
mod gap;
mod interior;
mod lines;
mod prices;
pub mod program;
mod rounding;
#[doc(hidden)]
pub mod smooth;

use std::time::Instant;

use concessions_model::flat::{Flat, Links};
use concessions_model::lower::Lowered;
use concessions_model::{Answer, Bound, Goal, Method, Options, Rational, Reason, Setting, Verdict};

use crate::finding::Outcome;

pub use concessions_model as model;

pub use error::Error;
#[doc(hidden)]
pub use finding::Weights;
#[doc(hidden)]
pub use {
    concave::{Face, Within},
    gap::{gap_for_curves, is_within, near_enough, trace_of_stakes},
    rounding::decimal,
};

/// One over the gap at which a deal is good enough to be given for [`Goal::Feasible`].
#[doc(hidden)]
pub const WORTH_HAVING: i64 = 100;

/// Answers [`Goal::Welfare`], [`Goal::AtLeast`] or [`Goal::Feasible`] for a concave setting. Only large dense systems take
/// more than one thread.
///
/// # Certificates
/// On a piecewise linear setting, each claim comes with all that a proof of it needs. [`Answer::duals`] holds a
/// weight `w[i] ≥ 0` for each agent. Let `S` be the sum over the variables of the highest value that the
/// objective plus `Σ w[i]·utility[i]` takes on each. No deal's objective exceeds `S`, so the proof is one step
/// with weight 1 on the objective and `w` on the agents.
///
/// | Verdict | Certificate |
/// |---|---|
/// | `Optimal`, `WithinGap` | `S` is at most [`Answer::bound`]. |
/// | `None`, to `AtLeast` | `S` is below the target. |
/// | `None`, to `Feasible` | `S` is 0, for the objective that is 1 at each nontrivial breakpoint or `max`, and rises at a rate of 1 on a nontrivial tail. |
/// | `Unbounded` | No duals. The ray starts at or after the last breakpoint of each variable that grows, so along it every utility changes at a constant rate: none falls, and the objective rises. |
///
/// With reserves, each utility counts less its agent's reserve, and an agent with no veto has the weight 0. With
/// totals the proof also weighs their limits, so the duals alone do not make it. Where no outcome is feasible at all,
/// the verdict is `None` and there are no duals.
///
/// # Curves that bend
/// The default gap is 1e-9. Near a best value of 0, a bound within 1e-12 of the sizes of the objective's terms is near enough
/// too. A target that lies within 2^-100 of the optimum, relatively, may get `WithinGap` rather than a yes or a no, and with
/// powers or logarithms one within 2^-43. The duals prove the bound once the variables that have one value in every deal are
/// left out. A ray may also raise the objective along a root or a logarithm.
pub fn solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error> {
    solve_with_weights(setting, goal, options).map(|(answer, _)| answer)
}

/// As [`solve`], with the weights of its proof. The flat form is that of the lowered setting, with [`Links::Needed`].
#[doc(hidden)]
pub fn solve_with_weights(
    setting: &Setting,
    goal: &Goal,
    options: &Options,
) -> Result<(Answer, Option<Weights>), Error> {
    let start = Instant::now();
    let target = match goal {
        Goal::Welfare | Goal::Feasible => None,
        Goal::AtLeast(target) => Some(target),
        other => return Err(Error::Goal(other.name())),
    };
    let (lowered, flat) = flat_form(setting)?;
    let own = &lowered.options(options);
    let outcome = match goal {
        Goal::Feasible => any_deal(&flat, own)?,
        _ => best::search(&flat, target, own)?,
    };
    let (answer, weights) = answer(&flat, goal, own, outcome, start);
    let answer = lowered.answer(answer, options);
    // A stock that is tied on one side only can change while nothing real does.
    if *goal == Goal::Feasible && answer.deal().is_some_and(|deal| deal.outcome().is_trivial(setting)) {
        return Err(Error::Undecided);
    }
    Ok((answer, weights))
}

/// The answer to [`Goal::Welfare`] among the deals `within` some limits, and what all the best of those share.
#[doc(hidden)]
pub fn solve_within(setting: &Setting, options: &Options, within: &Within) -> Result<(Answer, Face), Error> {
    let start = Instant::now();
    let (lowered, flat) = flat_form(setting)?;
    let (own, mut face) = (&lowered.options(options), Face::default());
    let outcome = concave::search(&flat, None, own, within, Some(&mut face))?;
    let (answer, _) = answer(&flat, &Goal::Welfare, own, outcome, start);
    Ok((lowered.answer(answer, options), face))
}

fn flat_form(setting: &Setting) -> Result<(Lowered<'_>, Flat<'_>), Error> {
    setting.classify().concave().map_err(Error::NotConcave)?;
    let lowered = setting.lowered(Links::Needed).map_err(|_| Error::Internal("a concave setting has a vote"))?;
    let flat =
        Flat::new(lowered.setting, Links::Needed).map_err(|_| Error::Internal("a concave total has no flat form"))?;
    Ok((lowered, flat))
}

fn answer(flat: &Flat, goal: &Goal, options: &Options, outcome: Outcome, start: Instant) -> (Answer, Option<Weights>) {
    let Outcome { finding: (verdict, weights), reason, pinned, steps, rounds } = outcome;
    let mut answer = Answer::new(goal.clone(), options.objective.clone(), Method::Lp, verdict);
    if let Some(Weights { has_objective: true, rows }) = &weights {
        answer.duals = Some(rows[..flat.setting().agents().len()].to_vec());
        if *goal == Goal::Welfare {
            answer.prices = Some(prices::prices(flat, &options.objective, rows, &pinned)).filter(|all| !all.is_empty());
        }
    }
    if let Some(reason) = reason.filter(|_| flat.is_curved()) {
        let is_exactness_asked = *goal == Goal::Welfare && options.gap.as_ref().is_some_and(|gap| !gap.is_positive());
        answer.explain_early_stop(&options.stop, if is_exactness_asked { Reason::NoExactOptimum } else { reason });
    }
    answer.stats.counts.push(("rounds", rounds));
    answer.stats.counts.extend((steps > 0).then_some(("steps", steps)));
    answer.stats.elapsed = start.elapsed();
    (answer, weights)
}

/// A deal that is nearly the best, if that is not trivial. Where doing nothing is the baseline, a plain look at the
/// slopes first decides whether there is any.
fn any_deal(flat: &Flat, options: &Options) -> Result<Outcome, Error> {
    let class = flat.setting().classify();
    if class.plain().and(class.rational()).is_err() {
        return nearly_best(flat, options);
    }
    let first = cone::any_deal(flat, &options.stop)?;
    Ok(match matches!(first.0, Verdict::Found(_)).then(|| nearly_best(flat, options)) {
        Some(Ok(better @ Outcome { finding: (Verdict::Found(_), _), .. })) => {
            Outcome { rounds: better.rounds + 1, ..better }
        }
        _ => Outcome::of_lines((first, 1)),
    })
}

fn nearly_best(flat: &Flat, options: &Options) -> Result<Outcome, Error> {
    let setting = flat.setting();
    let options = Options::default().with_stop(options.stop.clone()).with_gap(Rational::new(1, WORTH_HAVING));
    let mut outcome = best::search(flat, None, &options)?;
    if let Verdict::Unbounded(ray) = &outcome.finding.0 {
        let baseline = setting.baseline().map(|outcome| outcome.utilities(setting).into_iter().sum::<Rational>());
        let beyond = baseline.max(Some(ray.from.welfare().clone())).unwrap_or_default() + Rational::ONE;
        outcome = best::search(flat, Some(&beyond), &options)?;
    }
    let verdict = &outcome.finding.0;
    outcome.finding = match (verdict.deal().filter(|deal| !deal.outcome().is_trivial(setting)), verdict) {
        (Some(deal), _) => (Verdict::Found(deal.clone()), None),
        (None, Verdict::None) => outcome.finding,
        (None, Verdict::Stopped(..)) if options.stop.is_due() => (Verdict::Stopped(None, Bound::Unknown), None),
        (None, _) => return Err(Error::Undecided),
    };
    Ok(outcome)
}
