//! Why a description is not a setting, and where.

use std::fmt;

use concessions_base::Brief;
use concessions_formats::draft::{Draft, Mistake, Repetition, Site};
use concessions_math::figure;

use crate::{Rational, Rejection, Subject, UnknownName};

/// Why a description is not a setting.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct SettingError(pub(crate) Box<Mistake>);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Cause {
    #[error("max is {0}, but variables are never negative")]
    NegativeMax(Rational),
    #[error("a variable of this name is already controlled by \"{}\"", Brief(.0))]
    TwoOwners(String),
    #[error("two variables have this name")]
    TwoVariables,
    #[error("the agent has two curves for this variable")]
    TwoCurves,
    #[error("no agent controls this variable{}", suggest(.0))]
    NoOwner(Option<String>),
    #[error("no variable, issue or total has this name{}", suggest(.0))]
    NoSubject(Option<String>),
    #[error("only the agent who controls a variable can make it whole or continuous, or give it a unit")]
    NotOwner,
    #[error("an earlier {0} has this name, and variables, issues and totals share one set of names")]
    NameTaken(&'static str),
    #[error("it is given twice")]
    Repeated,
    #[error("an issue needs at least one option")]
    NoOptions,
    #[error("the option \"{}\" is given twice", Brief(.0))]
    RepeatedOption(String),
    #[error("{0}")]
    UnknownOption(UnknownName),
    #[error("an issue has options and not amounts, so give each option's worth, as Options")]
    NeedsOptions,
    #[error("only an issue has options: give a curve")]
    NotAnIssue,
    #[error("a total can hold another only by a weight")]
    TotalOfTotal,
    #[error("a total as part of a total needs version 3, but the file's version is older")]
    StockTooEarly,
    #[error("a total can hold only earlier totals, and this one does not come before it")]
    LaterTotal,
    #[error("a variable cannot be both whole and continuous")]
    WholeAndContinuous,
    #[error("the condition lists no option, so it never holds")]
    NoOptionAsked,
    #[error("the range is empty: nothing is at least {} and below {}", figure(.0), figure(.1))]
    EmptyRange(Rational, Rational),
    #[error("an issue has options and not amounts, so its condition is a list of them")]
    RangeOfIssue,
    #[error("a variable has amounts and not options, so its condition is a range, with from or below")]
    OptionsOfVariable,
    #[error("a condition is on an issue or a variable. For a threshold of a total, give the agent a step on it")]
    ConditionOnTotal,
    #[error("no agent has this name{}", suggest(.0))]
    NoAgent(Option<String>),
    #[error("it has {} votes, but votes are never negative", figure(.0))]
    NegativeVotes(Rational),
    #[error("it can never be met: all members together have {} votes, and its min is {}", figure(.0), figure(.1))]
    TooFewVotes(Rational, Rational),
    #[error("a total must be known exactly, so it cannot be made of a power or a logarithm: use points")]
    IrrationalPart,
    #[error("the total can be negative, where a power or a logarithm has no value: give it a min of 0 or more")]
    NegativeUnderIrrational,
    #[error("its min, {}, is above its max, {}", figure(.0), figure(.1))]
    MinAboveMax(Rational, Rational),
    #[error("a total follows from the variables and issues, so it cannot be set")]
    TotalInBaseline,
    #[error("a variable's value is a number, not \"{}\"", Brief(.0))]
    NotANumber(String),
    #[error("{0}")]
    Baseline(Rejection),
    #[error("{0}; state the baseline as an Outcome, or give the agents reserves")]
    NoEquilibrium(String),
    #[error("the search for an equilibrium was stopped before it found one")]
    Stopped,
}

impl Cause {
    /// The error at `site` of `draft`, where it has to do with the name of the number `mention`.
    pub(super) fn in_draft(self, draft: &Draft, site: Site, mention: Option<usize>) -> SettingError {
        SettingError(Box::new(draft.mistake(site, mention, self.to_string(), self.repetition())))
    }

    /// The error at `site` of `draft`, where it has to do with the mentioned agent of this `number`.
    pub(super) fn about_agent(self, draft: &Draft, site: Site, number: usize) -> SettingError {
        let mut error = self.in_draft(draft, site, None);
        error.0.mention = Some(("agent", draft.mentioned_agents.get(number).to_owned()));
        error
    }

    /// The error at `site`, which describes `holder`, once names have been resolved.
    pub(super) fn in_setting(self, site: Site, holder: &str, mention: Option<(Subject, &str)>) -> SettingError {
        let mention = mention.map(|(subject, name)| (subject.kind(), name.to_owned()));
        let holder = holder.to_owned();
        SettingError(Box::new(Mistake {
            site,
            holder,
            mention,
            cause: self.to_string(),
            repetition: self.repetition(),
        }))
    }

    fn repetition(&self) -> Repetition {
        match self {
            Self::TwoOwners(_) | Self::TwoVariables => Repetition::AmongControls,
            Self::TwoCurves | Self::Repeated => Repetition::AtSite,
            _ => Repetition::None,
        }
    }
}

fn suggest(near: &Option<String>) -> String {
    near.iter().map(|near| format!("; did you mean \"{}\"?", Brief(near))).collect()
}

impl SettingError {
    /// The name of the agent whose description is at fault. It is empty if the mistake is not in an agent's.
    pub fn agent(&self) -> &str {
        if matches!(self.0.site, Site::Controls(_) | Site::Utility(_) | Site::Interaction(_)) {
            &self.0.holder
        } else {
            ""
        }
    }

    /// The name of the variable, issue or total concerned.
    pub fn variable(&self) -> &str {
        self.0.mention.as_ref().map_or(&self.0.holder, |(_, name)| name)
    }
}

impl fmt::Display for SettingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
