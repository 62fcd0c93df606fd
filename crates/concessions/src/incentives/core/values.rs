//! The values of the groups, in portions for machines that share nothing. A group is a set of bits.

use std::num::NonZeroU64;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use concessions_game::members_of;
use concessions_model::{NumberError, Options, Progress, Rational, Setting};
use serde::{Deserialize, Serialize};

use crate::incentives::Unsolved;
use crate::incentives::clubs::{Equilibria, Miss};
use crate::{Error, threads};

/// With more agents than these, the list of values alone would fill gigabytes.
const MOST_AGENTS: usize = 22;

/// The values of some of the groups. It is serialised with serde, and lasts only within one release.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CorePortion {
    agents: usize,
    groups: Range<u64>,
    values: Vec<(u64, Figure)>,
    tolerance: Figure,
    unsolved: Vec<(u64, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
struct Figure(Rational);

impl TryFrom<String> for Figure {
    type Error = NumberError;

    fn try_from(text: String) -> Result<Self, NumberError> {
        text.parse().map(Self)
    }
}

/// The value of each group if it is known, how far any may be off, and why the others are not.
type Gathered = (Vec<Option<Rational>>, Rational, Vec<Miss>);

impl CorePortion {
    /// Finds the portion with this `number`, from 0, out of `count` that hold about as many groups each. It fails as
    /// [`core`](super::core) does.
    pub fn find(setting: &Setting, number: u64, count: NonZeroU64, options: &Options) -> Result<Self, Error> {
        let agents = setting.agents().len();
        if agents > MOST_AGENTS {
            return Err(Error::TooManyGroups { agents, most: MOST_AGENTS });
        }
        let mut equilibria = Equilibria::new(setting, options)?;
        equilibria.expect_all();
        let all = 1u64 << agents;
        let start = |number: u64| all.div_ceil(count.get()).saturating_mul(number).clamp(1, all);
        let groups = start(number)..start(number.saturating_add(1));
        let portion = Mutex::new(Self { agents, groups: groups.clone(), ..Self::default() });
        threads::work_through(groups, options, |group| {
            let found = value(&equilibria, group);
            let mut portion = portion.lock().unwrap_or_else(PoisonError::into_inner);
            match found {
                Ok((value, tolerance)) => {
                    portion.values.push((group, Figure(value)));
                    portion.tolerance = Figure(tolerance.max(portion.tolerance.0.clone()));
                }
                Err(Miss::Unsolved(club)) => portion.unsolved.push((group, club.reason)),
                Err(Miss::Stopped) => return None,
            }
            options.report(|| Progress::new(None, None, portion.examined()));
            Some(())
        });
        let mut portion = portion.into_inner().unwrap_or_else(PoisonError::into_inner);
        portion.values.sort_unstable_by_key(|(group, _)| *group);
        portion.unsolved.sort_unstable();
        Ok(portion)
    }

    /// How many groups were examined.
    pub fn examined(&self) -> u64 {
        (self.values.len() + self.unsolved.len()) as u64
    }

    pub(super) fn gather(agents: usize, mut portions: Vec<Self>) -> Result<Gathered, Error> {
        portions.sort_by_key(|portion| (portion.groups.start, portion.groups.end));
        let overlap = portions.windows(2).any(|pair| pair[0].groups.end > pair[1].groups.start);
        if agents > MOST_AGENTS || overlap || portions.iter().any(|portion| portion.agents != agents) {
            return Err(Error::Portions);
        }
        let (mut by_group, mut tolerance, mut misses) = (vec![None; 1 << agents], Rational::ZERO, Vec::new());
        by_group[0] = Some(Rational::ZERO);
        if portions.iter().map(Self::examined).sum::<u64>() + 1 < 1 << agents {
            misses.push(Miss::Stopped);
        }
        for portion in portions {
            for (group, Figure(value)) in portion.values {
                *by_group.get_mut(group as usize).ok_or(Error::Portions)? = Some(value);
            }
            tolerance = tolerance.max(portion.tolerance.0);
            for (group, reason) in portion.unsolved {
                let members = members_of(group).filter(|_| group.count_ones() > 1).collect();
                misses.push(Miss::Unsolved(Unsolved { members, reason }));
            }
        }
        Ok((by_group, tolerance, misses))
    }
}

/// The value of `group`, and how far it may be off.
fn value(equilibria: &Equilibria, group: u64) -> Result<(Rational, Rational), Miss> {
    let members: Vec<_> = members_of(group).collect();
    let play = if members.len() < 2 { equilibria.under(&[])? } else { equilibria.find(&members)?.into() };
    let value = members.iter().map(|member| &play.utilities[member.index()]).sum();
    Ok((value, &play.tolerance * Rational::from(members.len())))
}
