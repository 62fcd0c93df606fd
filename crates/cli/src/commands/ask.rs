//! `ask`: the sure deal of a setting with ranges, and the next questions.

use std::path::PathBuf;

use anyhow::Result;
use concessions::Rational;
use concessions::elicitation::{self, ask};
use concessions::request::words;
use concessions_present::{self as present, Shown};

use crate::asking::Asking;
use crate::interview::Interview;
use crate::status::Status;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  printf 'issue,option,Port,Town\\nsite,north,10..16,3\\nsite,south,8,6\\n' | concessions ask -
  concessions example negotiation | concessions ask - --tolerance 5 --json

A range is 12..16 in a sheet, Range(12, 16) in RON, and {\"range\": [12, 16]} in JSON.")]
pub struct Ask {
    /// Ask no more once no deal can beat the sure one by more than this much welfare
    #[arg(long, value_name = "T", default_value = "0", value_parser = words::not_negative, allow_hyphen_values = true)]
    tolerance: Rational,
    /// Take answers at the terminal, and save the narrowed setting after each
    #[arg(long)]
    interactive: bool,
    /// Where to save it: a .ron, .json or .csv file, which may be the one that is read [default: NAME.narrowed.EXT]
    #[arg(short, long, value_name = "FILE", requires = "interactive")]
    output: Option<PathBuf>,
    #[command(flatten)]
    asking: Asking,
}

impl Ask {
    pub fn run(self) -> Result<Status> {
        let Asking { layout, input, limits } = &self.asking;
        let interview = self.interactive.then(|| Interview::new(input.path(), self.output)).transpose()?;
        let setting = input.ranged_setting(limits.options().stop)?;
        let found = match interview {
            // Every answer is saved at once, so here Ctrl-C may simply end the process.
            Some(interview) => interview.run(setting, &self.tolerance, &limits.options())?,
            None => limits.apply(|options| Ok(ask(setting, &self.tolerance, &options)?))?,
        };
        let shown = |style| Shown::Text(present::assessment(setting, &found, style));
        layout.print_either(|| Some(found.to_json(setting)), shown)?;
        Ok(Status::stopped_if(found.status == elicitation::Status::Stopped))
    }
}
