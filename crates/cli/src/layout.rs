//! Whether a response is printed as JSON, or as text with whole or shortened tables.

use anyhow::Result;
use concessions::Setting;
use concessions::model::{Spelling, with_plain_numbers};
use concessions::request::Response;
use concessions_present::{self as present, Rows, Shown, Style};

use crate::output;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Layout {
    /// Print JSON, with every figure exact
    #[arg(long)]
    json: bool,
    /// Print JSON with plain numbers, which are rounded and so cannot be verified
    #[arg(long)]
    plain_json: bool,
    /// In text, list every agent and variable, however many
    #[arg(long)]
    all: bool,
}

impl Layout {
    /// Prints `response` as it was asked for, and says how the command has ended.
    pub fn print(&self, setting: &Setting, response: &Response) -> Result<Status> {
        let shown = |style| present::response(setting, response, style);
        self.print_either(|| response.to_json(setting), shown)?;
        Ok(Status::stopped_if(response.is_stopped()))
    }

    /// Prints the `json` if that was asked for and there is any, and else what is `shown`.
    pub fn print_either(
        &self,
        json: impl FnOnce() -> Option<String>,
        shown: impl FnOnce(Style) -> Shown,
    ) -> Result<()> {
        let json = if self.plain_json {
            with_plain_numbers(json)
        } else if self.json {
            json()
        } else {
            None
        };
        match json {
            Some(json) => output::print_json(&json),
            None => output::print_shown(shown(self.style())),
        }
    }

    pub fn is_json(&self) -> bool {
        self.json || self.plain_json
    }

    pub fn style(&self) -> Style {
        style(self.all)
    }
}

/// The style of the binary's text, with `--all` or without.
pub fn style(all: bool) -> Style {
    Style { spelling: Spelling::Flags, rows: if all { Rows::All } else { Rows::FewUnlessAsked } }
}
