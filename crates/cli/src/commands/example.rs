//! `example`: starter settings that are part of the binary.

use anyhow::Result;
use clap::ValueEnum;

use crate::output;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions example orchard > orchard.ron
  concessions example harbour > harbour.csv")]
pub struct Example {
    /// The example to print; without one, they are listed
    name: Option<Starter>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Starter {
    /// Two neighbours trade favours (steps, in RON)
    Orchard,
    /// A village pays for quiet (a payment and lines, in RON)
    Airport,
    /// A water level moves either way (a total that can be negative, in RON)
    Lake,
    /// Three parties in a spreadsheet (steps, in CSV)
    Harbour,
    /// Donors care for what charities get in all (totals and budgets, in RON)
    Charities,
    /// Four parties negotiate over a wind farm (issues and reserves, in RON)
    Negotiation,
    /// Three countries pollute one sea (the equilibrium as baseline, in RON)
    Pollution,
    /// Fifteen regions cut their CO2 (quadratic costs, in RON)
    Climate,
}

impl Starter {
    pub fn text(self) -> &'static str {
        match self {
            Self::Orchard => include_str!("../../../concessions/starters/orchard.ron"),
            Self::Airport => include_str!("../../../concessions/starters/airport.ron"),
            Self::Lake => include_str!("../../../concessions/starters/lake.ron"),
            Self::Harbour => include_str!("../../../concessions/starters/harbour.csv"),
            Self::Charities => include_str!("../../../concessions/starters/charities.ron"),
            Self::Negotiation => include_str!("../../../concessions/starters/negotiation.ron"),
            Self::Pollution => include_str!("../../../concessions/starters/pollution.ron"),
            Self::Climate => include_str!("../../../concessions/starters/climate.ron"),
        }
    }
}

impl Example {
    pub fn run(self) -> Result<()> {
        match self.name {
            Some(starter) => output::print(starter.text()),
            None => {
                let starters = Starter::value_variants().iter().filter_map(Starter::to_possible_value);
                let lines = starters.filter_map(|one| Some(format!("{:13}{}\n", one.get_name(), one.get_help()?)));
                output::print(lines.collect::<String>())
            }
        }
    }
}
