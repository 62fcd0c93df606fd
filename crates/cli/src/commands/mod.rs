//! The command line, with one module for each command.

mod ask;
mod check;
mod clubs;
mod convert;
mod core;
mod equilibria;
mod example;
mod explain;
mod front;
mod generate;
mod import;
mod payments;
mod reduce;
mod report;
mod solve;
mod verify;

use std::ffi::OsString;
use std::io::{IsTerminal, stdin};

use anyhow::Result;
use clap::{CommandFactory, Parser};

use crate::progress::{self, Phase};
use crate::status::Status;
use crate::{escape, output};

/// Finds the best deal among parties whose actions affect each other, exactly, and explains it.
#[derive(Parser)]
#[command(
    name = "concessions",
    bin_name = "concessions",
    version,
    after_help = "\
Examples:
  concessions example orchard > orchard.ron
  concessions solve orchard.ron
  concessions explain orchard.ron
  concessions report orchard.ron -o orchard.html

Exit status: 0 answered (\"none\" is an answer), 1 bad input or a failed check, 2 bad usage, 3 stopped early."
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

// Only the command that is run has its flags set up.
#[derive(clap::Subcommand)]
#[command(defer = true)]
enum Command {
    /// Find the best deal, a fair one, any deal, or the maximal one
    Solve(solve::Solve),
    /// List the deals in which nobody can have more unless another has less
    Front(front::Front),
    /// Say who holds the deal back, and what that costs
    Explain(explain::Explain),
    /// Write the explanation as one HTML page with pictures
    Report(report::Report),
    /// Where figures are only ranges, find the sure deal and what to ask next
    Ask(ask::Ask),
    /// Find the payments under which nobody gains by lying (VCG)
    Payments(payments::Pay),
    /// List the clubs that no member would leave and no outsider would join
    Clubs(clubs::Clubs),
    /// List every outcome at which no agent gains by changing its own variables
    Equilibria(equilibria::Equilibria),
    /// Find a transfer that no group would reject, and the Shapley value
    Core(core::Core),
    /// Validate and classify a setting, and name the method that will be used
    Check(check::Check),
    /// Check an answer or a proposed outcome, and with a proof its claim
    Verify(verify::Verify),
    /// Write a setting in another format
    Convert(convert::Convert),
    /// Make a setting from GENIUS, GeniusWeb or NegMAS profiles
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

impl Cli {
    /// Ends the process after help or bad usage. clap quotes a bad argument as it is, so the message is the one
    /// for the escaped arguments.
    pub fn from_arguments(arguments: &[OsString]) -> Self {
        Self::try_parse_from(arguments).unwrap_or_else(|error| {
            let escaped = Self::try_parse_from(arguments.iter().cloned().map(escape::argument));
            escaped.err().unwrap_or(error).exit()
        })
    }

    pub fn run(self, arguments: &[OsString]) -> Result<Status> {
        match self.command {
            Command::Generate(_) => progress::enter(Phase::Generating),
            _ if is_typed(arguments) => {}
            _ => progress::enter(Phase::Reading),
        }
        match self.command {
            Command::Solve(command) => return command.run(),
            Command::Front(command) => return command.run(),
            Command::Explain(command) => return command.run(),
            Command::Report(command) => return command.run(),
            Command::Ask(command) => return command.run(),
            Command::Payments(command) => return command.run(),
            Command::Clubs(command) => return command.run(),
            Command::Equilibria(command) => return command.run(),
            Command::Core(command) => return command.run(),
            Command::Reduce(command) => return command.run(),
            Command::Check(command) => command.run()?,
            Command::Verify(command) => command.run()?,
            Command::Convert(command) => command.run()?,
            Command::Import(command) => command.run()?,
            Command::Example(command) => command.run()?,
            Command::Generate(command) => command.run()?,
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "concessions", &mut script);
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
