//! `convert`: a setting in another form.

use anyhow::Result;
use concessions::request::words::{self, Form};

use crate::choices::one_of;
use crate::input::Input;
use crate::output;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions example orchard | concessions convert - --to csv > orchard.csv
  concessions convert orchard.csv --to wide
  concessions convert orchard.csv --to lp > orchard.lp")]
pub struct Convert {
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = one_of(words::forms()))]
    to: Form,
    #[command(flatten)]
    input: Input,
}

impl Convert {
    pub fn run(self) -> Result<()> {
        output::print_setting(self.input.setting()?, self.to)
    }
}
