//! The request to check an answer or a proposed outcome, which runs no solver.

use std::io::BufRead;

use concessions_model::{Answer, Deal, Setting, Submission};

use super::channels::Channels;
use super::error::Error;
use crate::proof;

/// Asks whether an outcome is feasible, or whether an answer's duals and proof are valid. A check that fails is an
/// [`Error`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verify {
    /// What is checked. [`Submission::from_json`] has checked all of an answer that needs no proof.
    pub submission: Submission,
    /// The proof that came with the answer.
    pub proof: Option<Vec<u8>>,
}

/// The response to [`Verify`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// What has passed the check.
    pub submission: Submission,
    /// Whether a proof has shown the answer's claim.
    pub has_valid_proof: bool,
    /// Whether the answer's duals have shown it. Duals that do not cover the setting or the claim are left unchecked.
    pub has_valid_duals: bool,
}

impl Verify {
    /// Asks about `submission`, with no proof.
    pub fn new(submission: Submission) -> Self {
        Self { submission, proof: None }
    }

    pub(super) fn respond(&self, setting: &Setting, channels: Channels) -> Result<Verified, Error> {
        let mut in_memory = self.proof.as_deref();
        let steps: Option<&mut dyn BufRead> = match (channels.proof_in, &mut in_memory) {
            (Some(stream), _) => Some(stream),
            (None, Some(bytes)) => Some(bytes),
            (None, None) => None,
        };
        let has_valid_proof = steps.is_some();
        let has_valid_duals = match &self.submission {
            Submission::Answer(answer) => {
                let has_valid_duals = check_duals(setting, answer)?;
                if let Some(steps) = steps {
                    proof::check(setting, answer, steps).map_err(Error::Proof)?;
                }
                has_valid_duals
            }
            Submission::Outcome(_) if steps.is_some() => return Err(Error::BareOutcome),
            Submission::Outcome(outcome) => {
                let deal = Deal::new(setting, outcome.clone());
                deal.map_err(|cause| Error::Infeasible(outcome.clone().into(), cause))?;
                false
            }
        };
        Ok(Verified { submission: self.submission.clone(), has_valid_proof, has_valid_duals })
    }
}

/// Whether the answer has duals that show its claim. It fails if they should, and do not.
fn check_duals(setting: &Setting, answer: &Answer) -> Result<bool, Error> {
    match proof::check_duals(setting, answer) {
        Ok(()) => Ok(true),
        Err(proof::Error::Unsupported(_)) => Ok(false),
        Err(cause) => Err(Error::Duals(cause)),
    }
}
