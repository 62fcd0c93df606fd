//! The front door through its public interface.

#![allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]

mod between_steps;
mod concave;
mod conditions;
mod curves;
mod draw;
mod elicitation;
mod explanations;
mod fair;
mod fair_lines;
mod incentives;
mod plans;
mod proofs;
mod requests;
mod stops;
mod tables;
mod wholes;

use concessions::{Options, Rational, Setting, Stop};
use seeds::after_polls;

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
