//! The request for the Pareto front.

use std::num::NonZeroUsize;

use concessions_model::{Options, Setting};

use super::error::Error;

/// Asks for the Pareto front, as [`front`](crate::front) finds it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Front {
    /// The most deals to list. Where the front is sampled, this is the size of the sample.
    pub limit: Option<NonZeroUsize>,
}

impl Front {
    pub(super) fn respond(&self, setting: &Setting, options: &Options) -> Result<crate::Front, Error> {
        crate::front(setting, self.limit.map(usize::from), options).map_err(Error::Unanswered)
    }
}
