//! The reductions, readers and generators through their public interface.

#![allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]

mod embeddings;
mod generators;
mod readers;
mod theorems;

use concessions_reductions::model::{Deal, Setting};
use seeds::seeded;

/// Every feasible candidate outcome of a step setting.
fn deals(setting: &Setting) -> Vec<Deal> {
    let outcomes = setting.candidates().expect("the setting is made of steps");
    let feasible = outcomes.outcomes().filter(|outcome| outcome.is_feasible(setting));
    feasible.map(|outcome| Deal::new(setting, outcome).unwrap()).collect()
}
