//! The requests about payments, clubs, equilibria and the core.

use std::num::NonZeroUsize;

use concessions_model::{Options, Setting};

use super::channels::{Channels, Stage};
use super::error::Error;
use crate::incentives::{self, Examination, Sharing};

/// Asks for the payments under which nobody gains by lying, as [`payments`](incentives::payments) finds them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Payments {}

/// Asks for the stable clubs, as [`clubs`](incentives::clubs) lists them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Clubs {
    /// Whether members share their gains.
    pub transfers: bool,
}

/// Asks who would leave or join one club, as [`examine`](incentives::examine) finds it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Examine {
    /// The names of the members.
    pub club: Vec<String>,
    /// Whether members share their gains.
    pub transfers: bool,
}

/// Asks for every equilibrium, as [`equilibria`](incentives::equilibria) lists them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Equilibria {
    /// Lists only so many of the best.
    pub limit: Option<NonZeroUsize>,
}

/// Asks for a transfer that no group would reject, as [`core`](incentives::core()) finds it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Core {}

impl Equilibria {
    pub(super) fn respond(&self, setting: &Setting, options: &Options) -> Result<incentives::Equilibria, Error> {
        incentives::equilibria(setting, self.limit, options).map_err(Error::Unanswered)
    }
}

impl Core {
    pub(super) fn respond(
        &self,
        setting: &Setting,
        options: &Options,
        channels: &Channels,
    ) -> Result<incentives::Core, Error> {
        channels.enter(Stage::ValuingGroups);
        let core = incentives::core(setting, options);
        channels.enter(Stage::Solving);
        core.map_err(Error::Unanswered)
    }
}

fn sharing(transfers: bool) -> Sharing {
    if transfers { Sharing::Transfers } else { Sharing::None }
}

impl Payments {
    pub(super) fn respond(&self, setting: &Setting, options: &Options) -> Result<incentives::Payments, Error> {
        incentives::payments(setting, options).map_err(Error::Unanswered)
    }
}

impl Clubs {
    /// For a caller that lists the clubs in portions.
    #[doc(hidden)]
    pub fn sharing(&self) -> Sharing {
        sharing(self.transfers)
    }

    pub(super) fn respond(
        &self,
        setting: &Setting,
        options: &Options,
        channels: &Channels,
    ) -> Result<incentives::Clubs, Error> {
        channels.enter(Stage::ListingClubs);
        let clubs = incentives::clubs(setting, self.sharing(), options);
        channels.enter(Stage::Solving);
        clubs.map_err(Error::Unanswered)
    }
}

impl Examine {
    pub(super) fn respond(&self, setting: &Setting, options: &Options) -> Result<Examination, Error> {
        let members: Result<Vec<_>, _> = self.club.iter().map(|name| setting.agent(name)).collect();
        let members = members.map_err(Error::Member)?;
        incentives::examine(setting, &members, sharing(self.transfers), options).map_err(Error::Unanswered)
    }
}
