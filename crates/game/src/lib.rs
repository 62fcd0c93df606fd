//! Games: outcomes at which no agent gains by changing its own variables alone.
//!
//! A player's variables fall into blocks that it can choose apart, and blocks that share totals form a market.
//! `guess` proposes a point for each market, and `Market::is_equilibrium` alone accepts it, by the exact best replies
//! of `reply`. See `docs/algorithms/equilibrium.md`.
//!
//! This crate serves the other `concessions` crates, and promises no interface.

mod block;
mod equilibrium;
mod failure;
mod guess;
mod market;
mod odometer;
mod replies;
mod reply;
mod rules;
mod screen;

pub use equilibrium::Game;
pub use replies::{NoReply, Replies};
pub use rules::{Part, Rules, Term, Total, TotalTerm, Variable};
pub use screen::{Estimate, Play, Screen, members_of};
