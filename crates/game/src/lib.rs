//! Games: outcomes at which no agent gains by changing its own variables alone.
//!
//! A player's variables fall into blocks that it can choose apart, and blocks that share totals form a market.
//! `guess` proposes a point for each market, and `Market::is_equilibrium` alone accepts it, by the exact best replies
//! of `reply`. Where that is irrational or too long, `near` finds an equilibrium within a tolerance. See `docs/internals/algorithms/equilibrium.md`.
//!
//! This crate serves the other `concessions` crates, and promises no interface.

mod block;
mod equilibrium;
mod estimate;
mod failure;
mod found;
mod game;
mod guess;
mod market;
mod near;
mod odometer;
mod penalties;
mod replies;
mod reply;
mod rules;
mod screen;

pub use estimate::Estimate;
pub use found::Equilibrium;
pub use game::Game;
pub use odometer::advance;
pub use replies::{NoReply, Replies};
pub use rules::{Part, Rules, Stock, Term, Total, TotalTerm, Variable};
pub use screen::{Play, Screen, members_of};
