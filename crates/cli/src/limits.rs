//! What every solving command shares: threads, the time limit, the gap, Ctrl-C and live progress.

use std::io::{IsTerminal, stderr};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use anyhow::{Context, Result};
use concessions::{Options, Progress, Rational, Stop};
use indicatif::{ProgressBar, ProgressStyle};

use crate::START;
use crate::show::figure::{figure, percent};

/// A run that ends sooner shows no progress.
const QUIET: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this long, with the best deal so far and a valid bound
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
    /// Accept a deal once it is proven within this share of the best, such as 0.01
    #[arg(long, value_name = "RELATIVE", value_parser = not_negative, allow_hyphen_values = true)]
    gap: Option<Rational>,
    /// Threads to use; the answer does not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: Option<u16>,
}

pub fn not_negative(text: &str) -> Result<Rational> {
    let number: Rational = text.parse()?;
    anyhow::ensure!(!number.is_negative(), "it must not be negative");
    Ok(number)
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(not_negative(text)?.to_f64()).unwrap_or(Duration::MAX))
}

impl Limits {
    /// Runs `work` with the options that these limits ask for. From here on, Ctrl-C stops the solver rather
    /// than the process.
    pub fn apply<T, E: Into<anyhow::Error>>(&self, work: impl FnOnce(Options) -> Result<T, E>) -> Result<T> {
        let interrupted = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register(signal_hook::consts::SIGINT, interrupted.clone()).context("cannot catch Ctrl-C")?;
        let mut stop = Stop::default().when(move || interrupted.load(Ordering::Relaxed));
        if let Some(limit) = self.time_limit {
            stop = stop.after(limit.saturating_sub(START.elapsed()));
        }
        let mut options = Options::default().with_stop(stop).with_threads(self.threads.map_or(0, usize::from));
        options.gap.clone_from(&self.gap);

        let line = Arc::new(OnceLock::new());
        if stderr().is_terminal() {
            let line = line.clone();
            options = options.with_progress(move |progress| {
                if START.elapsed() >= QUIET {
                    line.get_or_init(status_line).set_message(describe(progress, START.elapsed()));
                }
            });
        }
        let result = work(options);
        line.get().inspect(|line| line.finish_and_clear());
        result.map_err(Into::into)
    }
}

fn status_line() -> ProgressBar {
    ProgressBar::no_length().with_style(ProgressStyle::with_template("{wide_msg}").expect("the template is valid"))
}

fn describe(Progress { best, bound, .. }: &Progress, elapsed: Duration) -> String {
    let gap = best.as_ref().filter(|best| best.is_positive()).zip(bound.as_ref());
    let parts = [
        Some(format!("{:.1} s", elapsed.as_secs_f64())),
        best.as_ref().map(|best| format!("best {}", figure(best))),
        bound.as_ref().map(|bound| format!("bound {}", figure(bound))),
        gap.map(|(best, bound)| format!("gap {}", percent(&(bound - best), best))),
        Some("(Ctrl-C stops here)".to_owned()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("  ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn progress_shows_what_is_known() {
        let line = |best: Option<i32>, bound: Option<i32>| {
            describe(&Progress::new(best.map(Into::into), bound.map(Into::into), 7), Duration::from_millis(1500))
        };
        assert_eq!(line(Some(200), Some(203)), "1.5 s  best 200  bound 203  gap 1.5%  (Ctrl-C stops here)");
        assert_eq!(line(Some(0), Some(203)), "1.5 s  best 0  bound 203  (Ctrl-C stops here)");
        assert_eq!(line(None, None), "1.5 s  (Ctrl-C stops here)");
    }
}
