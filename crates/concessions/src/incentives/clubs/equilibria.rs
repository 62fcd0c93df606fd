//! Equilibria under clubs, each found once, and what an agent gains by moving from one club to the next.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use concessions_game::{Equilibrium, Game};
use concessions_model::{AgentId, Options, Outcome, Rational, Setting, Stop};

use super::{Extremes, Sharing, Standing, Unsolved};
use crate::Error;

/// The most values and utilities that are remembered. Beyond that, all are forgotten.
const REMEMBERED_NUMBERS: usize = 2_000_000;
/// With no more agents than these, even long exact equilibria are found for every club.
const FEW_AGENTS: usize = 8;
/// An equilibrium is long if one of its values has a denominator with more bits than this.
const LONG_BITS: u64 = 256;

/// Why an equilibrium is not known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::incentives) enum Miss {
    Unsolved(Unsolved),
    Stopped,
}

/// The equilibrium under one club.
pub(in crate::incentives) struct Play {
    outcome: Outcome,
    /// Each is right to within the tolerance.
    pub utilities: Vec<Rational>,
    pub tolerance: Rational,
}

/// What an agent gains by a move, which is right to within the tolerance.
pub(super) struct Move {
    pub gain: Rational,
    pub tolerance: Rational,
}

type Found = Result<Arc<Play>, Miss>;

/// Threads can share it. All lists of members are in order.
pub(in crate::incentives) struct Equilibria<'a> {
    pub setting: &'a Setting,
    pub game: Game<'a>,
    stop: Stop,
    known: Mutex<HashMap<Vec<AgentId>, Arc<OnceLock<Found>>>>,
}

impl Play {
    pub fn standing(&self, setting: &Setting) -> Standing {
        if self.tolerance.is_positive() {
            return Standing { tolerance: self.tolerance.clone(), ..Standing::at(setting, self.outcome.clone()) };
        }
        let (outcome, utilities) = (self.outcome.clone(), self.utilities.clone());
        Standing { welfare: utilities.iter().sum(), outcome, utilities, tolerance: Rational::ZERO }
    }
}

/// Whether a move with this `gain` pays, unless the `tolerance` could change that.
pub(super) fn pays(gain: &Rational, tolerance: &Rational) -> Option<bool> {
    (gain > tolerance || *gain <= -tolerance).then(|| gain.is_positive())
}

impl<'a> Equilibria<'a> {
    pub fn new(setting: &'a Setting, options: &Options) -> Result<Self, Error> {
        let game = setting.game(options.stop.clone()).map_err(Error::NoGame)?;
        Ok(Self { setting, game, stop: options.stop.clone(), known: Mutex::default() })
    }

    /// Prepares for the equilibria of all clubs. If those would be many and long, they are found within a tolerance.
    pub fn expect_all(&mut self) {
        let is_long = |play: Arc<Play>| play.outcome.values().iter().any(|x| x.denominator().bits() > LONG_BITS);
        self.game.prefers_short = self.setting.agents().len() > FEW_AGENTS && self.under(&[]).is_ok_and(is_long);
    }

    /// The equilibrium under the club of `members`. A club of one is no club.
    pub fn under(&self, members: &[AgentId]) -> Found {
        let members = if members.len() < 2 { &[] } else { members };
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() * (self.setting.agents().len() + self.setting.variables().len()) > REMEMBERED_NUMBERS {
            known.retain(|members, _| members.is_empty());
        }
        let place = known.entry(members.to_vec()).or_default().clone();
        drop(known);
        place.get_or_init(|| self.find(members).map(Arc::new)).clone()
    }

    /// The same for a club of two or more, which is not remembered.
    pub fn find(&self, members: &[AgentId]) -> Result<Play, Miss> {
        if self.stop.is_due() {
            return Err(Miss::Stopped);
        }
        match self.game.equilibrium(&[members]) {
            Ok(Equilibrium { values, tolerance, utilities }) => {
                let outcome = Outcome::new(self.setting, values).expect("each player keeps to its own values");
                Ok(Play { utilities: utilities.unwrap_or_else(|| outcome.utilities(self.setting)), outcome, tolerance })
            }
            Err(_) if self.stop.is_due() => Err(Miss::Stopped),
            Err(reason) => Err(Miss::Unsolved(Unsolved { members: members.to_vec(), reason })),
        }
    }

    /// The standing under the club of `members`.
    pub fn standing(&self, members: &[AgentId]) -> Result<Standing, Miss> {
        Ok(self.under(members)?.standing(self.setting))
    }

    /// What `agent` gains by leaving the club if it is one of `members`, or else by joining it.
    pub(super) fn gain(&self, members: &[AgentId], agent: AgentId, sharing: Sharing) -> Result<Move, Miss> {
        if self.stop.is_due() {
            return Err(Miss::Stopped);
        }
        let moved = toggled(members, agent);
        match sharing {
            Sharing::None => Ok(change(agent, &*self.under(members)?, &*self.under(&moved)?)),
            Sharing::Transfers if moved.len() < members.len() => {
                self.surplus_per_member(members).map(|surplus| Move { gain: -surplus.gain, ..surplus })
            }
            Sharing::Transfers => self.surplus_per_member(&moved),
        }
    }

    /// How much more the members have than each would by leaving alone, on average.
    fn surplus_per_member(&self, members: &[AgentId]) -> Result<Move, Miss> {
        let together = self.under(members)?;
        let surplus = |&member: &AgentId| Ok(change(member, &*self.under(&toggled(members, member))?, &together));
        let surpluses = members.iter().map(surplus).collect::<Result<Vec<_>, Miss>>()?;
        let gain = surpluses.iter().map(|one| &one.gain).sum::<Rational>() / Rational::from(members.len());
        Ok(Move { gain, tolerance: surpluses.into_iter().map(|one| one.tolerance).max().unwrap_or_default() })
    }
}

fn change(agent: AgentId, from: &Play, to: &Play) -> Move {
    let tolerance = if std::ptr::eq(from, to) { Rational::ZERO } else { &from.tolerance + &to.tolerance };
    Move { gain: &to.utilities[agent.index()] - &from.utilities[agent.index()], tolerance }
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
pub(in crate::incentives) fn unsolved(misses: Vec<Miss>) -> Vec<Unsolved> {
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
        let equilibrium = noting(equilibria.standing(&[]), misses);
        Self { equilibrium, cooperative: noting(equilibria.standing(&all), misses) }
    }
}

pub(in crate::incentives) fn noting<T>(result: Result<T, Miss>, misses: &mut Vec<Miss>) -> Option<T> {
    result.map_err(|miss| misses.push(miss)).ok()
}
