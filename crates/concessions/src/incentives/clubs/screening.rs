//! Setting aside the moves that surely pay or surely do not, by intervals of integers.

use std::cmp::Ordering;

use concessions_game::{Estimate, Play, Screen, members_of};
use concessions_model::AgentId;

use super::Sharing;

/// Screens one club after another.
pub(super) struct Screening<'a> {
    screen: &'a Screen,
    sharing: Sharing,
    /// Every agent, the one who last upset a club first. It is likely to upset the next.
    suspects: Vec<AgentId>,
}

/// What the bounds prove about a club.
pub(super) enum Finding {
    /// It has an equilibrium, and somebody would move.
    Unstable,
    /// Nobody would move but perhaps these agents, for whom exact arithmetic must decide.
    InDoubt(Vec<AgentId>),
}

impl<'a> Screening<'a> {
    pub(super) fn new(screen: &'a Screen, sharing: Sharing, agents: impl Iterator<Item = AgentId>) -> Self {
        Self { screen, sharing, suspects: agents.collect() }
    }

    pub(super) fn of(&mut self, club: u64) -> Finding {
        let Some(play) = self.screen.play(club) else { return Finding::InDoubt(self.suspects.clone()) };
        // With transfers, all members gain the same by leaving.
        let leaving = (self.sharing == Sharing::Transfers).then(|| self.surplus(club, &play).map(|surplus| -surplus));
        if leaving.flatten().and_then(Estimate::sign) == Some(Ordering::Greater) {
            return Finding::Unstable;
        }
        let mut in_doubt = Vec::new();
        for place in 0..self.suspects.len() {
            let agent = self.suspects[place];
            let moved = club ^ (1 << agent.index());
            let gain = match leaving {
                None => self.utility(moved, agent).map(|there| there - self.screen.utility(&play, agent)),
                Some(leaving) if moved < club => leaving,
                Some(_) => self.screen.play(moved).and_then(|play| self.surplus(moved, &play)),
            };
            match gain.and_then(Estimate::sign) {
                Some(Ordering::Greater) => {
                    self.suspects[..=place].rotate_right(1);
                    return Finding::Unstable;
                }
                Some(_) => {}
                None => in_doubt.push(agent),
            }
        }
        Finding::InDoubt(in_doubt)
    }

    /// How much more the members have together than each would by leaving alone.
    fn surplus(&self, club: u64, play: &Play) -> Option<Estimate> {
        members_of(club).try_fold(Estimate::ZERO, |sum, member| {
            let outside = self.utility(club ^ (1 << member.index()), member)?;
            Some(sum + (self.screen.utility(play, member) - outside))
        })
    }

    fn utility(&self, club: u64, agent: AgentId) -> Option<Estimate> {
        Some(self.screen.utility(&self.screen.play(club)?, agent))
    }
}
