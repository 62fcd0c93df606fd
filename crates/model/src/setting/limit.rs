//! The two sides on which a total can be limited.

use crate::Rational;

/// One of the two limits that a total can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Limit {
    /// The least value that it may have.
    Min,
    /// The greatest.
    Max,
}

impl Limit {
    /// Both, `Min` first.
    pub const BOTH: [Self; 2] = [Self::Min, Self::Max];

    /// `"min"` or `"max"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Min => "min",
            Self::Max => "max",
        }
    }

    /// How far `value` lies within this limit, when the limit is `at`. It is negative if the limit is broken.
    pub fn room(self, at: &Rational, value: &Rational) -> Rational {
        match self {
            Self::Min => value - at,
            Self::Max => at - value,
        }
    }
}
