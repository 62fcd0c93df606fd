//! One solve, by the method that the paper's Table 1 suggests: the polynomial algorithms where they apply, and search
//! everywhere else.

use std::io::Write;
use std::time::Duration;

use concessions_model::flat::{Flat, Links};
use concessions_model::long::{Length, abandon_when_due};
use concessions_model::{Answer, Bound, Deal, Goal, Method, Options, Rational, Setting, Verdict};

use crate::lp::{Face, Within};
use crate::prove::{self, Certificate};
use crate::{Error, exact, fixpoint, lp};

/// How long a solver on very long numbers is waited for once the time is up.
const GRACE: Duration = Duration::from_millis(50);

/// A question about a setting, with the method that will answer it.
#[derive(Clone, Debug)]
pub(crate) struct Solver<'a> {
    pub setting: &'a Setting,
    pub goal: Goal,
    pub method: Method,
    /// Why this method, as a clause that can follow "because".
    pub reason: &'static str,
    /// Whether the search takes over where Algorithm 1 or the linear program cannot decide.
    falls_back: bool,
    /// Whether the method was asked for.
    pub is_imposed: bool,
}

impl<'a> Solver<'a> {
    pub fn new(setting: &'a Setting, goal: &Goal) -> Result<Self, Error> {
        const APPLIES: &str = "Algorithm 1 applies";
        let class = setting.classify();
        // On quadratics Algorithm 1 may only converge, and on long numbers it is slow. The linear program decides the
        // concave ones.
        let is_quick = || class.piecewise_linear().is_ok() && Length::of(setting) < Length::VeryLong;
        let suits_algorithm_1 = || fixpoint::applies(setting).is_ok() && (is_quick() || class.concave().is_err());
        let (method, reason) = match goal {
            Goal::Maximal => {
                fixpoint::applies(setting).map_err(fixpoint::Error::from)?;
                (Method::Fixpoint, APPLIES)
            }
            Goal::Feasible if suits_algorithm_1() => (Method::Fixpoint, APPLIES),
            _ if class.steps().is_ok() => (Method::Exact, "every curve is made of steps"),
            _ if class.concave().is_ok() => (Method::Lp, "every curve is concave (Theorem 7)"),
            _ if class.plain().is_ok() => (Method::Exact, "some curves have slopes, and not all are concave"),
            _ => (Method::Exact, "some choices are not continuous, or some curves are not concave"),
        };
        let falls_back = method == Method::Lp || *goal == Goal::Feasible;
        Ok(Self { setting, goal: goal.clone(), method, reason, falls_back, is_imposed: false })
    }

    pub fn with_method(setting: &'a Setting, goal: &Goal, method: Method) -> Result<Self, Error> {
        let answers = match method {
            Method::Fixpoint => matches!(goal, Goal::Maximal | Goal::Feasible),
            _ => *goal != Goal::Maximal,
        };
        if !answers {
            return Err(Error::Goal { method, goal: goal.name() });
        }
        Ok(Self {
            setting,
            goal: goal.clone(),
            method,
            reason: "it was asked for",
            falls_back: false,
            is_imposed: true,
        })
    }

    /// Answers a goal that is not about gains.
    pub fn solve(&self, options: &Options) -> Result<Answer, Error> {
        self.in_time(options, |solver, options| solver.answer(options)).unwrap_or_else(|| Ok(self.abandoned(options)))
    }

    /// As [`lp::solve_within`].
    pub fn solve_within(&self, options: &Options, within: Within) -> Result<(Answer, Face), Error> {
        let solved = self.in_time(options, move |solver, options| lp::solve_within(solver.setting, options, &within));
        Ok(solved.transpose()?.unwrap_or_else(|| (self.abandoned(options), Face::default())))
    }

    /// As [`solve`](Self::solve), with a proof.
    pub fn solve_with_proof(&self, options: &Options, proof: &mut dyn Write) -> Result<Answer, Error> {
        self.check_provable(options)?;
        if !self.has_long_steps() {
            return self.prove(options, proof);
        }
        let proven = self.in_time(options, |solver, options| {
            let mut written = Vec::new();
            solver.prove(options, &mut written).map(|answer| (answer, written))
        });
        let Some((answer, written)) = proven.transpose()? else { return Ok(self.abandoned(options)) };
        proof.write_all(&written).map_err(Error::Write).map(|()| answer)
    }

