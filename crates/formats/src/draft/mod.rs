//! A setting as somebody states it: by names, in any order, and not yet checked. Every reader fills in a [`Draft`], and
//! so does a program that writes a setting in Rust.

mod agent;
mod baseline;
mod interaction;
mod joint;
mod mistake;
mod record;
mod total;

pub use agent::AgentBuilder;
pub use baseline::BaselineBuilder;
pub use interaction::InteractionBuilder;
pub use joint::VariableBuilder;
pub use mistake::{Mistake, Repetition, Site};
pub use record::{
    BaselineKind, Draft, Given, Interaction, ListedScores, Note, Part, Quorum, Sum, Term, Variable, When,
};
pub use total::TotalBuilder;

/// Makes a setting of a draft, or says what is wrong with it. A reader may call it with one reading after another, and
/// ends once it succeeds.
pub type Build<'a> = dyn FnMut(Draft) -> Result<(), Mistake> + 'a;
