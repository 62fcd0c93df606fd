//! Every solver against brute force, the proof checker and the others: on the fixtures, and on seeded settings.

mod audit;
mod brute_force;
mod elimination;
mod node_counts;
mod random_case;
mod snapshots;
mod soak;
mod trial;
