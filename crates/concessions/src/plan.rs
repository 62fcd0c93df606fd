//! A question with its method, handed to one solve or to the driver that takes many.

use std::io::Write;

use concessions_model::{Answer, Goal, Method, Options, Setting};

use crate::inquiry::Inquiry;
use crate::solver::Solver;
use crate::{Error, fair, top};

/// Answers `goal` by the method that suits the setting. It is short for [`Plan::new`] and [`Plan::solve`].
pub fn solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error> {
    Plan::new(setting, goal)?.solve(options)
}

/// A question about a setting, with the method that will answer it and the reason for that choice.
///
/// ```
/// use concessions::{Goal, Method, Options, Plan, Setting};
///
/// let mut pair = Setting::builder();
/// pair.agent("A").controls("a").steps("a", [(1, -2)]).steps("b", [(1, 1)]);
/// pair.agent("B").controls("b").steps("b", [(1, -1)]).steps("a", [(1, 5)]);
/// let pair = pair.build()?;
///
/// let plan = Plan::new(&pair, &Goal::Feasible)?;
/// assert_eq!(plan.method(), Method::Fixpoint);
///
/// let mut proof = Vec::new();
/// let answer = plan.solve_with_proof(&Options::default(), &mut proof)?;
/// assert_eq!(answer.verdict.status(), "none");
/// concessions::proof::check(&pair, &answer, &proof[..])?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plan<'a>(Solver<'a>);

impl<'a> Plan<'a> {
    /// Picks the method. It fails only for [`Goal::Maximal`], where Algorithm 1 does not apply.
    pub fn new(setting: &'a Setting, goal: &Goal) -> Result<Self, Error> {
        Solver::new(setting, goal).map(Self)
    }

    /// Insists on `method`. If that does not apply to the setting, solving fails with the witness.
    pub fn with_method(setting: &'a Setting, goal: &Goal, method: Method) -> Result<Self, Error> {
        Solver::with_method(setting, goal, method).map(Self)
    }

    /// The method. If it cannot decide and another takes over, the answer names that one.
    pub fn method(&self) -> Method {
        self.0.method
    }

    /// Why this method, as a clause that can follow "because".
    pub fn reason(&self) -> &'static str {
        self.0.reason
    }

    /// Answers the question.
    pub fn solve(&self, options: &Options) -> Result<Answer, Error> {
        if self.0.goal.is_about_gains() {
            return fair::solve(
                self.0.setting,
                &self.0.goal,
                self.0.method,
                options,
                self.inquiry(self.0.setting, options),
            );
        }
        self.0.solve(options)
    }

    /// Answers [`Goal::Welfare`], with the `count` best deals that differ in somebody's utility as its
    /// [`alternatives`](Answer::alternatives). There may be fewer. It refuses infinitely many outcomes.
    pub fn top(&self, count: usize, options: &Options) -> Result<Answer, Error> {
        if self.0.goal != Goal::Welfare {
            return Err(Error::NoAlternatives);
        }
        let setting = &*self.0.setting.with_implied_ends();
        top::solve(setting, count, options, self.inquiry(setting, options))
    }

    fn inquiry(&self, setting: &Setting, options: &Options) -> Inquiry {
        let mut inquiry = Inquiry::exact(setting, options);
        inquiry.method = self.0.is_imposed.then_some(self.0.method);
        inquiry
    }

    /// Answers the question, and writes a proof for [`proof::check`](crate::proof::check). A question that can have
    /// none is refused before any solving.
    ///
    /// The verdicts `Stopped` and `Unattained` have no proofs: discard what was written.
    pub fn solve_with_proof(&self, options: &Options, proof: &mut dyn Write) -> Result<Answer, Error> {
        if !self.0.goal.is_about_gains() {
            return self.0.solve_with_proof(options, proof);
        }
        self.0.check_provable(options)?;
        fair::prove(self.0.setting, self.solve(options)?, options, proof)
    }
}
