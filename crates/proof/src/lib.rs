//! Checks that an answer is right, without trusting the solver that gave it.
//!
//! A proof is text with one step a line: a search tree with weights, the eliminations of Algorithm 1, or a direction
//! of unlimited gain. `docs/internals/proof-format.md` in the repository specifies it. [`check`] streams it, in exact arithmetic and
//! without recursion, and relies on nothing but the [`model`].
//!
//! ```
//! use concessions_proof::model::{Answer, Setting};
//!
//! let mut valley = Setting::builder();
//! valley.agent("Ash").controls("dam").steps("dam", [(1, -4)]).steps("park", [(1, 3)]);
//! valley.agent("Birch").controls("park").steps("dam", [(1, 9)]).steps("park", [(1, -6)]);
//! let valley = valley.build()?;
//! let no_deal = Answer::from_json(&valley, r#"{"version": 1, "goal": "feasible", "status": "none"}"#)?;
//!
//! // Ash can never afford the dam, and without it Birch cannot afford the park.
//! concessions_proof::check(&valley, &no_deal, "concessions-proof 1\ne 0\ne 1\nend\n".as_bytes())?;
//! assert!(concessions_proof::check(&valley, &no_deal, "concessions-proof 1\ne 0\nend\n".as_bytes()).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(clippy::float_arithmetic)]

mod checker;
mod direction;
mod elimination;
mod error;
mod form;
mod lower;
mod path;
#[doc(hidden)]
pub mod ranks;
mod rebuild;
#[cfg(test)]
mod samples;
mod supremum;
mod text;
mod tree;

use std::io::BufRead;

pub use concessions_model as model;
use concessions_model::{Answer, Bound, Deal, Domain, Goal, Objective, Rational, Rejection, Setting, Verdict};

use checker::{Checker, NoSteps};
use direction::Direction;
use elimination::{Claim, Elimination};
pub use error::Error;
use form::{Form, Forms};
use lower::Lowering;
use text::{Declaration, Lines, Step, Weights};
use tree::{Measure, Target, Trees};

/// Checks that `proof` shows what `answer` claims about `setting`. Any duals are left to [`check_duals`].
pub fn check(setting: &Setting, answer: &Answer, mut proof: impl BufRead) -> Result<(), Error> {
    check_outcome(setting, answer)?;
    let needs_helpers = !setting.is_lowered() && setting.classify().rational().is_ok();
    let lowered = needs_helpers.then(|| Lowering::new(setting)).transpose()?;
    let lowered = lowered.map(|lowering| lowering.into_builder().build().expect("a valid setting stays valid"));
    let forms = Forms { given: setting, lowered: lowered.as_ref().unwrap_or(setting) };
    let mut read = check_part(forms, &mut proof, 0, |opening| checker(forms, answer, opening))?;
    if let (Goal::Leximin | Goal::WelfareThenLeximin, Verdict::Optimal(deal)) = (&answer.goal, &answer.verdict) {
        for stage in ranks::stages(setting, answer, deal) {
            let ranks::Stage { setting, objective, most } = stage?;
            read = check_part(Forms::of(&setting), &mut proof, read, |opening| {
                at_most(Forms::of(&setting), &objective, &most, opening)
            })?;
        }
    }
    text::check_rest_is_blank(proof, read)
}

/// Checks one proof up to its `end`. It has so many lines `before` it, and the result counts its own too.
fn check_part<'a>(
    forms: Forms,
    proof: impl BufRead,
    before: u64,
    checker: impl FnOnce(&Opening) -> Result<Box<dyn Checker + 'a>, Error>,
) -> Result<u64, Error> {
    let mut lines = Lines::open(forms.given, forms.lowered, proof, before)?;
    let declarations = lines.declarations()?;
    let mut next = lines.step()?;
    let mut checker = checker(&Opening { declarations: &declarations, first: next.as_ref(), line: lines.number() })?;
    while let Some(step) = next {
        checker.step(step).map_err(|cause| Error::Invalid { line: lines.number(), cause })?;
        next = lines.step()?;
    }
    checker.end().map_err(|cause| Error::Invalid { line: lines.number(), cause })?;
    Ok(lines.number())
}

/// Checks that the answer's own [`duals`](Answer::duals) show what it claims, as the proof `c 1 i:λi ...` would.
///
/// The error is [`Error::Unsupported`] where there are none, where no tree could show the claim, and for a setting
/// with issues, totals or whole variables. With quadratic curves, that is also the error for duals that fall short, as
/// those of a right answer may.
pub fn check_duals(setting: &Setting, answer: &Answer) -> Result<(), Error> {
    let has_bound = matches!(answer.verdict, Verdict::Optimal(_) | Verdict::WithinGap(..) | Verdict::None);
    let Some(duals) = answer.duals.as_ref().filter(|_| has_bound) else {
        return Err(Error::Unsupported("the answer has no duals, or no claim that they could show".to_owned()));
    };
    let has_wholes = setting.variables().any(|variable| setting.domain(variable) == Domain::Whole);
    if has_wholes || setting.issues().len() + setting.totals().len() > 0 || !setting.is_lowered() {
        return Err(Error::Unsupported(
            "duals alone do not cover issues, totals, whole variables or the terms of version 3".to_owned(),
        ));
    }
    check_outcome(setting, answer)?;
    if !matches!(answer.goal, Goal::Welfare | Goal::AtLeast(_) | Goal::Feasible) {
        return Err(Error::Unsupported(format!("duals alone do not cover the goal {}", answer.goal.name())));
    }
    if duals.len() != setting.agents().len() || duals.iter().any(Rational::is_negative) {
        return Err(Error::Duals("each agent needs one that is not negative".to_owned()));
    }
    let agents = setting.agents().zip(duals.iter().cloned()).filter(|(_, dual)| dual.is_positive()).collect();
    let step = Step::Weigh { weights: Weights { objective: Rational::ONE, agents }, closes: true };
    let mut checker = checker(Forms::of(setting), answer, &Opening { declarations: &[], first: Some(&step), line: 1 })?;
    let fault = if setting.classify().piecewise_linear().is_ok() { Error::Duals } else { Error::Unsupported };
    checker.step(step).and_then(|()| checker.end()).map_err(fault)
}

