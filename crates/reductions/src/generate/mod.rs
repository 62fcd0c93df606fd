//! Seeded families of settings, for examples, tests and benchmarks.
//!
//! Only integer arithmetic is used, so a family, its sizes and a seed give the same setting on every machine.
//! Every number in a setting is an integer. At all but the smallest sizes, the outcome that would be best if
//! nobody could refuse leaves some agents worse off.
//!
//! ```
//! use concessions_reductions::generate::Family;
//!
//! let treaty = Family::Treaty.generate(12, 5, 1)?;
//! assert_eq!(treaty.agents().len(), 12);
//! assert_eq!("treaty".parse(), Ok(Family::Treaty));
//! # Ok::<(), concessions_reductions::Error>(())
//! ```

mod commons;
mod joint;
mod projects;
mod random;
mod series;

use std::fmt;
use std::str::FromStr;

use concessions_model::{Printable, Setting};

use self::commons::Costs;
use self::random::Random;
use crate::Error;
use crate::reduction::finish;

/// A kind of setting. Each takes a number of agents and one other size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Dense steps: countries cut emissions, and every cut helps every other country.
    Treaty,
    /// Dense steps of both signs: a few parties settle many issues.
    Bargaining,
    /// Sparse steps: farms on a grid cut runoff, which helps their neighbours.
    Farms,
    /// [`Treaty`](Self::Treaty) with concave, piecewise linear curves.
    ConcaveTreaty,
    /// [`Farms`](Self::Farms) with concave, piecewise linear curves.
    ConcaveFarms,
    /// A chain in which each link is paid only by the one before. Algorithm 1 needs a round for each.
    Dominoes,
    /// Steps: each donor gives to three causes, and gains when others give to them.
    Donors,
    /// A multidimensional knapsack: projects draw on every department's budget.
    Budgets,
    /// [`ConcaveTreaty`](Self::ConcaveTreaty) with a cost of setting up, which is not concave.
    FixedCosts,
    /// [`Treaty`](Self::Treaty) with a fund, into which each country can pay up to a budget.
    SidePayments,
    /// Totals: donors give lumps, and value what each cause raises in all.
    Appeals,
    /// Issues: parties with reserves choose one of four options for each.
    Talks,
    /// A treaty with cuts of any size, whose costs are quadratic.
    SmoothTreaty,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Treaty,
        Self::Bargaining,
        Self::Farms,
        Self::ConcaveTreaty,
        Self::ConcaveFarms,
        Self::Dominoes,
        Self::Donors,
        Self::Budgets,
        Self::FixedCosts,
        Self::SidePayments,
        Self::Appeals,
        Self::Talks,
        Self::SmoothTreaty,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Treaty => "treaty",
            Self::Bargaining => "bargaining",
            Self::Farms => "farms",
            Self::ConcaveTreaty => "concave-treaty",
            Self::ConcaveFarms => "concave-farms",
            Self::Dominoes => "dominoes",
            Self::Donors => "donors",
            Self::Budgets => "budgets",
            Self::FixedCosts => "fixed-costs",
            Self::SidePayments => "side-payments",
            Self::Appeals => "appeals",
            Self::Talks => "talks",
            Self::SmoothTreaty => "smooth-treaty",
        }
    }

    /// One line that says what the family is and what its size counts.
    pub fn about(self) -> &'static str {
        match self {
            Self::Treaty => "Countries cut emissions, and all gain (dense steps; size: levels)",
            Self::Bargaining => "A few parties settle many issues (dense steps of both signs; size: issues)",
            Self::Farms => "Farms on a grid help their neighbours (sparse steps; size: levels)",
            Self::ConcaveTreaty => "A treaty with concave lines (dense; size: segments)",
            Self::ConcaveFarms => "Farms with concave lines (sparse; size: segments)",
            Self::Dominoes => "A chain that unravels one link at a time (steps; size: levels)",
            Self::Donors => "Each donor gives to three causes (steps; size: causes)",
            Self::Budgets => "Projects draw on several budgets (a multidimensional knapsack; size: projects)",
            Self::FixedCosts => "A treaty with costs of setting up (lines, not concave; size: segments)",
            Self::SidePayments => "A treaty with a fund that compensates (steps and payments; size: levels)",
            Self::Appeals => "Donors value what each cause raises in all (totals; size: causes)",
            Self::Talks => "Parties with reserves choose among options (issues; size: issues)",
            Self::SmoothTreaty => "A treaty with quadratic costs (dense; size: the greatest cut)",
        }
    }

    /// A number of agents and a size that give a small but typical setting.
    pub fn default_sizes(self) -> (usize, usize) {
        match self {
            Self::Treaty | Self::ConcaveTreaty | Self::FixedCosts | Self::SidePayments | Self::SmoothTreaty => (20, 6),
            Self::Bargaining | Self::Talks => (8, 40),
            Self::Farms | Self::ConcaveFarms | Self::Dominoes => (100, 4),
            Self::Donors | Self::Appeals => (30, 10),
            Self::Budgets => (5, 30),
        }
    }

    /// The setting with at least 2 `agents` and a `size` of at least 1, whose meaning [`about`](Self::about) gives.
    pub fn generate(self, agents: usize, size: usize, seed: u64) -> Result<Setting, Error> {
        if agents < 2 || size < 1 {
            return Err(Error::Instance("a generated setting needs at least 2 agents and a size of at least 1".into()));
        }
        let random = &mut Random::new(seed);
        let mut setting = match self {
            Self::Treaty => commons::treaty(agents, size, Costs::Lumpy, random),
            Self::ConcaveTreaty => commons::treaty(agents, size, Costs::Rising, random),
            Self::FixedCosts => commons::treaty(agents, size, Costs::SetUp, random),
            Self::Farms => commons::farms(agents, size, Costs::Lumpy, random),
            Self::ConcaveFarms => commons::farms(agents, size, Costs::Rising, random),
            Self::Dominoes => commons::dominoes(agents, size, random),
            Self::Bargaining => projects::bargaining(agents, size, random),
            Self::Donors => projects::donors(agents, size, random),
            Self::Budgets => projects::budgets(agents, size, random),
            Self::SidePayments => joint::side_payments(agents, size, random),
            Self::Appeals => joint::appeals(agents, size, random),
            Self::Talks => joint::talks(agents, size, random),
            Self::SmoothTreaty => commons::smooth_treaty(agents, size, random),
        }?;
        setting.name(format!("{self}: {agents} agents, size {size}, seed {seed}"));
        Ok(finish(setting))
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|family| family.name() == name).ok_or_else(|| {
            let known: Vec<_> = Self::ALL.iter().map(|family| family.name()).collect();
            Error::Instance(format!("there is no family \"{}\": choose {}", Printable(name), known.join(", ")))
        })
    }
}
