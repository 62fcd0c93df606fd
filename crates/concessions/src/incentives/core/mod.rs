//! The core: whether the gain from full cooperation can be shared so that no group would rather leave.
//!
//! A group's value is the sum of its members' utilities when they act as one club and all others alone, which is the γ of
//! Chander and Tulkens (1997).

mod json;
mod nucleolus;
mod shapley;
mod values;

use std::num::NonZeroU64;

use concessions_game::members_of;
use concessions_math::short::rounded_down;
use concessions_model::{AgentId, Options, Rational, Setting};

use super::clubs::{Equilibria, Miss, noting, unsolved};
use super::{Extremes, Unsolved};
use crate::Error;
pub use values::CorePortion;

/// Shares are worked out from rounded values if the denominators of the values have more bits than this in all.
const LONG_BITS: u64 = 1 << 15;
/// The bits that are then kept of each.
const KEPT_BITS: i64 = 50;

/// The value of every group, and two ways to share out the value of all.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Core {
    /// Each group whose value was found, the smaller first.
    pub values: Vec<Group>,
    /// Each agent's Shapley value, if every group has a value.
    pub shapley: Option<Vec<Rational>>,
    /// The shares that make the greatest excess least, then the next, and so on. An excess is a group's value less its
    /// members' shares.
    pub nucleolus: Option<Vec<Rational>>,
    /// Under those shares, the groups that are not everybody and that make the greatest excess what it is. No other
    /// shares lower it for all of them.
    pub aggrieved: Vec<Vec<AgentId>>,
    /// That excess. There is none for a single agent.
    pub excess: Option<Rational>,
    /// How far the values may be off, since equilibria were not exact or shares come from rounded values.
    pub tolerance: Rational,
    /// No club and the club of all.
    pub extremes: Extremes,
    /// The clubs whose equilibria were not found, the smaller first.
    pub unsolved: Vec<Unsolved>,
    /// Whether the time ran out.
    pub is_stopped: bool,
}

/// Some agents, and what they can have by themselves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// In order.
    pub members: Vec<AgentId>,
    /// The sum of their utilities when they act as one club and all others alone.
    pub value: Rational,
}

impl Core {
    /// Whether every way to share would make some group leave, if that is known and the tolerance cannot change it.
    pub fn is_empty(&self) -> Option<bool> {
        self.nucleolus.as_ref()?;
        let Some(excess) = &self.excess else { return Some(false) };
        // A group's value and the value of all may both be off.
        let doubt = &self.tolerance + &self.tolerance;
        (*excess > doubt || *excess <= -doubt).then(|| excess.is_positive())
    }

    /// What each agent receives, or pays if negative, to go from its utility under full cooperation to the nucleolus.
    pub fn transfers(&self) -> Option<Vec<Rational>> {
        let (shares, cooperative) = self.nucleolus.as_ref().zip(self.extremes.cooperative.as_ref())?;
        Some(shares.iter().zip(&cooperative.utilities).map(|(share, utility)| share - utility).collect())
    }
}

/// Finds the value of every group, and the shares. The listener of `options` hears how many groups are done.
///
/// It fails with [`Error::NoGame`] if the setting has issues, and with [`Error::TooManyGroups`] if the list could never be
/// finished.
pub fn core(setting: &Setting, options: &Options) -> Result<Core, Error> {
    CorePortion::join(setting, vec![CorePortion::find(setting, 0, NonZeroU64::MIN, options)?], options)
}

impl CorePortion {
    /// The core that `portions` make. If any is missing, it is stopped and has no shares.
    pub fn join(setting: &Setting, portions: Vec<Self>, options: &Options) -> Result<Core, Error> {
        let agents = setting.agents().len();
        let (mut by_group, mut tolerance, mut misses) = Self::gather(agents, portions)?;
        let mut equilibria = Equilibria::new(setting, options)?;
        equilibria.expect_all();
        let alone = noting(equilibria.standing(&[]), &mut misses);
        let cooperative = noting(equilibria.standing(&setting.agents().collect::<Vec<_>>()), &mut misses);
        // Transfers are measured from these utilities, so the shares must add up to just their sum.
        by_group[(1 << agents) - 1] = cooperative.as_ref().map(|standing| standing.welfare.clone());
        let mut core = Core {
            values: groups(&by_group),
            shapley: None,
            nucleolus: None,
            aggrieved: Vec::new(),
            excess: None,
            tolerance: Rational::ZERO,
            extremes: Extremes { equilibrium: alone, cooperative },
            is_stopped: misses.contains(&Miss::Stopped),
            unsolved: unsolved(misses),
        };
        if let Some(mut values) = by_group.into_iter().collect::<Option<Vec<_>>>() {
            tolerance += shorten(&mut values);
            core.shapley = Some(shapley::shares(agents, &values));
            match nucleolus::find(agents, &values, options)? {
                Some(nucleolus::Nucleolus { shares, excess, aggrieved }) => {
                    core.aggrieved = aggrieved.into_iter().map(|group| members_of(group).collect()).collect();
                    core.nucleolus = Some(shares);
                    core.excess = excess;
                }
                None => core.is_stopped = true,
            }
        }
        Ok(Core { tolerance, ..core })
    }
}

fn groups(by_group: &[Option<Rational>]) -> Vec<Group> {
    let group = |(bits, value): (u64, &Option<Rational>)| {
        Some(Group { value: value.clone()?, members: members_of(bits).collect() })
    };
    let mut groups: Vec<_> = (0..).zip(by_group).skip(1).filter_map(group).collect();
    groups.sort_by(|a, b| (a.members.len(), &a.members).cmp(&(b.members.len(), &b.members)));
    groups
}

/// Rounds all but the value of all, if exact shares would be too long. Returns how far any has moved at most.
fn shorten(values: &mut [Rational]) -> Rational {
    let mut common = Rational::ONE;
    let is_long = values.iter().any(|value| {
        common = common.gcd(value);
        common.denominator().bits() > LONG_BITS
    });
    let Some((_, others)) = values.split_last_mut().filter(|_| is_long) else { return Rational::ZERO };
    let greatest = others.iter().map(Rational::abs).max().unwrap_or_default();
    others.iter_mut().for_each(|value| *value = rounded_down(value, KEPT_BITS));
    Rational::power_of_two(greatest.magnitude() + 2 - KEPT_BITS)
}
