//! Issues: decisions that are taken jointly, with no owner and no default.

use crate::{AgentId, IssueId, IssueTerm, OptionId, Setting, Subject, UnknownName};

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
