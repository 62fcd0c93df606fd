//! Every solver against brute force, the proof checker and the others: on the fixtures, and on seeded settings.

#![allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]

mod audit;
mod brute_force;
mod elimination;
mod node_counts;
mod random_case;
mod snapshots;
mod soak;
mod trial;
