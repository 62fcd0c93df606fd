//! Describing what happens with no deal.

use concessions_math::Rational;

use super::record::{BaselineKind, Draft, Given};

/// Describes the baseline of a setting that is being built.
#[derive(Debug)]
pub struct BaselineBuilder<'a> {
    draft: &'a mut Draft,
}

impl Draft {
    /// States what happens with no deal, by its values.
    pub fn baseline(&mut self) -> BaselineBuilder<'_> {
        self.baseline_kind = BaselineKind::Outcome;
        BaselineBuilder { draft: self }
    }

    /// Says that the baseline is an equilibrium, in place of any values.
    pub fn equilibrium(&mut self) {
        self.baseline_kind = BaselineKind::Equilibrium;
        self.baseline.clear();
    }
}

impl BaselineBuilder<'_> {
    /// Gives `variable` this value.
    pub fn value(&mut self, variable: impl AsRef<str>, value: impl Into<Rational>) -> &mut Self {
        self.given(variable.as_ref(), Given::Number(value.into()))
    }

    /// Gives `issue` this option.
    pub fn option(&mut self, issue: impl AsRef<str>, option: impl Into<String>) -> &mut Self {
        self.given(issue.as_ref(), Given::Text(option.into()))
    }

    pub(crate) fn given(&mut self, name: &str, given: Given) -> &mut Self {
        let name = self.draft.names.intern(name);
        self.draft.baseline.push((name, given));
        self
    }
}