/// The answer may have been made for another setting, so its deal is worked out again.
fn check_outcome(setting: &Setting, answer: &Answer) -> Result<(), Error> {
    let deal = match &answer.verdict {
        Verdict::Unbounded(ray) => Some(&ray.from),
        verdict => verdict.deal(),
    };
    let Some(deal) = deal else { return Ok(()) };
    match Deal::new(setting, deal.outcome().clone()) {
        Ok(actual) if actual == *deal => Ok(()),
        Ok(_) => Err(Error::Answer("its utilities are not those of its outcome".to_owned())),
        Err(rejection) => Err(Error::Answer(rejection.to_string())),
    }
}

/// How a proof begins.
struct Opening<'a> {
    declarations: &'a [(u64, Declaration)],
    first: Option<&'a Step>,
    /// The line after the declarations.
    line: u64,
}

fn tree<'a>(
    forms: Forms<'a>,
    measure: Measure,
    target: Target,
    opening: &Opening,
) -> Result<Box<dyn Checker + 'a>, Error> {
    Ok(Box::new(Trees::new(Form::new(forms, opening.declarations, opening.line)?, measure, target)))
}

/// The checker for the claim that no deal's `objective` is above `most`.
fn at_most<'a>(
    forms: Forms<'a>,
    objective: &Objective,
    most: &Rational,
    opening: &Opening,
) -> Result<Box<dyn Checker + 'a>, Error> {
    tree(forms, Measure::Objective(objective), Target { value: most.clone(), strict: true }, opening)
}

/// The checker for the answer's claim, or for its first. Only `none` has two kinds of proof, told apart by the first step.
fn checker<'a>(forms: Forms<'a>, answer: &'a Answer, opening: &Opening) -> Result<Box<dyn Checker + 'a>, Error> {
    let (setting, objective) = (forms.given, &answer.objective);
    if let Verdict::Found(deal) = &answer.verdict {
        return match &answer.goal {
            Goal::Feasible if deal.outcome().is_trivial(setting) => Err(Error::Answer(Rejection::Trivial.to_string())),
            Goal::Feasible => Ok(Box::new(NoSteps)),
            Goal::AtLeast(target) if objective.value(deal) >= *target => Ok(Box::new(NoSteps)),
            _ => Err(Error::Answer("its outcome does not meet its goal".to_owned())),
        };
    }
    let straight = || setting.classify().piecewise_linear().map_err(|witness| Error::Unsupported(witness.to_string()));
    setting.classify().rational().map_err(|witness| Error::Unsupported(witness.to_string()))?;
    let unreached =
        |measure, value: &Rational| tree(forms, measure, Target { value: value.clone(), strict: false }, opening);
    let eliminations = |claim| straight().and_then(|()| Elimination::new(setting, claim)).map(Box::new);
    let eliminates = matches!(opening.first, None | Some(Step::Eliminate(_) | Step::Slide(_)));
    Ok(match (&answer.goal, &answer.verdict) {
        (Goal::Welfare | Goal::WelfareThenLeximin, Verdict::Optimal(deal)) => {
            at_most(forms, objective, &objective.value(deal), opening)?
        }
        (Goal::Leximin, Verdict::Optimal(_)) => Box::new(NoSteps),
        (Goal::Welfare | Goal::AtLeast(_), Verdict::WithinGap(_, Bound::Value(bound))) => {
            at_most(forms, objective, bound, opening)?
        }
        (Goal::AtLeast(target), Verdict::None) => unreached(Measure::Objective(objective), target)?,
        (Goal::Welfare | Goal::Leximin | Goal::WelfareThenLeximin, Verdict::None) => {
            unreached(Measure::Nothing, &Rational::ZERO)?
        }
        (Goal::Feasible, Verdict::None) => match forms.lowered.baseline() {
            None => unreached(Measure::Nothing, &Rational::ZERO)?,
            Some(_) if eliminates => eliminations(Claim::NoDeal)?,
            Some(baseline) => {
                let form = Form::new(forms, opening.declarations, opening.line)?;
                form.check_no_parabola()?;
                let target = Target { value: Rational::ZERO, strict: true };
                Box::new(Trees::new(form, Measure::Nontriviality(&baseline), target))
            }
        },
        (Goal::Maximal, Verdict::Maximal(deal)) => eliminations(Claim::Maximal(deal.outcome()))?,
        (Goal::Maximal, Verdict::None) => eliminations(Claim::Infeasible)?,
        (Goal::Welfare, Verdict::Unbounded(ray)) => Box::new(Direction::new(setting, ray, Some(objective))),
        (Goal::Maximal, Verdict::Unbounded(ray)) => {
            straight()?;
            elimination::check_class(setting)?;
            Box::new(Direction::new(setting, ray, None))
        }
        (goal, verdict) => {
            let (status, goal) = (verdict.status(), goal.name());
            return Err(Error::Unsupported(format!("there are none for the status {status} with the goal {goal}")));
        }
    })
}
