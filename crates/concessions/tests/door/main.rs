//! The front door through its public interface.

mod conditions;
mod curves;
mod draw;
mod explanations;
mod fair;
mod fair_lines;
mod incentives;
mod plans;
mod proofs;
mod tables;

use std::sync::atomic::{AtomicUsize, Ordering};

use concessions::{Options, Rational, Setting, Stop};

/// The setting with these agents, in RON.
fn setting(agents: &str) -> Setting {
    Setting::from_ron(&format!("Setting(version: 1, agents: [{agents}])")).unwrap()
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

/// Options whose time is up from the start.
fn stopped() -> Options {
    Options::default().with_stop(Stop::default().when(|| true))
}

/// A stop that comes due once it has been polled this often.
fn after_polls(polls: usize) -> Stop {
    let count = AtomicUsize::new(0);
    Stop::default().when(move || count.fetch_add(1, Ordering::Relaxed) >= polls)
}
