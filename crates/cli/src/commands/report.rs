//! `report`: the explanation as a page, or a page to hand to the parties.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use concessions::request::{self, Request, Response, Sources};
use concessions_present as present;

use crate::draft::Draft;
use crate::input::{Input, is_standard};
use crate::limits::Limits;
use crate::question::Question;
use crate::status::Status;
use crate::{asking, layout, output, progress};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  concessions example harbour | concessions report - -o harbour.html
  concessions example orchard | concessions report - --for Apiary -o apiary.html")]
pub struct Report {
    /// The page to write [default: standard output]
    #[arg(short, long, value_name = "PAGE.html")]
    output: Option<PathBuf>,
    /// Show only the deal's terms and totals, which any party may see
    #[arg(long)]
    terms: bool,
    /// Show only the terms, the totals and this party's own figures
    #[arg(long = "for", value_name = "PARTY")]
    party: Option<String>,
    /// Add the payments under which nobody gains by lying
    #[arg(long)]
    payments: bool,
    /// Add the stable clubs
    #[arg(long)]
    clubs: bool,
    /// Let the members of those clubs share their gains
    #[arg(long)]
    transfers: bool,
    /// Add a transfer that no group would reject
    #[arg(long)]
    core: bool,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
}

impl Report {
    pub fn run(self) -> Result<Status> {
        let request = self.request();
        asking::check(&request)?;
        let setting = self.input.setting_within(&self.limits)?;
        let path = self.output.as_ref().filter(|path| !is_standard(path));
        let (draft, response) = self.limits.apply(|options| {
            // A page that could not be written is refused before any solving.
            let draft = path.map(|path| Draft::create(path, [self.input.path()])).transpose()?;
            Ok((draft, asking::respond(setting, &request, &options, None, Sources::default())?))
        })?;
        if let Response::Report(reported) = response {
            reported.note.inspect(|note| output::remark("note", note));
        }
        let page = present::response(setting, response, layout::style(false)).into_string();
        match draft {
            Some(mut draft) => {
                progress::end();
                draft.file.write_all(page.as_bytes()).context("cannot write the page")?;
                draft.commit()?;
            }
            None => output::print(page)?,
        }
        Ok(Status::stopped_if(response.is_stopped()))
    }

    fn request(&self) -> Request {
        let mut report = request::Report::default();
        report.question = self.question.typed();
        report.payments = self.payments;
        report.clubs = self.clubs;
        report.transfers = self.transfers;
        report.core = self.core;
        report.terms = self.terms;
        report.party = self.party.clone();
        Request::Report(report)
    }
}
