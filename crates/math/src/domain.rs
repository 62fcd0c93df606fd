//! The kinds of range that a variable can have.

use crate::Rational;

/// Which values from 0 to its `max` a variable takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// All of them.
    Continuous,
    /// The whole numbers.
    Whole,
    /// 0 and its breakpoints. In version 2, this is so if all its curves are steps. An outcome may still give it an
    /// amount between two of them, wherever that changes no total.
    Breakpoints,
}

impl Domain {
    /// `max`, rounded down if the values are whole.
    #[doc(hidden)]
    pub fn greatest(self, max: &Rational) -> Rational {
        if self == Self::Whole { max.floor() } else { max.clone() }
    }
}
