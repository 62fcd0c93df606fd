//! Why values are not an outcome, or an outcome is not a deal.

use concessions_base::Brief;
use concessions_math::figure;

use crate::{Limit, Rational, UnknownName};

/// Why values are not an outcome, or an outcome is not the certificate that it was offered as.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The number of values is not the number of variables.
    #[error("the outcome has {given} values, but the setting has {expected} variables")]
    Length {
        /// How many values there are.
        given: usize,
        /// How many variables there are.
        expected: usize,
    },
    /// The number of options is not the number of issues.
    #[error("the outcome has {given} options, but the setting has {expected} issues")]
    #[non_exhaustive]
    Choices {
        /// How many options there are.
        given: usize,
        /// How many issues there are.
        expected: usize,
    },
    /// A value was given for a variable that does not exist.
    #[error(transparent)]
    Unknown(#[from] UnknownName),
    /// Two values were given for the variable of this name.
    #[error("the variable \"{}\" is given twice", Brief(.0))]
    Repeated(String),
    /// A value is negative or above its variable's `max`.
    #[error("\"{}\" is {value}, {}", Brief(.variable), .max.as_ref().filter(|_| .value.is_positive()).map_or("which is negative".to_owned(), |max| format!("above its max of {max}")))]
    OutOfRange {
        /// The name of the variable.
        variable: String,
        /// The value given.
        value: Rational,
        /// The variable's `max`.
        max: Option<Rational>,
    },
    /// A whole variable has a fraction.
    #[error("\"{}\" is {}, but takes whole numbers only", Brief(.variable), figure(.value))]
    #[non_exhaustive]
    NotWhole {
        /// The name of the variable.
        variable: String,
        /// The value given.
        value: Rational,
    },
    /// A variable with only steps, and with a weight in a total, has a value that is none of its breakpoints.
    #[error("\"{}\" is {}, but has only steps and a weight in a total, and so takes only 0 and its breakpoints", Brief(.variable), figure(.value))]
    #[non_exhaustive]
    OffBreakpoints {
        /// The name of the variable.
        variable: String,
        /// The value given.
        value: Rational,
    },
    /// The issue of this name was given none of its options.
    #[error("the issue \"{}\" needs one of its options, since it has no default", Brief(.0))]
    Undecided(String),
    /// A total is beyond one of its limits.
    #[error("the total \"{}\" is {}, {} of {}", Brief(.total), figure(.value), if *.limit == Limit::Min { "below its min" } else { "above its max" }, figure(.at))]
    #[non_exhaustive]
    BeyondLimit {
        /// The name of the total.
        total: String,
        /// Its value.
        value: Rational,
        /// The limit that it breaks.
        limit: Limit,
        /// Where that limit is.
        at: Rational,
    },
    /// These agents, by name and with their gains, would be worse off. There is at least one.
    #[error("{}", worse_off(.0))]
    WorseOff(Vec<(String, Rational)>),
    /// Those who reach their reserves have too few votes.
    #[error("those who would accept have {} of the {} votes that quorum {} needs", figure(.votes), figure(.min), .quorum + 1)]
    #[non_exhaustive]
    TooFewVotes {
        /// The place of the quorum, from 0.
        quorum: usize,
        /// The votes that they have.
        votes: Rational,
        /// The votes that it needs.
        min: Rational,
    },
    /// Every curve has the value that it has at the baseline.
    #[error("the outcome is trivial: it changes nothing for anybody")]
    Trivial,
    /// The welfare falls short.
    #[error("the welfare is {welfare}, short of {target}")]
    Short {
        /// The welfare of the outcome.
        welfare: Rational,
        /// The welfare that was claimed.
        target: Rational,
    },
}

fn worse_off(agents: &[(String, Rational)]) -> String {
    const NAMED: usize = 10;
    let lose = |(name, gain): &(String, Rational)| {
        format!("\"{}\" would be worse off by {}", Brief(name), figure(&gain.abs()))
    };
    let rest = (agents.len() > NAMED).then(|| format!("and so would {} more", agents.len() - NAMED));
    agents.iter().take(NAMED).map(lose).chain(rest).collect::<Vec<_>>().join("; ")
}

impl Rejection {
    /// The name of the variable whose value is at fault.
    pub(crate) fn variable(&self) -> Option<&str> {
        match self {
            Self::OutOfRange { variable, .. }
            | Self::NotWhole { variable, .. }
            | Self::OffBreakpoints { variable, .. } => Some(variable),
            _ => None,
        }
    }
}
