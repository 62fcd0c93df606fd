//! The linear program through its public interface.

mod draw;
mod known;
mod maximal;
mod paper;
mod programs;
mod quadratic;
mod settings;

use concessions_lp::model::{Answer, Goal, Options, Rational, Setting};

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn solve(setting: &Setting, goal: Goal) -> Answer {
    concessions_lp::solve(setting, &goal, &Options::default()).unwrap()
}

/// A property test's configuration, with a fixed seed.
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
