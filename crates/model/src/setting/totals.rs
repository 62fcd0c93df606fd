//! Totals: named sums over variables and issues, which agents can care about and which can be limited.

use crate::walk::TotalUses;
use crate::{
    AgentId, IssueId, IssuePart, Limit, Part, Rational, Setting, Subject, TotalId, TotalPart, TotalTerm, UnknownName,
    VariableId,
};

impl Setting {
    /// The totals, in order.
    pub fn totals(&self) -> impl DoubleEndedIterator<Item = TotalId> + ExactSizeIterator + Clone + use<> {
        (0..self.totals.len()).map(TotalId::new)
    }

    /// The name of `total`.
    pub fn total_name(&self, total: TotalId) -> &str {
        self.names.get(self.totals[total.index()].name as usize)
    }

    /// The total called `name`.
    pub fn total(&self, name: &str) -> Result<TotalId, UnknownName> {
        match self.find(name) {
            Some(Subject::Total(total)) => Ok(total),
            _ => Err(UnknownName::new("total", name, self.totals().map(|total| self.total_name(total)))),
        }
    }

    /// The `min` or the `max` of `total`, if it has one.
    pub fn limit(&self, total: TotalId, limit: Limit) -> Option<&Rational> {
        match limit {
            Limit::Min => self.totals[total.index()].min.as_ref(),
            Limit::Max => self.totals[total.index()].max.as_ref(),
        }
    }

    /// Every limit that the setting has, in the order of the totals.
    pub fn limits(&self) -> impl Iterator<Item = (TotalId, Limit, &Rational)> + Clone {
        let of = move |total| Limit::BOTH.into_iter().filter_map(move |l| Some((total, l, self.limit(total, l)?)));
        self.totals().flat_map(of)
    }

    /// What `total` is before any part is added.
    #[inline]
    pub fn start(&self, total: TotalId) -> &Rational {
        &self.totals[total.index()].start
    }

    /// The agents, in order, who cannot break the limits of `total` even with no deal.
    pub fn binds(&self, total: TotalId) -> &[AgentId] {
        &self.binds[total.index()]
    }

    /// What earlier totals add to `total`, in their order.
    pub fn total_parts_of(&self, total: TotalId) -> &[TotalPart] {
        self.total_parts.row(total.index())
    }

    /// Whether some total holds another.
    #[doc(hidden)]
    pub fn has_stocks(&self) -> bool {
        !self.total_parts.cells().is_empty()
    }

    /// Whether a later total holds `total`.
    pub(crate) fn is_held(&self, total: TotalId) -> bool {
        self.total_parts.column(total.index()).len() > 0
    }

    /// What variables add to `total`, sorted by variable.
    pub fn parts_of(&self, total: TotalId) -> &[Part] {
        self.parts.row(total.index())
    }

    /// What `variable` adds to totals, sorted by total.
    pub fn parts_on(&self, variable: VariableId) -> impl ExactSizeIterator<Item = &Part> + Clone {
        self.parts.column(variable.index())
    }

    /// What issues add to `total`, sorted by issue.
    pub fn issue_parts_of(&self, total: TotalId) -> &[IssuePart] {
        self.issue_parts.row(total.index())
    }

    /// What `issue` adds to totals, sorted by total.
    pub fn issue_parts_on(&self, issue: IssueId) -> impl ExactSizeIterator<Item = &IssuePart> + Clone {
        self.issue_parts.column(issue.index())
    }

    /// The curves of `agent` on totals, sorted by total.
    pub fn total_terms_of(&self, agent: AgentId) -> &[TotalTerm] {
        self.total_terms.row(agent.index())
    }

    /// The first power or logarithm on `total`. If it has one, it is not negative in any deal.
    pub(crate) fn irrational_term_on(&self, total: TotalId) -> Option<&TotalTerm> {
        let TotalUses { mut in_utilities, in_totals: _ } = self.uses_of_total(total);
        in_utilities.find(|term| !term.curve.is_rational())
    }

    /// The curves on `total`, sorted by agent.
    pub fn total_terms_on(&self, total: TotalId) -> impl ExactSizeIterator<Item = &TotalTerm> + Clone {
        self.total_terms.column(total.index())
    }
}
