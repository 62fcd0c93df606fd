//! Issues: decisions that are taken jointly, with no owner and no default.

use concessions_base::{Names, cell};

use crate::{AgentId, IssueId, OptionId, Rational, Setting, Subject, UnknownName};

/// What each option of one issue is worth. An option that is left out is worth 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scores(pub(crate) Box<[(OptionId, Rational)]>);

impl Scores {
    /// The options that are listed, in order, each with its worth.
    pub fn listed(&self) -> &[(OptionId, Rational)] {
        &self.0
    }

    /// What `option` is worth.
    pub fn value(&self, option: OptionId) -> &Rational {
        static ZERO: Rational = Rational::ZERO;
        self.0.binary_search_by_key(&option, |(listed, _)| *listed).map_or(&ZERO, |found| &self.0[found].1)
    }
}

/// One agent's scores for one issue.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IssueTerm {
    /// Whose utility this is.
    pub agent: AgentId,
    /// The issue that it depends on.
    pub issue: IssueId,
    /// The utility of each option.
    pub scores: Scores,
}
cell!(IssueTerm: agent, issue);

#[derive(Clone, Debug)]
pub(crate) struct Issue {
    /// The number of its name in `Setting::names`.
    pub(crate) name: u32,
    /// There is at least one.
    pub(crate) options: Names,
}

impl Issue {
    pub(crate) fn option(&self, name: &str) -> Result<OptionId, UnknownName> {
        self.options.find(name).map(OptionId::new).ok_or_else(|| UnknownName::new("option", name, self.options.iter()))
    }
}

impl Setting {
    /// The issues, in order.
    pub fn issues(&self) -> impl DoubleEndedIterator<Item = IssueId> + ExactSizeIterator + Clone + use<> {
        (0..self.issues.len()).map(IssueId::new)
    }

    /// The name of `issue`.
    pub fn issue_name(&self, issue: IssueId) -> &str {
        self.names.get(self.issues[issue.index()].name as usize)
    }

    /// The issue called `name`.
    pub fn issue(&self, name: &str) -> Result<IssueId, UnknownName> {
        match self.find(name) {
            Some(Subject::Issue(issue)) => Ok(issue),
            _ => Err(UnknownName::new("issue", name, self.issues().map(|issue| self.issue_name(issue)))),
        }
    }

    /// The options of `issue`, in order. There is at least one.
    pub fn options(
        &self,
        issue: IssueId,
    ) -> impl DoubleEndedIterator<Item = OptionId> + ExactSizeIterator + Clone + use<> {
        (0..self.issues[issue.index()].options.len()).map(OptionId::new)
    }

    /// The name of an option of `issue`.
    pub fn option_name(&self, issue: IssueId, option: OptionId) -> &str {
        self.issues[issue.index()].options.get(option.index())
    }

    /// The option of `issue` that is called `name`.
    pub fn option(&self, issue: IssueId, name: &str) -> Result<OptionId, UnknownName> {
        self.issues[issue.index()].option(name)
    }

    /// The scores of `agent`, sorted by issue.
    pub fn issue_terms_of(&self, agent: AgentId) -> &[IssueTerm] {
        self.issue_terms.row(agent.index())
    }

    /// The scores for `issue`, sorted by agent.
    pub fn issue_terms_on(&self, issue: IssueId) -> impl ExactSizeIterator<Item = &IssueTerm> + Clone {
        self.issue_terms.column(issue.index())
    }
}
