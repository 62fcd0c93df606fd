//! The `concessions` command: arguments, files, printing and signals around the `concessions` library. It is a library
//! only so that the Python package can share it, and none of its items is promised to stay.
//!
//! Many runs take a few milliseconds, so nothing is set up before it is needed, and results are written once.

mod commands;
mod draft;
#[doc(hidden)]
pub mod embedded;
mod escape;
mod input;
mod limits;
mod output;
mod progress;
mod question;
mod report;
mod show;
mod submission;

use std::ffi::OsString;
use std::sync::LazyLock;
use std::time::Instant;

use clap::Parser;

/// When the process began. Time limits count from here.
static START: LazyLock<Instant> = LazyLock::new(Instant::now);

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
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

impl Cli {
    /// Ends the process after help or bad usage. clap quotes a bad argument as it is, so the message is the one
    /// for the escaped arguments.
    fn from_arguments(arguments: &[OsString]) -> Self {
        Self::try_parse_from(arguments).unwrap_or_else(|error| {
            let escaped = Self::try_parse_from(arguments.iter().cloned().map(escape::argument));
            escaped.err().unwrap_or(error).exit()
        })
    }
}

/// How a command that did not fail ended.
#[derive(Clone, Copy)]
pub(crate) enum Status {
    Answered = 0,
    Stopped = 3,
}

impl Status {
    fn of(answer: &concessions::Answer) -> Self {
        Self::stopped_if(matches!(answer.verdict, concessions::Verdict::Stopped(..)))
    }

    fn stopped_if(is_stopped: bool) -> Self {
        if is_stopped { Self::Stopped } else { Self::Answered }
    }
}

/// Arguments that make no sense together, whatever the input.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
#[doc(hidden)]
pub struct Usage(String);

/// Runs the command that `arguments` give after the program's name, and ends the process.
#[doc(hidden)]
pub fn main(arguments: Vec<OsString>) -> ! {
    LazyLock::force(&START);
    progress::begin();
    let result = Cli::from_arguments(&arguments).command.run(&arguments);
    progress::end();
    let status = match result {
        Ok(status) => status as i32,
        Err(error) => {
            output::remark("error", &format!("{error:#}"));
            if error.is::<Usage>() { 2 } else { 1 }
        }
    };
    // All output has been flushed. This exit skips the thousands of destructors that HiGHS registers.
    signal_hook::low_level::exit(status)
}
