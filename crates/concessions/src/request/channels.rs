//! What passes between a response and its caller while it is worked out.

use std::io::{BufRead, Write};

/// With none of these, proofs are held in memory, in the request or the response.
#[derive(Default)]
pub struct Channels<'a> {
    /// Takes the proof that `Solve` asks for. What it gets is no proof unless the answer `can_have_proof`.
    pub proof_out: Option<&'a mut dyn Write>,
    /// The proof that `Verify` checks, in place of its own.
    pub proof_in: Option<&'a mut dyn BufRead>,
    /// Hears when the figures of progress change their meaning.
    pub on_stage: Option<&'a dyn Fn(Stage)>,
}

/// What the figures of progress are about. A response begins with `Solving`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The steps are a solver's.
    Solving,
    /// The steps are clubs.
    ListingClubs,
    /// The steps are groups, single agents too.
    ValuingGroups,
}

impl Channels<'_> {
    pub(super) fn enter(&self, stage: Stage) {
        if let Some(listener) = self.on_stage {
            listener(stage);
        }
    }
}
