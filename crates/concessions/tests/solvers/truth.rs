//! What is known about a question before any solver is asked.

use concessions::{Deal, Rational};

use crate::elimination::Supremum;

/// Two figures between which the supremum of a [question's measure](crate::question::Question) lies, and some deals.
#[derive(Clone)]
pub struct Truth {
    pub at_least: Supremum,
    pub at_most: Supremum,
    /// For a goal that is about gains: deals that an answer must not fall short of.
    pub rivals: Vec<Deal>,
    pub coverage: Coverage,
}

/// How much the rivals stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    /// Better deals may exist.
    Sample,
    /// No deal has a greater product of gains, or least share, than the best of them, but for rounding.
    HoldsBest,
    /// Every deal gives the utilities of one of them.
    Complete,
}

impl Truth {
    pub fn between(at_least: Supremum, at_most: Supremum) -> Self {
        Self { at_least, at_most, rivals: Vec::new(), coverage: Coverage::Sample }
    }

    pub fn unknown() -> Self {
        Self::between(Supremum::Empty, Supremum::Infinite)
    }

    pub fn exactly(supremum: Supremum) -> Self {
        Self::between(supremum.clone(), supremum)
    }

    /// The best value is `value`, or up to `doubt` more.
    pub fn near(value: Rational, doubt: Rational) -> Self {
        Self::between(Supremum::reached(value.clone()), Supremum::reached(value + doubt))
    }

    pub fn with_rivals(self, rivals: Vec<Deal>, coverage: Coverage) -> Self {
        Self { rivals, coverage, ..self }
    }

    pub fn is_exact(&self) -> bool {
        self.at_least == self.at_most
    }

    pub fn is_unknown(&self) -> bool {
        self.at_least == Supremum::Empty && self.at_most == Supremum::Infinite
    }
}
