//! The text of each command, which `layout` sets in lines.

pub mod ask;
pub mod check;
pub mod explain;
pub mod front;
pub mod incentives;
pub mod layout;
pub mod reduce;
pub mod solve;
pub mod verify;
