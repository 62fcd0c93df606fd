//! Every stable club. Clubs are examined from the smallest up, since stable ones are mostly small.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use concessions_game::{Screen, members_of};
use concessions_model::{AgentId, Options, Progress, Rational, Setting};

use super::equilibria::{Equilibria, Miss, pays, unsolved};
use super::screening::{Finding, Screening};
use super::{Club, Extremes, Sharing, Unsolved, sets};
use crate::Error;
use crate::threads;

/// With more agents than these, a list would take days: where a club is screened in a microsecond, and where its
/// equilibrium takes a fraction of a millisecond.
const MOST_SCREENED_AGENTS: usize = 40;
const MOST_AGENTS: usize = 30;
/// How many clubs a thread takes at once, if they are screened.
const BATCH: usize = 64;
/// A list stops once its entries hold this many values and utilities, before they fill the memory.
const MOST_LISTED_NUMBERS: usize = 10_000_000;

/// The stable clubs of two or more.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clubs {
    /// What members have.
    pub sharing: Sharing,
    /// Those that are proven stable, the one with the most welfare first.
    pub stable: Vec<Club>,
    /// No club and the club of all.
    pub extremes: Extremes,
    /// The clubs whose equilibria were not found, the smaller first.
    pub unsolved: Vec<Unsolved>,
    /// The members of each club that is stable unless somebody would move to an unsolved one, or would make a move
    /// that the tolerance leaves open. The smaller come first.
    pub undecided: Vec<Vec<AgentId>>,
    /// How many clubs were examined.
    pub examined: u64,
    /// How many were not, because the time ran out or the list grew too long.
    pub remaining: u64,
    /// Every club with up to this many members was examined.
    pub complete_to: usize,
    /// Whether some club or one of the extremes was left out.
    pub is_stopped: bool,
}

/// Lists the stable clubs. The listener of `options` hears how many were examined, and the best stable welfare.
///
/// It fails with [`Error::NoGame`] if the setting has issues, and with [`Error::TooManyClubs`]
/// if the list could never be finished. [`examine`](super::examine) has no such limit.
pub fn clubs(setting: &Setting, sharing: Sharing, options: &Options) -> Result<Clubs, Error> {
    let search = Search::new(setting, sharing, options)?;
    let mut misses = Vec::new();
    let extremes = Extremes::find(&search.equilibria, &mut misses);
    let mut tally = search.run(0..sets::count(setting.agents().len()));
    tally.misses.append(&mut misses);
    Ok(tally.finish(sharing, extremes))
}

/// What became of one club.
enum Verdict {
    Unstable,
    Stable(Club),
    Undecided(Vec<AgentId>),
    Unsolved(Unsolved),
}

pub(super) struct Search<'a> {
    pub equilibria: Equilibria<'a>,
    screen: Option<Screen>,
    sharing: Sharing,
    options: &'a Options,
    tally: Mutex<Tally>,
}

impl<'a> Search<'a> {
    pub fn new(setting: &'a Setting, sharing: Sharing, options: &'a Options) -> Result<Self, Error> {
        let agents = setting.agents().len();
        let within = |most| if agents > most { Err(Error::TooManyClubs { agents, most }) } else { Ok(()) };
        within(MOST_SCREENED_AGENTS)?;
        let mut equilibria = Equilibria::new(setting, options)?;
        let screen = equilibria.game.exact_rules().and_then(Screen::new);
        if screen.is_none() {
            within(MOST_AGENTS)?;
            equilibria.expect_all();
        }
        Ok(Self { equilibria, screen, sharing, options, tally: Mutex::new(Tally::new(agents)) })
    }

