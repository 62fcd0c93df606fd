//! The values that a search holds one quantity to.

use concessions_model::Rational;

/// The values that a quantity is held to.
#[derive(Clone, Debug, PartialEq)]
pub struct Range {
    /// The least.
    pub min: Rational,
    /// The greatest, or what they stay below.
    pub max: Option<Rational>,
    /// Whether they stay below `max`.
    pub is_open: bool,
}

impl Range {
    /// Whether `x` is one of the values.
    pub fn contains(&self, x: &Rational) -> bool {
        self.min <= *x && self.reaches(x)
    }

    /// Whether the range goes up as far as `x`.
    pub fn reaches(&self, x: &Rational) -> bool {
        self.max.as_ref().is_none_or(|max| x < max || x == max && !self.is_open)
    }
}
