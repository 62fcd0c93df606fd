//! Writing CSV in either layout, so that it reads back as the same setting and with no note about its names.

mod cells;
mod check;
mod lines;
mod long;
mod wide;

pub use check::Unwritable;
