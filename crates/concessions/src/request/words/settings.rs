//! The settings that can be had by name.

use concessions_model::Setting;

use super::choices::Choice;
use crate::reductions;
use crate::reductions::generate::Family;

/// The seed of a generated setting, unless another is given.
pub const DEFAULT_SEED: u64 = 1;

/// The text of each starter setting.
pub fn starters() -> Vec<Choice<&'static str>> {
    vec![
        Choice {
            name: "orchard",
            about: "Two neighbours trade favours (steps, in RON)",
            value: include_str!("../../../starters/orchard.ron"),
        },
        Choice {
            name: "airport",
            about: "A village pays for quiet (a payment and lines, in RON)",
            value: include_str!("../../../starters/airport.ron"),
        },
        Choice {
            name: "lake",
            about: "A water level moves either way (a total that can be negative, in RON)",
            value: include_str!("../../../starters/lake.ron"),
        },
        Choice {
            name: "harbour",
            about: "Three parties in a spreadsheet (steps, in CSV)",
            value: include_str!("../../../starters/harbour.csv"),
        },
        Choice {
            name: "charities",
            about: "Donors care for what charities get in all (totals and budgets, in RON)",
            value: include_str!("../../../starters/charities.ron"),
        },
        Choice {
            name: "negotiation",
            about: "Four parties negotiate over a wind farm (issues and reserves, in RON)",
            value: include_str!("../../../starters/negotiation.ron"),
        },
        Choice {
            name: "council",
            about: "Three wards vote on a tram (a quorum and interactions, in RON)",
            value: include_str!("../../../starters/council.ron"),
        },
        Choice {
            name: "carbon",
            about: "Emissions stay in the air for decades (stocks, in RON)",
            value: include_str!("../../../starters/carbon.ron"),
        },
        Choice {
            name: "pollution",
            about: "Three countries pollute one sea (the equilibrium as baseline, in RON)",
            value: include_str!("../../../starters/pollution.ron"),
        },
        Choice {
            name: "climate",
            about: "Fifteen regions cut their CO2 (quadratic costs, in RON)",
            value: include_str!("../../../starters/climate.ron"),
        },
    ]
}

pub fn families() -> Vec<Choice<Family>> {
    Family::ALL.iter().map(|&value| Choice { name: value.name(), about: value.about(), value }).collect()
}

/// A setting of `family`. A size that is not given is a small, typical one.
pub fn generate(
    family: Family,
    agents: Option<usize>,
    size: Option<usize>,
    seed: u64,
) -> Result<Setting, reductions::Error> {
    let (typical_agents, typical_size) = family.default_sizes();
    family.generate(agents.unwrap_or(typical_agents), size.unwrap_or(typical_size), seed)
}
