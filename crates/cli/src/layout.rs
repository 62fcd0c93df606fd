//! Whether a response is printed as JSON, or as text with whole or shortened tables.

use anyhow::Result;
use concessions::Setting;
use concessions::model::{Spelling, with_plain_numbers};
use concessions::request::Response;
use concessions_present::{self as present, Rows, Style};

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
        let json = if self.plain_json {
            with_plain_numbers(|| response.to_json(setting))
        } else if self.json {
            response.to_json(setting)
        } else {
            None
        };
        match json {
            Some(json) => output::print_json(&json)?,
            None => output::print_shown(present::response(setting, response, self.style()))?,
        }
        Ok(Status::stopped_if(response.is_stopped()))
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
