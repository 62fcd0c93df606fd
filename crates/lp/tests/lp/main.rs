//! The linear program through its public interface.

#![allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]

mod draw;
mod equations;
mod known;
mod maximal;
mod paper;
mod programs;
mod quadratic;
mod settings;

use concessions_lp::model::{Answer, Goal, Options, Rational, Setting};
use seeds::seeded;

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn solve(setting: &Setting, goal: Goal) -> Answer {
    concessions_lp::solve(setting, &goal, &Options::default()).unwrap()
}
