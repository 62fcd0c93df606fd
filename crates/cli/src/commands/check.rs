//! `check`: what was read, and the paper's classes that the setting lies in.

use anyhow::Result;
use concessions::Stop;
use concessions_present as present;

use crate::input::Input;
use crate::{layout, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  concessions example lake | concessions check -")]
pub struct Check {
    /// List every agent and variable, however many
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    input: Input,
}

impl Check {
    pub fn run(self) -> Result<()> {
        let setting = self.input.ranged_setting(Stop::default())?;
        output::print_text(present::check_ranged(setting, layout::style(self.all)))
    }
}
