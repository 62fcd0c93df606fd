//! The JSON forms of payments, clubs and walkouts. As in an answer, every figure is an exact rational in a string.

use concessions_model::{AgentId, Rational, Setting};
use serde::Serialize;

use super::{Clubs, Examination, Extremes, NoPayment, Payments, Sharing, Standing, Unsolved, Walkouts};
use crate::json::{Named, by_agent, names, pretty, range};

const VERSION: u32 = 2;

/// Each field is `null` if there is no standing.
#[derive(Serialize)]
struct WrittenStanding<'a, O> {
    outcome: Option<O>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tolerance: Option<&'a Rational>,
    totals: Option<Named<'a, Rational>>,
    welfare: Option<&'a Rational>,
    utilities: Option<Named<'a, &'a Rational>>,
}

pub(super) fn standing<'a>(setting: &'a Setting, standing: Option<&'a Standing>) -> impl Serialize + 'a {
    let total_names = || setting.totals().map(|total| setting.total_name(total));
    WrittenStanding {
        outcome: standing.map(|at| at.outcome.by_name(setting)),
        tolerance: standing.map(|at| &at.tolerance).filter(|tolerance| tolerance.is_positive()),
        totals: standing.map(|at| Named(total_names().zip(at.outcome.totals(setting)).collect())),
        welfare: standing.map(|at| &at.welfare),
        utilities: standing.map(|at| by_agent(setting, &at.utilities)),
    }
}

impl Payments {
    /// The JSON form, ending in a newline. `setting` must be the one that they were found for.
    pub fn to_json(&self, setting: &Setting) -> String {
        #[derive(Serialize)]
        struct Written<'a, S> {
            version: u32,
            status: &'static str,
            #[serde(flatten)]
            efficient: S,
            receives: Named<'a, Option<&'a Rational>>,
            final_utilities: Named<'a, Option<Rational>>,
            deficit: Option<Rational>,
            below_reserve: Vec<&'a str>,
            unknown: Named<'a, &'static str>,
            tolerance: &'a Rational,
        }
        let unknown = |agent: AgentId| {
            let why = match self.receives[agent.index()].as_ref().err()? {
                NoPayment::Infeasible => "infeasible",
                NoPayment::Unbounded => "unbounded",
                NoPayment::Stopped => "stopped",
            };
            Some((setting.agent_name(agent), why))
        };
        pretty(&Written {
            version: VERSION,
            status: match (self.is_stopped, self.tolerance.is_zero()) {
                (true, _) => "stopped",
                (false, true) => "optimal",
                (false, false) => "within_gap",
            },
            efficient: standing(setting, self.efficient.as_ref()),
            receives: by_agent(setting, self.receives.iter().map(|amount| amount.as_ref().ok())),
            final_utilities: by_agent(setting, setting.agents().map(|agent| self.final_utility(agent))),
            deficit: self.deficit(),
            below_reserve: names(setting, &self.below_reserve(setting)),
            unknown: Named(setting.agents().filter_map(unknown).collect()),
            tolerance: &self.tolerance,
        })
    }
}

/// The fields that clubs and the core share.
#[derive(Serialize)]
pub(super) struct Background<'a, S> {
    equilibrium: Option<S>,
    cooperative: Option<S>,
    unsolved: Vec<WrittenUnsolved<'a>>,
}

#[derive(Serialize)]
struct WrittenUnsolved<'a> {
    members: Vec<&'a str>,
    reason: &'a str,
}

/// Those fields, and the status.
pub(super) fn background<'a>(
    setting: &'a Setting,
    is_stopped: bool,
    extremes: &'a Extremes,
    unsolved: &'a [Unsolved],
) -> (&'static str, Background<'a, impl Serialize + 'a>) {
    let [equilibrium, cooperative] = [&extremes.equilibrium, &extremes.cooperative]
        .map(|extreme| extreme.as_ref().map(|extreme| standing(setting, Some(extreme))));
    let status = match (is_stopped, unsolved.is_empty()) {
        (true, _) => "stopped",
        (false, true) => "complete",
        (false, false) => "incomplete",
    };
    let unsolved =
        unsolved.iter().map(|club| WrittenUnsolved { members: names(setting, &club.members), reason: &club.reason });
    (status, Background { equilibrium, cooperative, unsolved: unsolved.collect() })
}

/// What a list and an examination share, around what each has of its own.
fn about_clubs(
    setting: &Setting,
    sharing: Sharing,
    is_stopped: bool,
    own: impl Serialize,
    extremes: &Extremes,
    unsolved: &[Unsolved],
) -> String {
    #[derive(Serialize)]
    struct Written<T, B> {
        version: u32,
        status: &'static str,
        transfers: bool,
        #[serde(flatten)]
        own: T,
        #[serde(flatten)]
        background: B,
    }
    let (status, background) = background(setting, is_stopped, extremes, unsolved);
    pretty(&Written { version: VERSION, status, transfers: sharing == Sharing::Transfers, own, background })
}

fn club<'a>(
    setting: &'a Setting,
    members: &[AgentId],
    at: Option<&'a Standing>,
    extremes: &Extremes,
) -> impl Serialize + use<'a> {
    #[derive(Serialize)]
    struct Written<'a, S> {
        members: Vec<&'a str>,
        #[serde(flatten)]
        standing: S,
        share: Option<Rational>,
    }
    let share = at.and_then(|at| extremes.share(at));
    Written { members: names(setting, members), standing: standing(setting, at), share }
}

impl Clubs {
    /// The JSON form, ending in a newline. `setting` must be the one that they were found for.
    pub fn to_json(&self, setting: &Setting) -> String {
        #[derive(Serialize)]
        struct Written<'a, C> {
            stable: Vec<C>,
            undecided: Vec<Vec<&'a str>>,
            examined: u64,
            remaining: u64,
            complete_to: usize,
        }
        let stable = self.stable.iter().map(|one| club(setting, &one.members, Some(&one.standing), &self.extremes));
        let own = Written {
            stable: stable.collect(),
            undecided: self.undecided.iter().map(|members| names(setting, members)).collect(),
            examined: self.examined,
            remaining: self.remaining,
            complete_to: self.complete_to,
        };
        about_clubs(setting, self.sharing, self.is_stopped, own, &self.extremes, &self.unsolved)
    }
}

impl Examination {
    /// The JSON form, ending in a newline. `setting` must be the one that was examined.
    pub fn to_json(&self, setting: &Setting) -> String {
        #[derive(Serialize)]
        struct Written<'a, C> {
            club: C,
            is_stable: Option<bool>,
            would_leave: Vec<&'a str>,
            would_join: Vec<&'a str>,
            gains: Named<'a, &'a Option<Rational>>,
        }
        let own = Written {
            club: club(setting, &self.members, self.standing.as_ref(), &self.extremes),
            is_stable: self.is_stable(),
            would_leave: names(setting, &self.leavers()),
            would_join: names(setting, &self.joiners()),
            gains: by_agent(setting, &self.gains),
        };
        about_clubs(setting, self.sharing, self.is_stopped, own, &self.extremes, &self.unsolved)
    }
}

impl Walkouts {
    /// Serialises as an object that has each agent's gain: `at_least` and `at_most`, or `null` if it has no bound.
    pub fn by_name<'a>(&'a self, setting: &'a Setting) -> impl Serialize + 'a {
        by_agent(setting, self.gains.iter().map(range))
    }
}
