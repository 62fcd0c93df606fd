//! `front`: the Pareto front of the agents with a veto.

use std::num::NonZeroUsize;

use anyhow::Result;
use concessions::Setting;

use super::Layout;
use crate::Status;
use crate::input::Input;
use crate::limits::Limits;
use crate::show::text::Text;
use crate::show::{deals, fair, words};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions example negotiation | concessions front -
  concessions example lake | concessions front - --limit 10 --json")]
pub struct Front {
    /// List no more than N deals; where the front is sampled, this is the size of the sample
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
}

impl Front {
    pub fn run(self) -> Result<Status> {
        let setting = self.input.setting()?;
        let front = self.limits.apply(|options| concessions::front(setting, self.limit.map(usize::from), &options))?;
        self.layout.print(|| front.to_json(setting), |rows| text(setting, &front, rows))?;
        Ok(Status::stopped_if(front.is_stopped))
    }
}

pub fn text(setting: &Setting, front: &concessions::Front, rows: usize) -> Text {
    let mut text = Text::default();
    text.heading(&words::title(setting)).paragraph(&fair::front(setting, front));
    text.table(&deals::front(setting, front, rows));
    text
}
