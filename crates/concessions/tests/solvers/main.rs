//! Every solver against brute force, the proof checker and the others: on the fixtures, and on seeded settings.

#![allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]

mod agreement;
mod audit;
mod brute_force;
mod case;
mod draw;
mod elimination;
mod excuse;
mod family;
mod grounds;
mod node_counts;
mod question;
mod snapshots;
mod soak;
mod soak_version_3;
mod tally;
mod trial;
mod truth;
mod workers;
