//! Why a request has no response, in words that name its parameters as the caller writes them.

use concessions_base::Brief;
use concessions_model::{ObjectiveError, Outcome, Rejection, Spelling, UnknownName};

use crate::{fixpoint, proof};

/// Why a request has no response. It is displayed with the default [`Spelling`].
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message(Spelling::default()))]
#[non_exhaustive]
pub enum Error {
    /// The parameters make no sense together, whatever the setting.
    Usage(Usage),
    /// The weights are not those of the setting's agents, or are negative.
    Weights(ObjectiveError),
    /// A member of the club is no agent of the setting.
    Member(UnknownName),
    /// The outcome to start from is not a deal.
    Start(Rejection),
    /// The answer to start from has this status, and holds no deal.
    EmptyStart(&'static str),
    /// Algorithm 1 does not apply, so it has no rounds to trace.
    Trace(fixpoint::Error),
    /// The best few deals cannot be listed.
    Top(crate::Error),
    /// The question has no answer for this setting.
    Unanswered(crate::Error),
    /// This outcome, which was to be verified, is not feasible.
    Infeasible(Box<Outcome>, Rejection),
    /// A proof came with a bare outcome, which claims nothing.
    BareOutcome,
    /// The duals of the answer that was to be verified are wrong.
    Duals(proof::Error),
    /// The proof does not prove the answer.
    Proof(proof::Error),
    /// The party for whom a page is wanted is no agent of the setting, whose agents have these names.
    Party(UnknownName, Vec<String>),
}

/// A rule about which parameters go together, which a request has broken.
#[derive(Debug)]
pub struct Usage(Rule);

/// What must not be asked.
#[derive(Debug)]
pub(super) enum Rule {
    ThenWithGoal,
    /// Ties are to be broken by the goal of this name.
    OtherTieBreak(&'static str),
    /// The fair goal of this name has weights.
    WeightsWithFairGoal(&'static str),
    AtLeastWithGoal,
    AtLeastWithThen,
    TopWithGoal,
    TopWithThen,
    TopWithAtLeast,
    TopWithProof,
    TransfersWithoutClubs,
    /// A page for the parties is to have the section that this parameter adds.
    SectionInHandout(&'static str),
    /// The method never answers the goal, as this says.
    MethodWithGoal(Box<crate::Error>),
}

/// What messages call the parts of a request that came from files.
#[derive(Clone, Copy, Default)]
pub struct Sources<'a> {
    /// The answer or outcome that is verified or started from.
    pub submission: Option<&'a str>,
    /// The proof that is checked.
    pub proof: Option<&'a str>,
}

impl From<Rule> for Error {
    fn from(rule: Rule) -> Self {
        Self::Usage(Usage(rule))
    }
}

impl Error {
    /// The whole message, with any parameters in it written by `spelling`.
    pub fn message(&self, spelling: Spelling) -> String {
        self.message_about(spelling, Sources::default())
    }

    #[doc(hidden)]
    pub fn message_about(&self, spelling: Spelling, sources: Sources) -> String {
        // Before a colon, a keyword reads better without its `=`.
        let label = |parameter| spelling.name(parameter).trim_end_matches('=').to_owned();
        let submission = sources.submission.unwrap_or("this");
        match self {
            Self::Usage(Usage(rule)) => rule.message(spelling),
            Self::Weights(cause) => format!("{}: {cause}", label(weights(spelling))),
            Self::Member(cause) => format!("{}: {cause}", label("club")),
            Self::Start(cause) => format!("{}: {submission} is not a deal: {cause}", label("start")),
            Self::EmptyStart(status) => {
                format!("{}: {submission} has the status {status}, and holds no deal", label("start"))
            }
            Self::Trace(cause) => format!("{}: {cause}", label("trace")),
            Self::Top(cause) => format!("{}: {cause}", label("top")),
            Self::Unanswered(cause @ crate::Error::TooManyClubs { .. }) => {
                format!("{cause}. Examine one club with {}", one_club(spelling))
            }
            Self::Unanswered(cause) => cause.to_string(),
            Self::Infeasible(_, cause) => format!("the outcome is not feasible: {cause}"),
            Self::BareOutcome => {
                format!("{submission} is a bare outcome, but a proof needs the answer that came with it")
            }
            Self::Duals(cause) => match sources.submission {
                Some(name) => format!("{name}: {cause}"),
                None => cause.to_string(),
            },
            Self::Proof(cause) => {
                format!("{} does not prove the answer: {cause}", sources.proof.unwrap_or("the proof"))
            }
            Self::Party(cause, _) if cause.suggestion.is_some() => format!("{}: {cause}", label(party(spelling))),
            Self::Party(cause, names) => {
                format!("{}: {cause}. Take one of {}", label(party(spelling)), first_few(names))
            }
        }
    }
}

impl Rule {
    fn message(&self, spelling: Spelling) -> String {
        let goal = spelling.name("goal");
        let then = spelling.name("then");
        let at_least = spelling.name("at_least");
        let top = spelling.name("top");
        match self {
            Self::ThenWithGoal => format!("{then} breaks ties for the best welfare: leave out {goal}"),
            Self::OtherTieBreak(name) => {
                format!("the goal {name} breaks no ties: take {}", spelling.with_word("then", "leximin"))
            }
            Self::WeightsWithFairGoal(name) => {
                format!("the goal {name} treats all agents alike: leave out {}", spelling.name(weights(spelling)))
            }
            Self::AtLeastWithGoal => format!("{at_least} is a question about the goal welfare: leave out {goal}"),
            Self::AtLeastWithThen => format!("{at_least} takes any deal that is good enough: leave out {then}"),
            Self::TopWithGoal => format!("{top} ranks deals by their welfare: leave out {goal}"),
            Self::TopWithThen => format!("{top} ranks deals by their welfare alone: leave out {then}"),
            Self::TopWithAtLeast => format!("{top} lists the best deals, whatever they reach: leave out {at_least}"),
            Self::TopWithProof => format!("alternatives have no proof: leave out {top} or {}", spelling.name("proof")),
            Self::TransfersWithoutClubs => {
                format!("{} is about clubs: add {}", spelling.name("transfers"), spelling.name("clubs"))
            }
            Self::SectionInHandout(section) => format!(
                "{} shows every party's figures, which {} and {} keep private: leave it out",
                spelling.name(section),
                spelling.name("terms"),
                spelling.name(party(spelling))
            ),
            Self::MethodWithGoal(cause) => format!("{cause}: leave out {}", spelling.name("method")),
        }
    }
}

/// The parameter that holds the weights. A flag gives one, and is repeated.
fn weights(spelling: Spelling) -> &'static str {
    if spelling == Spelling::Flags { "weight" } else { "weights" }
}

/// The parameter that names the reader of a page. In Python, `for` is a reserved word.
fn party(spelling: Spelling) -> &'static str {
    if spelling == Spelling::Flags { "for" } else { "party" }
}

/// The first of `names` in quotation marks, and how many more there are.
fn first_few(names: &[String]) -> String {
    const LISTED: usize = 12;
    let quoted: Vec<_> = names.iter().take(LISTED).map(|name| format!("\"{}\"", Brief(name))).collect();
    match names.len() - quoted.len() {
        0 => quoted.join(", "),
        more => format!("{} and {more} more", quoted.join(", ")),
    }
}

/// How to ask about one club. It names the command, since a report lists clubs too.
fn one_club(spelling: Spelling) -> String {
    let club = spelling.name("club");
    if spelling == Spelling::Flags {
        format!("`concessions clubs {club} A,B,C`")
    } else {
        format!("`concessions.clubs(setting, {club}[...])`")
    }
}
