//! An outcome as plain data. It knows no setting, so that a setting can hold its baseline.

use std::ops::Index;

use crate::{IssueId, OptionId, Rational, VariableId};

/// A value within its range for every variable of a setting, and an option for every issue.
///
/// Methods that take a setting need the one that the outcome was made for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Outcome {
    pub(super) values: Vec<Rational>,
    pub(super) choices: Vec<OptionId>,
}

impl Outcome {
    /// The values, in the order of [`Setting::variables`](crate::Setting::variables).
    pub fn values(&self) -> &[Rational] {
        &self.values
    }

    /// The options, in the order of [`Setting::issues`](crate::Setting::issues).
    pub fn choices(&self) -> &[OptionId] {
        &self.choices
    }

    /// The option that `issue` has.
    pub fn choice(&self, issue: IssueId) -> OptionId {
        self.choices[issue.index()]
    }
}

impl Index<VariableId> for Outcome {
    type Output = Rational;

    #[inline]
    fn index(&self, variable: VariableId) -> &Rational {
        &self.values[variable.index()]
    }
}
