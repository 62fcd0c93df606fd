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
    #[error("the agent has two curves for this variable")]
    TwoCurves,
    #[error("no agent controls this variable{}", suggest(.0))]
    NoOwner(Option<String>),
    #[error("no variable, issue or total has this name{}", suggest(.0))]
    NoSubject(Option<String>),
    #[error("only the agent who controls a variable can make it whole or give it a unit")]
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
    #[error("a total cannot be part of a total: list its variables and issues instead")]
    TotalOfTotal,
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
}

impl Cause {
    /// The error at `site` of `draft`, where it has to do with the name of the number `mention`.
    pub(super) fn in_draft(self, draft: &Draft, site: Site, mention: Option<usize>) -> SettingError {
        SettingError(Box::new(draft.mistake(site, mention, self.to_string(), self.repetition())))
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
            Self::TwoOwners(_) => Repetition::AmongControls,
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
        if matches!(self.0.site, Site::Controls(_) | Site::Utility(_)) { &self.0.holder } else { "" }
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
