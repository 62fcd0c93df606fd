//! The request for an explanation.

use concessions_model::{Goal, Options, Setting};

use super::error::Error;
use super::question::Question;
use crate::{Explanation, Impasse};

/// Asks who holds a deal back, as [`explain_for`](crate::explain_for) finds it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Explain {
    /// Which deal is explained.
    pub question: Question,
}

/// All that can be said. An impasse is a result here, and no failure of the request.
pub(super) type Finding = Result<Explanation, Box<Impasse>>;

impl Explain {
    pub(super) fn respond(&self, setting: &Setting, options: &Options) -> Result<Finding, Error> {
        finding(setting, &self.question.whole_goal(), &self.question.weigh(setting, options)?)
    }
}

pub(super) fn finding(setting: &Setting, goal: &Goal, options: &Options) -> Result<Finding, Error> {
    match crate::explain_for(setting, goal, options) {
        Ok(explanation) => Ok(Ok(explanation)),
        Err(crate::Error::Impasse(impasse)) => Ok(Err(impasse)),
        Err(cause) => Err(Error::Unanswered(cause)),
    }
}
