//! Each question about a setting as a value, for programs that pass on what their users ask.
//!
//! The binary and the Python package are two such programs. Each builds a [`Request`], and [`respond`] gives the
//! [`Response`]. So the rules about which parameters go together are written here, once, and an [`Error`] names
//! parameters as its reader writes them.
//!
//! ```
//! use concessions::model::Spelling;
//! use concessions::request::{self, Request, Response};
//! use concessions::{Goal, Options, Setting};
//!
//! let mut river = Setting::builder();
//! river.agent("Upton").controls("filters").steps("filters", [(1, -40)]).steps("road", [(1, 55)]);
//! river.agent("Lowford").controls("road").steps("filters", [(1, 90)]).steps("road", [(1, -60)]);
//! let river = river.build()?;
//!
//! let mut solve = request::Solve::default();
//! solve.at_least = Some(40.into());
//! let response = request::respond(&river, &Request::Solve(solve.clone()), &Options::default())?;
//! assert!(matches!(response, Response::Solve(solved) if solved.answer.verdict.status() == "found"));
//!
//! solve.question.goal = Goal::Nash;
//! let refusal = Request::Solve(solve).check().unwrap_err();
//! assert_eq!(refusal.message(Spelling::Keywords), "at_least= is a question about the goal welfare: leave out goal=");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod channels;
mod error;
mod explain;
mod front;
mod incentives;
mod question;
mod report;
mod solve;
mod start;
mod trace;
mod verify;
#[doc(hidden)]
pub mod words;

#[doc(hidden)]
pub use channels::{Channels, Stage};
use concessions_model::{Objective, Options, Setting};
#[doc(hidden)]
pub use error::Sources;
pub use error::{Error, Usage};
pub use explain::Explain;
pub use front::Front;
pub use incentives::{Clubs, Core, Equilibria, Examine, Payments};
pub use question::Question;
pub use report::{Audience, Report, Reported};
#[doc(hidden)]
pub use solve::can_have_proof;
pub use solve::{Solve, Solved};
pub use trace::Trace;
pub use verify::{Verified, Verify};

use crate::incentives::Examination;
use crate::{Explanation, Impasse};

/// A question about a setting.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Request {
    /// The best deal, a fair one, any deal, or the maximal one.
    Solve(Solve),
    /// The Pareto front.
    Front(Front),
    /// Who holds the deal back, and what that costs.
    Explain(Explain),
    /// All that a report shows.
    Report(Report),
    /// The payments under which nobody gains by lying.
    Payments(Payments),
    /// The stable clubs.
    Clubs(Clubs),
    /// Whether one club is stable.
    Examine(Examine),
    /// Every equilibrium.
    Equilibria(Equilibria),
    /// A transfer that no group would reject.
    Core(Core),
    /// Whether an answer or an outcome is right.
    Verify(Verify),
}

/// What a [`Request`] has found.
#[derive(Debug)]
#[non_exhaustive]
pub enum Response {
    /// To [`Request::Solve`].
    Solve(Box<Solved>),
    /// To [`Request::Front`].
    Front(Box<crate::Front>),
    /// To [`Request::Explain`].
    Explain(Box<Explanation>),
    /// To [`Request::Explain`], where no outcome is known to keep the limits.
    Impasse(Box<Impasse>),
    /// To [`Request::Report`].
    Report(Box<Reported>),
    /// To [`Request::Payments`].
    Payments(Box<crate::incentives::Payments>),
    /// To [`Request::Clubs`].
    Clubs(Box<crate::incentives::Clubs>),
    /// To [`Request::Examine`].
    Examine(Box<Examination>),
    /// To [`Request::Equilibria`].
    Equilibria(Box<crate::incentives::Equilibria>),
    /// To [`Request::Core`].
    Core(Box<crate::incentives::Core>),
    /// To [`Request::Verify`], if the check is passed.
    Verify(Box<Verified>),
}

