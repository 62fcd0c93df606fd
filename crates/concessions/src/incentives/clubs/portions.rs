//! The list of clubs in portions, for machines that share nothing.

use std::num::NonZeroU64;
use std::ops::Range;

use concessions_game::members_of;
use concessions_model::{AgentId, Options, Setting};
use serde::{Deserialize, Serialize};

use super::equilibria::{Miss, unsolved};
use super::list::{Search, Tally};
use super::{Club, Clubs, Extremes, Sharing, Unsolved, sets};
use crate::Error;

/// What was found among some of the clubs. It is serialised with serde, and lasts only within one release.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Portion {
    places: Range<u64>,
    has_transfers: bool,
    /// How many clubs of each size were examined.
    examined: Vec<u64>,
    /// Clubs are sets of bits here.
    stable: Vec<u64>,
    undecided: Vec<u64>,
    unsolved: Vec<(u64, String)>,
}

fn bits(members: &[AgentId]) -> u64 {
    members.iter().map(|member| 1 << member.index()).sum()
}

impl Portion {
    /// Examines the portion with this `number`, from 0, out of `count` that hold about as many clubs each. The earlier
    /// ones hold the smaller clubs. It fails as [`clubs`](super::clubs) does.
    pub fn examine(
        setting: &Setting,
        sharing: Sharing,
        number: u64,
        count: NonZeroU64,
        options: &Options,
    ) -> Result<Self, Error> {
        let search = Search::new(setting, sharing, options)?;
        let all = sets::count(setting.agents().len());
        let start = |number: u64| all.div_ceil(count.get()).saturating_mul(number).min(all);
        let places = start(number)..start(number.saturating_add(1));
        let Tally { stable, undecided, misses, examined, .. } = search.run(places.clone());
        Ok(Self {
            places,
            has_transfers: sharing == Sharing::Transfers,
            examined,
            stable: stable.iter().map(|club| bits(&club.members)).collect(),
            undecided: undecided.iter().map(|members| bits(members)).collect(),
            unsolved: unsolved(misses).into_iter().map(|club| (bits(&club.members), club.reason)).collect(),
        })
    }

    /// How many clubs were examined.
    pub fn examined(&self) -> u64 {
        self.examined.iter().sum()
    }

    /// The list that `portions` make. The clubs of any that are missing remain. The equilibria of the stable clubs are
    /// found again here, and a club for which `options` leave no time remains too.
    pub fn join(
        setting: &Setting,
        sharing: Sharing,
        mut portions: Vec<Self>,
        options: &Options,
    ) -> Result<Clubs, Error> {
        let (equilibria, agents) = (Search::new(setting, sharing, options)?.equilibria, setting.agents().len());
        portions.sort_by_key(|portion| (portion.places.start, portion.places.end));
        let is_ours = |portion: &Self| {
            (portion.examined.len(), portion.has_transfers) == (agents + 1, sharing == Sharing::Transfers)
        };
        if !portions.iter().all(is_ours) || portions.windows(2).any(|pair| pair[0].places.end > pair[1].places.start) {
            return Err(Error::Portions);
        }
        let mut tally = Tally::new(agents);
        let extremes = Extremes::find(&equilibria, &mut tally.misses);
        let members = |club: u64| members_of(club).collect::<Vec<_>>();
        for Self { examined, stable, undecided, unsolved, .. } in portions {
            tally.examined.iter_mut().zip(examined).for_each(|(all, more)| *all += more);
            tally.undecided.extend(undecided.into_iter().map(members));
            let miss = |(club, reason)| Miss::Unsolved(Unsolved { members: members(club), reason });
            tally.misses.extend(unsolved.into_iter().map(miss));
            for members in stable.into_iter().map(members) {
                match equilibria.standing(&members) {
                    Ok(standing) => tally.stable.push(Club { members, standing }),
                    Err(Miss::Stopped) => tally.examined[members.len()] -= 1,
                    Err(Miss::Unsolved(_)) => return Err(Error::Portions),
                }
            }
        }
        Ok(tally.finish(sharing, extremes))
    }
}
