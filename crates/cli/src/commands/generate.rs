//! `generate`: a seeded setting from one of the project's families.

use anyhow::Result;
use concessions::reductions::generate::Family;
use concessions::request::words::{self, Form};

use crate::choices::one_of;
use crate::output;
use crate::status::Usage;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  concessions generate treaty --agents 20 --size 5 --seed 7 | concessions solve -")]
pub struct Generate {
    /// The kind of setting
    #[arg(value_parser = one_of(words::families()))]
    family: Family,
    /// How many agents [default: a small, typical number]
    #[arg(long, value_name = "N")]
    agents: Option<usize>,
    /// The family's other size
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    /// The same seed gives the same setting on any machine
    #[arg(long, default_value_t = words::DEFAULT_SEED)]
    seed: u64,
    /// The format to write
    #[arg(long, value_name = "FORMAT", default_value = "ron", value_parser = one_of(words::forms()))]
    to: Form,
}

impl Generate {
    pub fn run(self) -> Result<()> {
        let setting = words::generate(self.family, self.agents, self.size, self.seed);
        output::print_setting(&setting.map_err(|error| Usage(error.to_string()))?, self.to)
    }
}
