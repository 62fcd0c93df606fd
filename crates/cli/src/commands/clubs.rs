//! `clubs`: which groups of agents hold together, or whether one of them does.

use anyhow::{Result, anyhow};
use concessions::incentives::{self, Examination, Sharing};
use concessions::model::AgentId;
use concessions::{Error, Options, Setting};

use super::Layout;
use crate::Status;
use crate::input::Input;
use crate::limits::Limits;
use crate::progress::{self, Phase};
use crate::show::incentives::{clubs, standing};
use crate::show::precision::Precision;
use crate::show::text::Text;
use crate::show::words;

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
    layout: Layout,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
}

impl Clubs {
    pub fn run(self) -> Result<Status> {
        let setting = self.input.setting()?;
        let sharing = if self.transfers { Sharing::Transfers } else { Sharing::None };
        if self.club.is_empty() {
            let found = self.limits.apply(|options| list(setting, sharing, &options))?;
            self.layout.print(|| found.to_json(setting), |rows| list_text(setting, &found, rows))?;
            return Ok(Status::stopped_if(found.is_stopped));
        }
        let members = members(setting, &self.club)?;
        let found = self.limits.apply(|options| incentives::examine(setting, &members, sharing, &options))?;
        self.layout.print(|| found.to_json(setting), |rows| examination_text(setting, &found, rows))?;
        Ok(Status::stopped_if(found.is_stopped))
    }
}

/// The stable clubs, or for too many agents an error that says what to do instead.
pub fn list(setting: &Setting, sharing: Sharing, options: &Options) -> Result<incentives::Clubs> {
    progress::enter(Phase::Listing(options.stop.clone(), setting.agents().len()));
    let found = concessions::clubs(setting, sharing, options);
    progress::enter(Phase::Solving(options.stop.clone()));
    found.map_err(|error| match error {
        Error::TooManyClubs { .. } => anyhow!("{error}. Examine one club with `concessions clubs --club A,B,C`"),
        error => error.into(),
    })
}

/// The agents that `lists` name. A list that is itself a name is not split, so a name may hold commas.
fn members(setting: &Setting, lists: &[String]) -> Result<Vec<AgentId>> {
    let mut members = Vec::new();
    for list in lists {
        if let Ok(agent) = setting.agent(list) {
            members.push(agent);
            continue;
        }
        for name in list.split(',') {
            let agent = setting.agent(name).or_else(|_| setting.agent(name.trim()));
            members.push(agent.map_err(|unknown| anyhow!("--club: {unknown}"))?);
        }
    }
    Ok(members)
}

pub fn list_text(setting: &Setting, found: &incentives::Clubs, rows: usize) -> Text {
    let mut text = Text::default();
    text.heading(&words::title(setting));
    for paragraph in clubs::result(setting, found) {
        text.paragraph(&paragraph);
    }
    text.table(&clubs::stable(setting, found, rows));
    if let Some(best) = found.stable.first() {
        text.table(&clubs::totals(setting, "Best club", &best.standing, &found.extremes, rows));
    }
    text.table(&clubs::unsolved(setting, &found.unsolved, rows)).table(&clubs::undecided(setting, found, rows));
    text
}

pub fn examination_text(setting: &Setting, found: &Examination, rows: usize) -> Text {
    let mut text = Text::default();
    text.heading(&words::title(setting));
    for paragraph in clubs::verdict(setting, found) {
        text.paragraph(&paragraph);
    }
    text.table(&clubs::moves(setting, found, rows));
    if let Some(under_club) = &found.standing {
        text.table(&standing::variables(setting, "This club", under_club, Precision::Exact, rows));
        text.table(&clubs::totals(setting, "This club", under_club, &found.extremes, rows));
    }
    text.table(&clubs::unsolved(setting, &found.unsolved, rows));
    text
}
