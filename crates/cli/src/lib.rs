//! The `concessions` command: arguments, files, signals and progress around the `concessions` library, whose responses
//! `concessions-present` puts into words. It is a library only so that the Python package can have the command too, and
//! none of its items is promised to stay.
//!
//! Many runs take a few milliseconds, so nothing is set up before it is needed, and results are written once.

mod asking;
mod choices;
mod clock;
mod commands;
mod draft;
mod escape;
mod input;
mod interview;
mod layout;
mod limits;
mod output;
mod progress;
mod question;
mod status;

use std::ffi::OsString;

use crate::commands::Cli;
use crate::status::{Status, Stopped, Usage};

/// Runs the command that `arguments` give after the program's name, and ends the process.
#[doc(hidden)]
pub fn main(arguments: Vec<OsString>) -> ! {
    clock::start();
    progress::begin();
    let result = Cli::from_arguments(&arguments).run(&arguments);
    progress::end();
    let status = match result {
        Ok(status) => status as i32,
        Err(error) => {
            output::remark("error", &format!("{error:#}"));
            match error {
                _ if error.is::<Usage>() => 2,
                _ if error.is::<Stopped>() => Status::Stopped as i32,
                _ => 1,
            }
        }
    };
    // All output has been flushed. This exit skips the thousands of destructors that HiGHS registers.
    signal_hook::low_level::exit(status)
}
