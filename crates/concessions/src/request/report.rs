//! The request for all that a report shows: an explanation, the fair deals beside it, and what else is asked for.

use std::time::Duration;

use concessions_model::{AgentId, Answer, Deal, Goal, Options, Setting, Stop, UnknownName};

use super::channels::Channels;
use super::error::{Error, Rule};
use super::explain::{Finding, finding};
use super::incentives::{Clubs, Core, Payments};
use super::question::Question;
use super::solve::is_stopped;
use super::trace::{Trace, Tracer};
use crate::{Explanation, Front, FrontKind, Impasse, incentives};

/// Goals are compared for up to this many parties.
const MOST_PARTIES: usize = 40;
/// How long each further goal, and the front, may take.
const PATIENCE: Duration = Duration::from_secs(5);
/// The most points of a front that are drawn.
const MOST_POINTS: usize = 2000;
/// The size of a front's sample.
const SAMPLE: usize = 41;
/// The rounds of Algorithm 1 that fit across a page, and one more that tells whether they go on.
const ROUNDS: usize = 7;

const STOPPED_UNSEEN: &str =
    "the search was stopped early, which this page does not say: another run may come to another deal";

/// Asks for all that a report shows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// Which deal is explained.
    pub question: Question,
    /// Adds the payments under which nobody gains by lying.
    pub payments: bool,
    /// Adds the stable clubs.
    pub clubs: bool,
    /// Lets the members of those clubs share their gains.
    pub transfers: bool,
    /// Adds a transfer that no group would reject, if there is one.
    pub core: bool,
    /// Asks for a page that any party may see: the deal's terms and totals alone.
    pub terms: bool,
    /// Asks for the page of the agent of this name: the terms, and its own figures.
    pub party: Option<String>,
}

/// Who is to read a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Audience {
    /// Somebody who may see everybody's figures.
    Mediator,
    /// All parties, who may see the deal's terms and totals alone.
    Everybody,
    /// One agent, who may see its own figures too.
    Party(AgentId),
}

/// The response to [`Report`]. Whoever its audience is, it holds everybody's figures: only the page leaves them out.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reported {
    /// Who is to read the page. For any but the mediator, only the explanation is worked out.
    pub audience: Audience,
    /// The explanation, or all that can be said where no outcome is known to keep the limits.
    pub explanation: Result<Explanation, Box<Impasse>>,
    /// Each fair goal but the explained one, with its answer after a few seconds at most, or why it has none. They are
    /// asked only if there is a deal, and there are at least two parties and not very many.
    pub fair: Vec<(Goal, Result<Answer, crate::Error>)>,
    /// Beside those, for two parties: the Pareto front after a few seconds at most, or why there is none.
    pub front: Option<Result<Front, crate::Error>>,
    /// The first few rounds of Algorithm 1, if the explanation has its maximal deal.
    pub trace: Option<Trace>,
    /// The payments, if they were asked for.
    pub payments: Option<incentives::Payments>,
    /// The stable clubs, if they were asked for.
    pub clubs: Option<incentives::Clubs>,
    /// The core, if it was asked for.
    pub core: Option<incentives::Core>,
    /// Whether any part was cut short. A fair goal or a front that only ran out of its own few seconds does not count,
    /// and nor does a part that the audience is not shown.
    pub is_stopped: bool,
    /// What whoever hands the page over should know, and the page must not say.
    pub note: Option<&'static str>,
}

impl Report {
    pub(super) fn check(&self) -> Result<(), Error> {
        self.question.check()?;
        let sections =
            [("payments", self.payments), ("clubs", self.clubs), ("transfers", self.transfers), ("core", self.core)];
        let section = sections.into_iter().find_map(|(name, is_asked)| is_asked.then_some(name));
        if let Some(section) = section.filter(|_| self.terms || self.party.is_some()) {
            return Err(Rule::SectionInHandout(section).into());
        }
        if self.transfers && !self.clubs { Err(Rule::TransfersWithoutClubs.into()) } else { Ok(()) }
    }

    fn audience(&self, setting: &Setting) -> Result<Audience, Error> {
        let Some(name) = &self.party else {
            return Ok(if self.terms { Audience::Everybody } else { Audience::Mediator });
        };
        setting.agent(name).map(Audience::Party).map_err(|_| {
            let names = || setting.agents().map(|agent| setting.agent_name(agent));
            Error::Party(UnknownName::new("party", name, names()), names().map(str::to_owned).collect())
        })
    }

