//! Small tools that the `concessions` crates share, and that know nothing of numbers or deals.
//!
//! Only what `concessions-model` exports from here is promised to stay.

mod graph;
mod ids;
mod names;
mod random;
mod sets;
mod stop;
pub mod table;
mod text;
#[cfg(feature = "threads")]
pub mod threads;

pub use graph::strong_components;
pub use ids::{AgentId, IssueId, OptionId, Subject, TotalId, VariableId};
pub use names::{Names, UnknownName};
pub use random::Random;
pub use sets::{DisjointSets, connected};
pub use stop::Stop;
pub use text::{Brief, Printable, labelled};
