//! One module for each command.

pub mod check;
pub mod clubs;
pub mod convert;
pub mod example;
pub mod explain;
pub mod front;
pub mod generate;
mod import;
pub mod payments;
mod reduce;
pub mod solve;
pub mod verify;

use std::ffi::OsString;
use std::io::{IsTerminal, stdin};
use std::path::Path;

use anyhow::{Result, ensure};
use clap::CommandFactory;

use crate::input::is_standard;
use crate::progress::{self, Phase};
use crate::show::table::ROWS;
use crate::show::text::Text;
use crate::{Cli, Status, Usage, output};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find the best deal, a fair one, any deal, or the maximal one
    Solve(solve::Solve),
    /// List the deals in which nobody can have more unless another has less
    Front(front::Front),
    /// Say who holds the deal back, and what that costs
    Explain(explain::Explain),
    /// Write the explanation as one HTML page with pictures
    Report(explain::Report),
    /// Find the payments under which nobody gains by lying (VCG)
    Payments(payments::Pay),
    /// List the clubs that no member would leave and no outsider would join
    Clubs(clubs::Clubs),
    /// Validate and classify a setting, and name the method that will be used
    Check(check::Check),
    /// Check an answer or a proposed outcome, and with a proof its claim
    Verify(verify::Verify),
    /// Write a setting in another format
    Convert(convert::Convert),
    /// Make a setting from GENIUS or GeniusWeb profiles
    Import(import::Import),
    /// Print a starter setting
    Example(example::Example),
    /// Print a seeded random setting
    Generate(generate::Generate),
    /// Turn a formula, a cover problem or a knapsack into a setting, as the paper does
    Reduce(reduce::Reduce),
    /// Print a completion script for a shell
    #[command(after_help = "Examples:\n  concessions completions bash > concessions.bash")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn run(self, arguments: &[OsString]) -> Result<Status> {
        match self {
            Self::Generate(_) => progress::enter(Phase::Generating),
            _ if is_typed(arguments) => {}
            _ => progress::enter(Phase::Reading),
        }
        match self {
            Self::Solve(command) => return command.run(),
            Self::Front(command) => return command.run(),
            Self::Explain(command) => return command.run(),
            Self::Report(command) => return command.run(),
            Self::Payments(command) => return command.run(),
            Self::Clubs(command) => return command.run(),
            Self::Reduce(command) => return command.run(),
            Self::Check(command) => command.run()?,
            Self::Verify(command) => command.run()?,
            Self::Convert(command) => command.run()?,
            Self::Import(command) => command.run()?,
            Self::Example(command) => command.run()?,
            Self::Generate(command) => command.run()?,
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "concessions", &mut script);
                output::print(script)?;
            }
        }
        Ok(Status::Answered)
    }
}

/// Whether somebody is about to type a file, which the line of progress would write over.
fn is_typed(arguments: &[OsString]) -> bool {
    let names_standard_input = |argument: &str| ["-", "/dev/stdin"].contains(&argument) || argument.ends_with("=-");
    arguments.iter().any(|argument| argument.to_str().is_some_and(names_standard_input)) && stdin().is_terminal()
}

/// Standard input can be read only once.
fn check_one_is_standard<'a>(files: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    ensure!(files.into_iter().filter(|path| is_standard(path)).count() < 2, Usage("only one file can be -".into()));
    Ok(())
}

/// Whether a result is printed as JSON, or as text with whole or shortened tables.
#[derive(clap::Args)]
struct Layout {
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
    /// Prints the JSON, with its numbers as they were asked for, or the text for this many rows.
    fn print(&self, json: impl FnOnce() -> String, text: impl FnOnce(usize) -> Text) -> Result<()> {
        if self.plain_json {
            output::print_json(&concessions::model::with_plain_numbers(json))
        } else if self.json {
            output::print_json(&json())
        } else {
            output::print_text(&text(rows(self.all)))
        }
    }

    fn is_json(&self) -> bool {
        self.json || self.plain_json
    }
}

/// How many rows a long table is cut to, with `--all` or without.
fn rows(all: bool) -> usize {
    if all { usize::MAX } else { ROWS }
}
