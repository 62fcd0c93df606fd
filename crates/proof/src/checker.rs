//! What the checkers for all kinds of proof have in common: they take steps, and then say whether those suffice.

use crate::error::Checked;
use crate::text::Step;

/// The checker for one kind of proof.
pub(crate) trait Checker {
    fn step(&mut self, step: Step) -> Checked;

    /// Whether the steps so far prove the claim.
    fn end(&self) -> Checked;
}

/// For the claim that an outcome is feasible, of which it is its own proof (Proposition 2).
pub(crate) struct NoSteps;

impl Checker for NoSteps {
    fn step(&mut self, _: Step) -> Checked {
        Err("an outcome that was found is its own proof, and takes no steps".to_owned())
    }

    fn end(&self) -> Checked {
        Ok(())
    }
}