    /// Examines the clubs at these `places` of the list.
    pub fn run(self, places: Range<u64>) -> Tally {
        let mut clubs = sets::by_size(self.equilibria.setting.agents().len(), places);
        let batch = if self.screen.is_some() { BATCH } else { 1 };
        let batches =
            std::iter::from_fn(|| Some(clubs.by_ref().take(batch).collect::<Vec<_>>()).filter(|b| !b.is_empty()));
        threads::work_through(batches, self.options, |batch| self.examine(&batch));
        self.tally.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives `None` if the search must end.
    fn examine(&self, batch: &[u64]) -> Option<()> {
        let setting = self.equilibria.setting;
        let mut screening = self.screen.as_ref().map(|screen| Screening::new(screen, self.sharing, setting.agents()));
        let mut verdicts = Vec::with_capacity(batch.len());
        for &club in batch.iter().take_while(|_| !self.options.stop.is_due()) {
            let verdict = match screening.as_mut().map(|screening| screening.of(club)) {
                Some(Finding::Unstable) => Some(Verdict::Unstable),
                Some(Finding::InDoubt(agents)) => self.decide(club, agents),
                None => self.decide(club, setting.agents().collect()),
            };
            let Some(verdict) = verdict else { break };
            verdicts.push(verdict);
        }
        let is_finished = verdicts.len() == batch.len();
        let mut tally = self.tally.lock().unwrap_or_else(PoisonError::into_inner);
        batch.iter().zip(verdicts).for_each(|(&club, verdict)| tally.add(club, verdict));
        self.options.report(|| Progress::new(tally.best.clone(), None, tally.examined.iter().sum()));
        let listed = tally.stable.len() + tally.undecided.len() + tally.misses.len();
        (is_finished && listed * (setting.agents().len() + setting.variables().len()) <= MOST_LISTED_NUMBERS)
            .then_some(())
    }

    /// Decides whether any of `suspects` would move. It gives `None` if the time runs out.
    fn decide(&self, club: u64, mut suspects: Vec<AgentId>) -> Option<Verdict> {
        let members: Vec<_> = members_of(club).collect();
        let play = match self.equilibria.under(&members) {
            Ok(play) => play,
            Err(Miss::Unsolved(club)) => return Some(Verdict::Unsolved(club)),
            Err(Miss::Stopped) => return None,
        };
        // Members go first, since the smaller clubs are known. With transfers, one speaks for them all.
        let is_member = |agent: &AgentId| members.contains(agent);
        suspects.sort_by_key(|agent| !is_member(agent));
        if self.sharing == Sharing::Transfers {
            suspects.dedup_by(|a, b| is_member(a) && is_member(b));
        }
        let mut is_certain = true;
        for agent in suspects {
            match self.equilibria.gain(&members, agent, self.sharing).map(|one| pays(&one.gain, &one.tolerance)) {
                Ok(Some(true)) => return Some(Verdict::Unstable),
                Ok(Some(false)) => {}
                Ok(None) | Err(Miss::Unsolved(_)) => is_certain = false,
                Err(Miss::Stopped) => return None,
            }
        }
        Some(match is_certain {
            true => Verdict::Stable(Club { members, standing: play.standing(self.equilibria.setting) }),
            false => Verdict::Undecided(members),
        })
    }
}

#[derive(Default)]
pub(super) struct Tally {
    pub stable: Vec<Club>,
    /// The most welfare among them.
    best: Option<Rational>,
    pub undecided: Vec<Vec<AgentId>>,
    pub misses: Vec<Miss>,
    /// How many clubs of each size were examined.
    pub examined: Vec<u64>,
}

impl Tally {
    pub fn new(agents: usize) -> Self {
        Self { examined: vec![0; agents + 1], ..Self::default() }
    }

    fn add(&mut self, club: u64, verdict: Verdict) {
        self.examined[club.count_ones() as usize] += 1;
        match verdict {
            Verdict::Unstable => {}
            Verdict::Stable(club) => {
                self.best = self.best.take().max(Some(club.standing.welfare.clone()));
                self.stable.push(club);
            }
            Verdict::Undecided(members) => self.undecided.push(members),
            Verdict::Unsolved(club) => self.misses.push(Miss::Unsolved(club)),
        }
    }

    pub fn finish(mut self, sharing: Sharing, extremes: Extremes) -> Clubs {
        let agents = self.examined.len() - 1;
        let counts = sets::counts(agents);
        let examined = self.examined.iter().sum();
        let remaining = sets::count(agents) - examined;
        let complete_to = (2..=agents).find(|&size| self.examined[size] < counts[size]).map_or(agents, |size| size - 1);
        self.stable.sort_by(|a, b| b.standing.welfare.cmp(&a.standing.welfare).then_with(|| a.members.cmp(&b.members)));
        self.undecided.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Clubs {
            sharing,
            stable: self.stable,
            extremes,
            is_stopped: remaining > 0 || self.misses.contains(&Miss::Stopped),
            unsolved: unsolved(self.misses),
            undecided: self.undecided,
            examined,
            remaining,
            complete_to,
        }
    }
}
