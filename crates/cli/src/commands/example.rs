//! `example`: starter settings that are part of the binary.

use anyhow::Result;
use concessions::request::words;

use crate::choices::one_of;
use crate::output;

/// The text of a starter setting, which is what its name is parsed into.
type Starter = &'static str;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions example orchard > orchard.ron
  concessions example harbour > harbour.csv")]
pub struct Example {
    /// The example to print; without one, they are listed
    #[arg(value_parser = one_of(words::starters()))]
    name: Option<Starter>,
}

impl Example {
    pub fn run(self) -> Result<()> {
        match self.name {
            Some(text) => output::print(text),
            None => {
                let lines = words::starters().into_iter().map(|one| format!("{:13}{}\n", one.name, one.about));
                output::print(lines.collect::<String>())
            }
        }
    }
}
