//! Amounts that are known only as far as a search went.

use concessions_model::{Answer, Rational, Verdict};

/// What is proven about an amount that is not negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Amount {
    /// It lies between these, which are equal if it is known exactly.
    Between(Rational, Rational),
    /// It is at least this, and no upper bound is known.
    AtLeast(Rational),
    /// It has no bound.
    Infinite,
}

impl Amount {
    pub(crate) const UNKNOWN: Self = Self::AtLeast(Rational::ZERO);

    /// Whether it is proven to be 0.
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Between(_, most) if most.is_zero())
    }

    /// What two findings about one amount prove together.
    pub(super) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Infinite, _) | (_, Self::Infinite) => Self::Infinite,
            (Self::AtLeast(a), Self::AtLeast(b)) => Self::AtLeast(a.max(b)),
            (Self::AtLeast(a), Self::Between(b, most)) | (Self::Between(b, most), Self::AtLeast(a)) => {
                Self::Between(a.max(b), most)
            }
            (Self::Between(a, a_most), Self::Between(b, b_most)) => Self::Between(a.max(b), a_most.min(b_most)),
        }
    }

    /// How far `high` lies above `low`, given that it does not lie below.
    pub(super) fn difference(high: &Supremum, low: &Supremum) -> Self {
        let less = |a: &Option<Rational>, b: &Option<Rational>| Some(a.as_ref()? - b.as_ref()?);
        let least = less(&high.at_least, &low.at_most).unwrap_or_default().max(Rational::ZERO);
        match less(&high.at_most, &low.at_least) {
            Some(most) => Self::Between(least, most),
            None => Self::AtLeast(least),
        }
    }
}

/// What is proven about the supremum of an objective.
pub(super) struct Supremum {
    pub(super) at_least: Option<Rational>,
    pub(super) at_most: Option<Rational>,
}

impl Supremum {
    pub(super) fn exactly(value: &Rational) -> Self {
        Self { at_least: Some(value.clone()), at_most: Some(value.clone()) }
    }

    /// `answer` is to the welfare goal.
    pub(super) fn of(answer: &Answer) -> Self {
        let is_approached = matches!(answer.verdict, Verdict::Unattained(..));
        Self { at_least: if is_approached { answer.bound() } else { answer.value() }, at_most: answer.bound() }
    }
}
