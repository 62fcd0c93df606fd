//! The request for one answer, with its alternatives, its proof or Algorithm 1's rounds.

use std::io::Write;
use std::num::NonZeroUsize;

use concessions_model::{Answer, Goal, Method, Options, Rational, Setting, Submission, Verdict};

use super::channels::Channels;
use super::error::{Error, Rule};
use super::question::Question;
use super::start::Start;
use super::trace::{Trace, Tracer};
use crate::Plan;

/// Asks for the best deal, a fair one, any deal, or the maximal one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Solve {
    /// What makes a deal the best one.
    pub question: Question,
    /// Asks only whether some deal has this welfare or more.
    pub at_least: Option<Rational>,
    /// Also lists this many of the best deals that differ in somebody's utility.
    pub top: Option<NonZeroUsize>,
    /// The solver, in place of the one that suits the setting.
    pub method: Option<Method>,
    /// An earlier answer or an outcome to start from. Unlike [`Options::start`], it is refused unless it has a deal,
    /// or misses one by a rounding error.
    pub start: Option<Submission>,
    /// Whether a proof is wanted.
    pub proof: bool,
    /// Also follows up to this many rounds of Algorithm 1.
    pub trace: Option<usize>,
}

/// The response to [`Solve`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solved {
    /// The answer.
    pub answer: Answer,
    /// Why the answer has the method that it has, as a clause that can follow "because".
    pub why_this_method: &'static str,
    /// The proof, if one was wanted. The verdicts `Stopped` and `Unattained` have none.
    pub proof: Option<Vec<u8>>,
    /// Algorithm 1's rounds, if they were wanted.
    pub trace: Option<Trace>,
    /// What the user should know of how the request was taken.
    pub note: Option<&'static str>,
}

const START_IS_MOVED: &str =
    "the start misses a reserve or a limit by a rounding error, so a deal next to it is taken instead";

/// Whether an answer with this verdict comes with a proof, if one is asked for.
pub fn can_have_proof(answer: &Answer) -> bool {
    !matches!(answer.verdict, Verdict::Stopped(..) | Verdict::Unattained(..))
}

pub(super) fn is_stopped(answer: &Answer) -> bool {
    matches!(answer.verdict, Verdict::Stopped(..))
}

impl Solve {
    pub(super) fn check(&self) -> Result<(), Error> {
        self.question.check()?;
        let has_other_goal = self.question.goal != Goal::Welfare;
        let has_then = self.question.then.is_some();
        let has_target = self.at_least.is_some();
        let has_top = self.top.is_some();
        let rules = [
            (has_target && has_other_goal, Rule::AtLeastWithGoal),
            (has_target && has_then, Rule::AtLeastWithThen),
            (has_top && has_other_goal, Rule::TopWithGoal),
            (has_top && has_then, Rule::TopWithThen),
            (has_top && has_target, Rule::TopWithAtLeast),
            (has_top && self.proof, Rule::TopWithProof),
        ];
        match rules.into_iter().find(|(is_broken, _)| *is_broken) {
            Some((_, rule)) => Err(rule.into()),
            None => Ok(()),
        }
    }

    /// The goal together with its target or its tie-break. The request must have been checked.
    #[doc(hidden)]
    pub fn whole_goal(&self) -> Goal {
        match &self.at_least {
            Some(target) => Goal::AtLeast(target.clone()),
            None => self.question.whole_goal(),
        }
    }

    /// The plan, `options` with the weights and the start, and any [note](Solved::note). The request must have been checked.
    #[doc(hidden)]
    pub fn prepare<'a>(
        &self,
        setting: &'a Setting,
        options: &Options,
    ) -> Result<(Plan<'a>, Options, Option<&'static str>), Error> {
        let start = self.start.as_ref().map(|start| Start::new(setting, start, options)).transpose()?;
        let note = start.as_ref().filter(|start| start.is_moved).map(|_| START_IS_MOVED);
        let goal = self.whole_goal();
        let plan = match self.method {
            Some(method) => {
                Plan::with_method(setting, &goal, method).map_err(|cause| Rule::MethodWithGoal(cause.into()))?
            }
            None => Plan::new(setting, &goal).map_err(Error::Unanswered)?,
        };
        let mut options = self.question.weigh(setting, options)?;
        options.start = start.map(|start| start.outcome).or(options.start);
        Ok((plan, options, note))
    }

    pub(super) fn respond(&self, setting: &Setting, options: &Options, channels: Channels) -> Result<Solved, Error> {
        let (plan, options, note) = self.prepare(setting, options)?;
        // A trace is refused before the solve, but followed after it, so that it takes none of the solver's time.
        let tracer = self.trace.map(|most| Tracer::new(setting, most)).transpose().map_err(Error::Trace)?;
        let (answer, proof) = match channels.proof_out {
            Some(stream) => (self.answer(&plan, &options, stream)?, None),
            None => {
                let mut written = Vec::new();
                let answer = self.answer(&plan, &options, &mut written)?;
                let is_proven = self.proof && can_have_proof(&answer);
                (answer, is_proven.then_some(written))
            }
        };
        let trace = tracer.map(|tracer| tracer.follow(&options.stop));
        Ok(Solved { why_this_method: why_this_method(&plan, &answer), answer, proof, trace, note })
    }

    fn answer(&self, plan: &Plan, options: &Options, proof: &mut dyn Write) -> Result<Answer, Error> {
        match self.top {
            Some(count) => plan.top(count.get(), options).map_err(Error::Top),
            None if self.proof => plan.solve_with_proof(options, proof).map_err(Error::Unanswered),
            None => plan.solve(options).map_err(Error::Unanswered),
        }
    }
}

fn why_this_method(plan: &Plan, answer: &Answer) -> &'static str {
    match plan.method() {
        planned if planned == answer.method => plan.reason(),
        Method::Lp => "the linear program could not decide",
        _ => "Algorithm 1 could not decide",
    }
}
