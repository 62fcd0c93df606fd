//! The search over pieces against brute force, the proof checker and answers known by hand.

mod brute_force;
mod draw;
mod known;
mod quadratic;
mod straight;

use std::sync::atomic::{AtomicUsize, Ordering};

use concessions_model::{Answer, Goal, Options, Rational, Setting, Stop};

use super::{Plan, solve_by};

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

/// A property test's configuration, with a fixed seed.
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

/// Solves a piecewise linear setting, and has the proof checked if the answer can have one.
fn proven(plan: Plan, setting: &Setting, goal: &Goal, options: &Options) -> Answer {
    let mut proof = Vec::new();
    let answer = solve_by(plan, setting, goal, options, Some(&mut proof)).unwrap();
    if !["unattained", "stopped"].contains(&answer.verdict.status()) {
        let checked = concessions_proof::check(setting, &answer, &proof[..]);
        assert!(checked.is_ok(), "{checked:?} for {goal:?} in\n{}", String::from_utf8_lossy(&proof));
    }
    answer
}

/// Due once it has been asked this often.
fn after_polls(polls: usize) -> Stop {
    let count = AtomicUsize::new(0);
    Stop::default().when(move || count.fetch_add(1, Ordering::Relaxed) >= polls)
}
