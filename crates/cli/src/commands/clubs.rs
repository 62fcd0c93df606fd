//! `clubs`: which groups of agents hold together, or whether one of them does.

use anyhow::Result;
use concessions::Setting;
use concessions::request::{self, Request};

use crate::asking::Asking;
use crate::status::Status;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions generate treaty --agents 8 > treaty.ron
  concessions clubs treaty.ron --transfers
  concessions example orchard | concessions clubs - --club Apiary,Orchard")]
pub struct Clubs {
    /// Let members share their gains
    #[arg(long)]
    transfers: bool,
    /// Examine only this club: who would leave, who would join, and by how much
    #[arg(long, value_name = "A,B,C")]
    club: Vec<String>,
    #[command(flatten)]
    asking: Asking,
}

impl Clubs {
    pub fn run(self) -> Result<Status> {
        if self.club.is_empty() {
            let mut clubs = request::Clubs::default();
            clubs.transfers = self.transfers;
            return self.asking.run(&Request::Clubs(clubs));
        }
        let setting = self.asking.input.setting_within(&self.asking.limits)?;
        let mut examine = request::Examine::default();
        examine.club = self.club.iter().flat_map(|list| names(setting, list)).map(str::to_owned).collect();
        examine.transfers = self.transfers;
        self.asking.run_on(setting, &Request::Examine(examine))
    }
}

/// The names in `list`. What is itself an agent's name is neither split nor trimmed, so a name may hold commas.
fn names<'a>(setting: &Setting, list: &'a str) -> Vec<&'a str> {
    let is_name = |text: &str| setting.agent(text).is_ok();
    if is_name(list) {
        return vec![list];
    }
    list.split(',').map(|name| if is_name(name) { name } else { name.trim() }).collect()
}
