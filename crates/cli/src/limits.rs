//! What every solving command shares: threads, the time limit, the gap, and the signals that stop a run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, Result};
use concessions::request::words;
use concessions::{Options, Rational};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::clock;
use crate::progress::{self, Phase};

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this long, with the best deal so far and a valid bound
    #[arg(long, value_name = "SECONDS", value_parser = words::seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
    /// Accept a deal once it is proven within this share of the best, such as 0.01
    #[arg(long, value_name = "RELATIVE", value_parser = words::not_negative, allow_hyphen_values = true)]
    gap: Option<Rational>,
    /// Threads to use; the answer does not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = words::threads)]
    threads: Option<usize>,
}

impl Limits {
    /// The options that these limits ask for, which know nothing of signals.
    pub fn options(&self) -> Options {
        words::Limits { time_limit: self.time_limit, gap: self.gap.clone(), threads: self.threads }
            .options(clock::elapsed())
    }

    /// Runs `work` with the options that these limits ask for. From here on, Ctrl-C and SIGTERM stop the
    /// solver rather than the process. A second signal changes nothing, since `timeout` sends its own twice.
    pub fn apply<T>(&self, work: impl FnOnce(Options) -> Result<T>) -> Result<T> {
        let interrupted = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, interrupted.clone()).context("cannot catch Ctrl-C and SIGTERM")?;
        }
        let mut options = self.options();
        options.stop = options.stop.when(move || interrupted.load(Ordering::Relaxed));
        if progress::is_shown() {
            options = options.with_progress(progress::report);
        }

        progress::enter(Phase::Solving(options.stop.clone()));
        let result = work(options);
        progress::enter(Phase::Writing);
        result
    }
}