    pub(super) fn respond(&self, setting: &Setting, options: &Options, channels: &Channels) -> Result<Reported, Error> {
        let weighted = self.question.weigh(setting, options)?;
        let audience = self.audience(setting)?;
        if audience != Audience::Mediator {
            // A plain solve would be quicker, but among deals that tie it may pick another than the mediator's page.
            let explanation = finding(setting, &self.question.whole_goal(), &weighted)?;
            return Ok(Reported::handout(audience, explanation));
        }
        // These go first, since they may be refused.
        let clubs = self.clubs.then_some(Clubs { transfers: self.transfers });
        let clubs = clubs.map(|clubs| clubs.respond(setting, options, channels)).transpose()?;
        let core = self.core.then(|| Core {}.respond(setting, options, channels)).transpose()?;
        let payments = self.payments.then(|| Payments {}.respond(setting, options)).transpose()?;
        let explanation = finding(setting, &self.question.whole_goal(), &weighted)?;

        let (comparison, trace) = match &explanation {
            Ok(explanation) => (Comparison::new(setting, explanation, options), first_rounds(setting, explanation)?),
            Err(_) => (Comparison::default(), None),
        };
        let is_stopped = explanation.as_ref().map_or_else(|impasse| impasse.is_stopped, |found| found.is_stopped)
            || payments.as_ref().is_some_and(|payments| payments.is_stopped)
            || clubs.as_ref().is_some_and(|clubs| clubs.is_stopped)
            || core.as_ref().is_some_and(|core| core.is_stopped)
            || comparison.is_cut_short() && options.stop.is_due();
        let Comparison { fair, front } = comparison;
        Ok(Reported { audience, explanation, fair, front, trace, payments, clubs, core, is_stopped, note: None })
    }
}

impl Reported {
    /// The response for a page that is handed to the parties.
    fn handout(audience: Audience, explanation: Finding) -> Self {
        let best = explanation.as_ref().map_or_else(|impasse| &impasse.best, |found| &found.best);
        let is_stopped = is_stopped(best);
        Self {
            audience,
            explanation,
            fair: Vec::new(),
            front: None,
            trace: None,
            payments: None,
            clubs: None,
            core: None,
            is_stopped,
            note: is_stopped.then_some(STOPPED_UNSEEN),
        }
    }
}

fn first_rounds(setting: &Setting, explanation: &Explanation) -> Result<Option<Trace>, Error> {
    if explanation.maximal.is_none() {
        return Ok(None);
    }
    let tracer = Tracer::new(setting, ROUNDS).map_err(|cause| Error::Unanswered(cause.into()))?;
    // So few rounds are quick, so even a report that was stopped has them.
    Ok(Some(tracer.follow(&Stop::default())))
}

/// The deals that the explained one is set beside.
#[derive(Default)]
struct Comparison {
    fair: Vec<(Goal, Result<Answer, crate::Error>)>,
    front: Option<Result<Front, crate::Error>>,
}

impl Comparison {
    /// Answers the goals that `explanation` has not, unless there is nothing to share out.
    fn new(setting: &Setting, explanation: &Explanation, options: &Options) -> Self {
        let parties = setting.parties().len();
        let Some(start) = explanation.efficient().deal().filter(|_| (2..=MOST_PARTIES).contains(&parties)) else {
            return Self::default();
        };
        let mut fair = Vec::new();
        for goal in [Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky] {
            if goal != explanation.best.goal {
                let answer = crate::solve(setting, &goal, &briefly(options, start));
                fair.push((goal, answer));
            }
        }
        Self { fair, front: (parties == 2).then(|| front(setting, options, start)) }
    }

    fn is_cut_short(&self) -> bool {
        let mut answers = self.fair.iter().flat_map(|(_, answer)| answer);
        answers.any(is_stopped) || self.front.iter().flatten().any(|front| front.is_stopped)
    }
}

/// The options of one further solve, whose few seconds count from now.
fn briefly(options: &Options, start: &Deal) -> Options {
    options.clone().with_stop(options.stop.clone().after(PATIENCE)).with_start(start.outcome().clone())
}

/// A small sample of a front that is continuous, or as much of another as can be drawn.
fn front(setting: &Setting, options: &Options, start: &Deal) -> Result<Front, crate::Error> {
    let few = crate::front(setting, Some(SAMPLE), &briefly(options, start))?;
    if few.is_stopped && few.kind != FrontKind::Sample {
        return crate::front(setting, Some(MOST_POINTS), &briefly(options, start));
    }
    Ok(few)
}
