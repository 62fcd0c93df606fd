//! The sentences and tables of payments, clubs and walking out. Each table takes the number of rows that a long one is
//! cut to.

pub mod clubs;
pub mod core;
pub mod equilibria;
pub mod payments;
pub mod standing;
pub mod walkouts;
