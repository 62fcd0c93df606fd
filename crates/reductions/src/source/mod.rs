//! The problems that the paper reduces from, with the files that they come in.

mod cnf;
mod knapsack;
mod lines;
mod three_sets;

pub use cnf::{Assignment, Cnf};
pub use knapsack::{Item, Knapsack};
pub use lines::ParseError;
pub use three_sets::ThreeSets;