/// A [`Response`] that can be matched with no wildcard, so that our other crates fail to compile until they handle a
/// new one.
#[doc(hidden)]
pub enum View<'a> {
    Solve(&'a Solved),
    Front(&'a crate::Front),
    Explain(&'a Explanation),
    Impasse(&'a Impasse),
    Report(&'a Reported),
    Payments(&'a crate::incentives::Payments),
    Clubs(&'a crate::incentives::Clubs),
    Examine(&'a Examination),
    Equilibria(&'a crate::incentives::Equilibria),
    Core(&'a crate::incentives::Core),
    Verify(&'a Verified),
}

/// Answers `request` within the limits of `options`. The objective in `options` plays no part, since a request has its
/// own weights.
pub fn respond(setting: &Setting, request: &Request, options: &Options) -> Result<Response, Error> {
    respond_through(setting, request, options, Channels::default())
}

/// As [`respond`], for a caller that streams proofs or shows what is being done.
#[doc(hidden)]
pub fn respond_through(
    setting: &Setting,
    request: &Request,
    options: &Options,
    channels: Channels,
) -> Result<Response, Error> {
    request.check()?;
    let options = &options.clone().with_objective(Objective::default());
    Ok(match request {
        Request::Solve(solve) => Response::Solve(solve.respond(setting, options, channels)?.into()),
        Request::Front(front) => Response::Front(front.respond(setting, options)?.into()),
        Request::Explain(explain) => match explain.respond(setting, options)? {
            Ok(explanation) => Response::Explain(explanation.into()),
            Err(impasse) => Response::Impasse(impasse),
        },
        Request::Report(report) => Response::Report(report.respond(setting, options, &channels)?.into()),
        Request::Payments(payments) => Response::Payments(payments.respond(setting, options)?.into()),
        Request::Clubs(clubs) => Response::Clubs(clubs.respond(setting, options, &channels)?.into()),
        Request::Examine(examine) => Response::Examine(examine.respond(setting, options)?.into()),
        Request::Equilibria(list) => Response::Equilibria(list.respond(setting, options)?.into()),
        Request::Core(core) => Response::Core(core.respond(setting, options, &channels)?.into()),
        Request::Verify(verify) => Response::Verify(verify.respond(setting, channels)?.into()),
    })
}

impl Request {
    /// Fails with [`Error::Usage`] if the parameters make no sense together. [`respond`] checks this too, but here it
    /// can be told before a setting is read.
    pub fn check(&self) -> Result<(), Error> {
        match self {
            Self::Solve(solve) => solve.check(),
            Self::Explain(explain) => explain.question.check(),
            Self::Report(report) => report.check(),
            Self::Front(_)
            | Self::Payments(_)
            | Self::Clubs(_)
            | Self::Examine(_)
            | Self::Equilibria(_)
            | Self::Core(_)
            | Self::Verify(_) => Ok(()),
        }
    }
}

impl Response {
    /// The JSON form, ending in a newline. A report and a check have none. `setting` must be the one that was asked
    /// about.
    pub fn to_json(&self, setting: &Setting) -> Option<String> {
        match self {
            Self::Solve(solved) => Some(solved.answer.to_json(setting)),
            Self::Front(front) => Some(front.to_json(setting)),
            Self::Explain(explanation) => Some(explanation.to_json(setting)),
            Self::Impasse(impasse) => Some(impasse.to_json(setting)),
            Self::Payments(payments) => Some(payments.to_json(setting)),
            Self::Clubs(clubs) => Some(clubs.to_json(setting)),
            Self::Examine(examination) => Some(examination.to_json(setting)),
            Self::Equilibria(list) => Some(list.to_json(setting)),
            Self::Core(core) => Some(core.to_json(setting)),
            Self::Report(_) | Self::Verify(_) => None,
        }
    }

    /// Whether it was cut short, and so holds only what was found by then.
    pub fn is_stopped(&self) -> bool {
        match self {
            Self::Solve(solved) => solve::is_stopped(&solved.answer),
            Self::Front(front) => front.is_stopped,
            Self::Explain(explanation) => explanation.is_stopped,
            Self::Impasse(impasse) => impasse.is_stopped,
            Self::Report(reported) => reported.is_stopped,
            Self::Payments(payments) => payments.is_stopped,
            Self::Clubs(clubs) => clubs.is_stopped,
            Self::Examine(examination) => examination.is_stopped,
            Self::Equilibria(list) => !list.is_complete(),
            Self::Core(core) => core.is_stopped,
            Self::Verify(_) => false,
        }
    }

    #[doc(hidden)]
    pub fn view(&self) -> View<'_> {
        match self {
            Self::Solve(solved) => View::Solve(solved),
            Self::Front(front) => View::Front(front),
            Self::Explain(explanation) => View::Explain(explanation),
            Self::Impasse(impasse) => View::Impasse(impasse),
            Self::Report(reported) => View::Report(reported),
            Self::Payments(payments) => View::Payments(payments),
            Self::Clubs(clubs) => View::Clubs(clubs),
            Self::Examine(examination) => View::Examine(examination),
            Self::Equilibria(list) => View::Equilibria(list),
            Self::Core(core) => View::Core(core),
            Self::Verify(verified) => View::Verify(verified),
        }
    }
}
