//! Exact equilibria under clubs, each found once, and what an agent gains by moving from one club to the next.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use concessions_game::Game;
use concessions_model::{AgentId, Options, Outcome, Rational, Setting, Stop};

use super::{Extremes, Sharing, Standing, Unsolved};
use crate::Error;

/// The most values and utilities that are remembered. Beyond that, all are forgotten.
const REMEMBERED_NUMBERS: usize = 2_000_000;

/// Why an equilibrium is not known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Miss {
    Unsolved(Unsolved),
    Stopped,
}

type Found = Result<Arc<Standing>, Miss>;

/// Threads can share it. All lists of members are in order.
pub(super) struct Equilibria<'a> {
    pub(super) setting: &'a Setting,
    pub(super) game: Game<'a>,
    stop: Stop,
    known: Mutex<HashMap<Vec<AgentId>, Arc<OnceLock<Found>>>>,
}

impl<'a> Equilibria<'a> {
    pub(super) fn new(setting: &'a Setting, options: &Options) -> Result<Self, Error> {
        let game = setting.game(options.stop.clone()).map_err(Error::NoGame)?;
        Ok(Self { setting, game, stop: options.stop.clone(), known: Mutex::default() })
    }

    /// The equilibrium under the club of `members`. A club of one is no club.
    pub(super) fn under(&self, members: &[AgentId]) -> Found {
        let members = if members.len() < 2 { &[] } else { members };
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() * (self.setting.agents().len() + self.setting.variables().len()) > REMEMBERED_NUMBERS {
            known.clear();
        }
        let place = known.entry(members.to_vec()).or_default().clone();
        drop(known);
        place.get_or_init(|| self.find(members)).clone()
    }

    fn find(&self, members: &[AgentId]) -> Found {
        if self.stop.is_due() {
            return Err(Miss::Stopped);
        }
        match self.game.equilibrium(&[members]) {
            Ok(values) => {
                let outcome = Outcome::new(self.setting, values).expect("each player keeps to its own values");
                Ok(Arc::new(Standing::at(self.setting, outcome)))
            }
            Err(_) if self.stop.is_due() => Err(Miss::Stopped),
            Err(reason) => Err(Miss::Unsolved(Unsolved { members: members.to_vec(), reason })),
        }
    }

    /// What `agent` gains by leaving the club if it is one of `members`, or else by joining it.
    pub(super) fn gain(&self, members: &[AgentId], agent: AgentId, sharing: Sharing) -> Result<Rational, Miss> {
        if self.stop.is_due() {
            return Err(Miss::Stopped);
        }
        let moved = toggled(members, agent);
        match sharing {
            Sharing::None => Ok(self.utility(&moved, agent)? - self.utility(members, agent)?),
            Sharing::Transfers if moved.len() < members.len() => Ok(-self.surplus_per_member(members)?),
            Sharing::Transfers => self.surplus_per_member(&moved),
        }
    }

    /// How much more the members have than each would by leaving alone, on average.
    fn surplus_per_member(&self, members: &[AgentId]) -> Result<Rational, Miss> {
        let together = self.under(members)?;
        let surplus = |&member: &AgentId| {
            Ok(&together.utilities[member.index()] - self.utility(&toggled(members, member), member)?)
        };
        Ok(members.iter().map(surplus).sum::<Result<Rational, Miss>>()? / Rational::from(members.len()))
    }

    fn utility(&self, members: &[AgentId], agent: AgentId) -> Result<Rational, Miss> {
        Ok(self.under(members)?.utilities[agent.index()].clone())
    }
}

/// `members` without `agent` if it is one of them, or else with it.
fn toggled(members: &[AgentId], agent: AgentId) -> Vec<AgentId> {
    let mut members = members.to_vec();
    match members.binary_search(&agent) {
        Ok(place) => _ = members.remove(place),
        Err(place) => members.insert(place, agent),
    }
    members
}

/// Each unsolved club once, the smaller first.
pub(super) fn unsolved(misses: Vec<Miss>) -> Vec<Unsolved> {
    let club = |miss| match miss {
        Miss::Unsolved(club) => Some(club),
        Miss::Stopped => None,
    };
    let mut clubs: Vec<_> = misses.into_iter().filter_map(club).collect();
    clubs.sort_by(|a, b| (a.members.len(), a).cmp(&(b.members.len(), b)));
    clubs.dedup();
    clubs
}

impl Extremes {
    /// The part of the gain from full cooperation that `standing` achieves, if there is such a gain.
    pub fn share(&self, standing: &Standing) -> Option<Rational> {
        let from = &self.equilibrium.as_ref()?.welfare;
        let possible = &self.cooperative.as_ref()?.welfare - from;
        possible.is_positive().then(|| (&standing.welfare - from) / possible)
    }

    pub(super) fn find(equilibria: &Equilibria, misses: &mut Vec<Miss>) -> Self {
        let all: Vec<_> = equilibria.setting.agents().collect();
        let equilibrium = noting(equilibria.under(&[]), misses).as_deref().cloned();
        Self { equilibrium, cooperative: noting(equilibria.under(&all), misses).as_deref().cloned() }
    }
}

pub(super) fn noting<T>(result: Result<T, Miss>, misses: &mut Vec<Miss>) -> Option<T> {
    result.map_err(|miss| misses.push(miss)).ok()
}
