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

mod axis;
mod best;
mod cone;
pub mod program;
mod short;
#[doc(hidden)]
pub mod smooth;
mod welfare;

use std::time::Instant;

use concessions_model::flat::{Flat, Links};
use concessions_model::{
    Answer, Bound, Deal, Goal, Method, Options, Printable, Rational, Reason, Setting, Verdict, Witness,
};

pub use concessions_model as model;

#[doc(hidden)]
pub use short::{float_gap, gap_for_curves, is_within, near_enough};

/// Why the linear program gives no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A curve jumps or bends upwards.
    #[error("the linear program needs concave curves, but {0}")]
    NotConcave(Witness),
    /// The goal, named here, is not one that a linear program answers.
    #[error("the linear program answers the goals welfare and feasible, not {0}")]
    Goal(&'static str),
    /// The objective kept rising with the quadratic variable of this name, though along no straight line.
    /// That takes an agent of weight 0.
    #[error("no bound was found on how far \"{}\" should rise: give it a max", Printable(.0))]
    NeedsMax(String),
    /// A gap of 0 was asked for, and the bounds on a quadratic setting did not meet.
    #[error("with curves that bend the best deal may be irrational: ask for a gap above 0")]
    NeedsGap,
    /// To [`Goal::Feasible`] in a setting of version 2: the best deal is trivial, and others were not looked at.
    #[error(
        "the best deal changes nothing, and the linear program cannot tell whether another does: use the method exact"
    )]
    Undecided,
    /// A result failed its final exact check. This is a fault in the crate.
    #[error("internal error in the linear program: {0}")]
    Internal(&'static str),
}

/// One over the gap at which a deal is good enough to be given for [`Goal::Feasible`].
#[doc(hidden)]
pub const WORTH_HAVING: i64 = 100;

/// Weights under which no deal meets a target.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Weights {
    /// Whether the objective has the weight 1. If it has 0, there is no deal at all.
    pub has_objective: bool,
    /// One for each row of the flat form.
    pub rows: Vec<Rational>,
}

impl Weights {
    fn with_objective(rows: Vec<Rational>) -> Self {
        Self { has_objective: true, rows }
    }
}

/// A verdict, and the weights that prove it.
type Finding = (Verdict, Option<Weights>);

/// Answers [`Goal::Welfare`], [`Goal::AtLeast`] or [`Goal::Feasible`] for a concave setting, on one thread.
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
/// The default gap is 1e-9. A target that lies within 2^-100 of the optimum, relatively, may get `WithinGap`
/// rather than a yes or a no. The duals prove the bound once the variables that are 0 in every deal are left out.
/// With powers or logarithms, a question that floating point cannot settle ends `Stopped`, and is one for the search.
pub fn solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error> {
    solve_with_weights(setting, goal, options).map(|(answer, _)| answer)
}

/// As [`solve`], with the weights of its proof. The flat form is that with [`Links::Needed`].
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
    setting.classify().concave().map_err(Error::NotConcave)?;
    let flat = Flat::new(setting, Links::Needed).map_err(|_| Error::Internal("a concave total has no flat form"))?;
    let ((verdict, weights), rounds) = match goal {
        Goal::Feasible => any_deal(&flat, options)?,
        _ => best::search(&flat, target, options)?,
    };
    let mut answer = Answer::new(goal.clone(), options.objective.clone(), Method::Lp, verdict);
    let duals = weights.as_ref().filter(|weights| weights.has_objective);
    answer.duals = duals.map(|weights| weights.rows[..setting.agents().len()].to_vec());
    if flat.is_curved() {
        let is_exactness_asked = target.is_none() && options.gap.as_ref().is_some_and(|gap| !gap.is_positive());
        answer.explain_early_stop(
            &options.stop,
            if is_exactness_asked { Reason::NoExactOptimum } else { Reason::NoNarrowerGap },
        );
    }
    answer.stats.counts.push(("rounds", rounds));
    answer.stats.elapsed = start.elapsed();
    Ok((answer, weights))
}

/// A deal that is nearly the best, if that is not trivial. Where doing nothing is the baseline, a plain look at the
/// slopes first decides whether there is any.
fn any_deal(flat: &Flat, options: &Options) -> Result<(Finding, u64), Error> {
    let class = flat.setting().classify();
    if class.plain().and(class.rational()).is_err() {
        return nearly_best(flat, options);
    }
    let first = cone::any_deal(flat, &options.stop)?;
    Ok(match matches!(first.0, Verdict::Found(_)).then(|| nearly_best(flat, options)) {
        Some(Ok((better @ (Verdict::Found(_), _), rounds))) => (better, rounds + 1),
        _ => (first, 1),
    })
}

fn nearly_best(flat: &Flat, options: &Options) -> Result<(Finding, u64), Error> {
    let setting = flat.setting();
    let options = Options::default().with_stop(options.stop.clone()).with_gap(Rational::new(1, WORTH_HAVING));
    let (mut finding, mut rounds) = best::search(flat, None, &options)?;
    if let Verdict::Unbounded(ray) = &finding.0 {
        let baseline = setting.baseline().map(|outcome| outcome.utilities(setting).into_iter().sum::<Rational>());
        let beyond = baseline.max(Some(ray.from.welfare().clone())).unwrap_or_default() + Rational::ONE;
        (finding, rounds) = best::search(flat, Some(&beyond), &options)?;
    }
    let finding = match (finding.0.deal().filter(|deal| !deal.outcome().is_trivial(setting)), &finding.0) {
        (Some(deal), _) => (Verdict::Found(deal.clone()), None),
        (None, Verdict::None) => finding,
        (None, Verdict::Stopped(..)) if options.stop.is_due() => (Verdict::Stopped(None, Bound::Unknown), None),
        (None, _) => return Err(Error::Undecided),
    };
    Ok((finding, rounds))
}

fn checked_deal(flat: &Flat, values: Vec<Rational>) -> Result<Deal, Error> {
    flat.deal(values).map_err(|_| Error::Internal("an outcome failed its exact check"))
}