    /// Refuses a question that can have no proof.
    pub fn check_provable(&self, options: &Options) -> Result<(), Error> {
        let (class, is_ranked) = (self.setting.classify(), self.goal.is_about_gains());
        match self.goal {
            Goal::Nash => return Err(Error::NoProofOfGoal("the goal nash")),
            Goal::KalaiSmorodinsky => return Err(Error::NoProofOfGoal("the goal kalai-smorodinsky")),
            _ if is_ranked && options.gap.as_ref().is_some_and(Rational::is_positive) => {
                return Err(Error::NoProofOfGoal("leximin with a gap"));
            }
            _ => {}
        }
        let takes_quadratics = || match self.method {
            Method::Lp => matches!(self.goal, Goal::Welfare | Goal::AtLeast(_)),
            Method::Exact => self
                .setting
                .lowered(Links::Needed)
                .is_ok_and(|lowered| Flat::new(lowered.setting, Links::Needed).is_ok_and(|flat| !flat.is_curved())),
            _ => false,
        };
        let allowed =
            class.piecewise_linear().or_else(|bends| if takes_quadratics() { class.rational() } else { Err(bends) });
        allowed.map_err(|witness| Error::NoProof(Box::new(witness)))
    }

    /// Whether the solver's single steps, between which it polls the stop condition, can take a noticeable time.
    fn has_long_steps(&self) -> bool {
        match Length::of(self.setting) {
            Length::Short | Length::Long => false,
            // The search over steps works in words, and the linear program sees to this itself.
            Length::VeryLong => self.method != Method::Lp && self.setting.classify().steps().is_err(),
            Length::Huge => true,
        }
    }

    /// The result of `job`, unless that is still in a long step when the time is up.
    fn in_time<T: Send + 'static>(
        &self,
        options: &Options,
        job: impl FnOnce(&Solver, &Options) -> T + Send + 'static,
    ) -> Option<T> {
        if !self.has_long_steps() {
            return Some(job(self, options));
        }
        let Self { goal, method, reason, falls_back, is_imposed, .. } = self.clone();
        abandon_when_due(self.setting, options, GRACE, move |setting, options| {
            job(&Solver { setting, goal, method, reason, falls_back, is_imposed }, options)
        })
    }

    /// The answer of a solver that was left behind.
    fn abandoned(&self, options: &Options) -> Answer {
        let deal = (self.goal != Goal::Feasible)
            .then(|| options.starting_deal(self.setting).or_else(|| Deal::baseline(self.setting)));
        Answer::new(
            self.goal.clone(),
            options.objective.clone(),
            self.method,
            Verdict::Stopped(deal.flatten(), Bound::Unknown),
        )
    }

    fn answer(&self, options: &Options) -> Result<Answer, Error> {
        let Self { setting, goal, falls_back, .. } = self;
        Ok(match self.method {
            Method::Fixpoint if *falls_back => decide(setting, options)?,
            Method::Fixpoint => fixpoint::solve(setting, goal, options)?,
            Method::Lp => match lp::solve(setting, goal, options) {
                Err(lp::Error::Undecided) if *falls_back => exact::solve(setting, goal, options)?,
                answer => answer?,
            },
            _ => exact::solve(setting, goal, options)?,
        })
    }

    fn prove(&self, options: &Options, proof: &mut dyn Write) -> Result<Answer, Error> {
        let Self { setting, goal, falls_back, .. } = self;
        let (answer, certificate) = match self.method {
            Method::Fixpoint => match fixpoint::solve_with_eliminations(setting, goal, options) {
                Err(error) if *falls_back && leaves_undecided(&error) => {
                    return Ok(exact::solve_with_proof(setting, goal, options, proof)?);
                }
                solved => solved.map(|(answer, eliminations)| (answer, Certificate::Eliminations(eliminations)))?,
            },
            Method::Lp => match lp::solve_with_weights(setting, goal, options) {
                Err(lp::Error::Undecided) if *falls_back => {
                    return Ok(exact::solve_with_proof(setting, goal, options, proof)?);
                }
                solved => solved.map(|(answer, weights)| (answer, Certificate::Weights(weights)))?,
            },
            _ => return Ok(exact::solve_with_proof(setting, goal, options, proof)?),
        };
        prove::write(setting, &answer, &certificate, proof)?;
        Ok(answer)
    }
}

/// Whether the search may decide `feasible` where Algorithm 1 fails with `error`.
fn leaves_undecided(error: &fixpoint::Error) -> bool {
    use fixpoint::Error::{NeedsMax, Undecided, WholeNeedsMax};
    matches!(error, NeedsMax(_) | WholeNeedsMax(_) | Undecided)
}

/// Algorithm 1, and where quadratic curves or a baseline leave it undecided with time to spare, the search. If neither decides,
/// Algorithm 1's bounds say more than the search's.
fn decide(setting: &Setting, options: &Options) -> Result<Answer, fixpoint::Error> {
    let is_stopped = |answer: &Answer| matches!(answer.verdict, Verdict::Stopped(..));
    let first = fixpoint::solve(setting, &Goal::Feasible, options);
    let undecided = first.as_ref().map_or_else(leaves_undecided, is_stopped);
    if !undecided || options.stop.is_due() {
        return first;
    }
    match exact::solve(setting, &Goal::Feasible, options) {
        Ok(second) if first.is_err() || !is_stopped(&second) => Ok(second),
        _ => first,
    }
}
