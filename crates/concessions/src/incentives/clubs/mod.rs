//! Clubs whose members maximise the sum of their utilities, while each outsider maximises its own.
//!
//! A club is stable if no member gains by leaving it and no outsider by joining it, each time at the new equilibrium.
//! As in any equilibrium, reserves and vetoes bind nobody, and a total's limits only those whom it lists.

mod club;
mod equilibria;
mod list;
mod portions;
mod screening;
mod sets;

pub use club::{Club, Extremes, Sharing, Unsolved};

use concessions_model::{AgentId, Options, Rational, Setting};

use super::Standing;
use crate::Error;
use crate::threads;
use equilibria::pays;
pub(super) use equilibria::{Equilibria, Miss, noting, unsolved};

pub use list::{Clubs, clubs};
pub use portions::Portion;

/// Who would leave one club, who would join it, and by how much.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Examination {
    /// In order.
    pub members: Vec<AgentId>,
    /// What they have.
    pub sharing: Sharing,
    /// The club's equilibrium, if it was found.
    pub standing: Option<Standing>,
    /// For each agent, in order: what it gains by leaving if it is a member, or else by joining, if that is known.
    pub gains: Vec<Option<Rational>>,
    /// For each of those, how far it may be off, since the equilibria are not exact.
    pub tolerances: Vec<Rational>,
    /// No club and the club of all.
    pub extremes: Extremes,
    /// The clubs that were needed, but whose equilibria were not found.
    pub unsolved: Vec<Unsolved>,
    /// Whether the time ran out.
    pub is_stopped: bool,
}

impl Examination {
    /// The members who would leave, in order.
    pub fn leavers(&self) -> Vec<AgentId> {
        self.movers().filter(|agent| self.members.binary_search(agent).is_ok()).collect()
    }

    /// The outsiders who would join, in order.
    pub fn joiners(&self) -> Vec<AgentId> {
        self.movers().filter(|agent| self.members.binary_search(agent).is_err()).collect()
    }

    /// Whether nobody would move, if that is known.
    pub fn is_stable(&self) -> Option<bool> {
        match self.movers().next() {
            Some(_) => Some(false),
            None => (0..self.gains.len()).all(|index| self.moves(index).is_some()).then_some(true),
        }
    }

    fn movers(&self) -> impl Iterator<Item = AgentId> {
        (0..self.gains.len()).filter(|&index| self.moves(index) == Some(true)).map(AgentId::new)
    }

    fn moves(&self, index: usize) -> Option<bool> {
        pays(self.gains[index].as_ref()?, &self.tolerances[index])
    }
}

/// Examines the club of `members`, however many agents there are. One that is listed twice counts once.
///
/// It fails with [`Error::NoGame`] if the setting has issues.
pub fn examine(
    setting: &Setting,
    members: &[AgentId],
    sharing: Sharing,
    options: &Options,
) -> Result<Examination, Error> {
    let mut members = members.to_vec();
    members.sort();
    members.dedup();
    let equilibria = Equilibria::new(setting, options)?;
    let mut misses = Vec::new();
    let standing = noting(equilibria.standing(&members), &mut misses);
    let extremes = Extremes::find(&equilibria, &mut misses);
    let agents: Vec<_> = setting.agents().collect();
    let gains = threads::map(&agents, options, |&agent, _| equilibria.gain(&members, agent, sharing));
    let moves = gains.into_iter().map(|gain| noting(gain, &mut misses));
    let (gains, tolerances) =
        moves.map(|one| one.map(|one| (Some(one.gain), one.tolerance)).unwrap_or_default()).unzip();
    let is_stopped = misses.contains(&Miss::Stopped);
    Ok(Examination { members, sharing, standing, gains, tolerances, extremes, unsolved: unsolved(misses), is_stopped })
}
