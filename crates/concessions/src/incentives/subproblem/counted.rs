//! Whose utilities a subproblem adds up, and their terms.

use concessions_base::table::{Cell, Column};
use concessions_model::walk::{TotalUses, Uses};
use concessions_model::{AgentId, IssueId, IssueTerm, Setting, Term, TotalId, TotalTerm, VariableId};

/// Whose utilities are added up.
#[derive(Clone, Copy)]
pub(in crate::incentives) enum Counted {
    All,
    AllBut(AgentId),
    Only(AgentId),
}

impl Counted {
    /// Their curves on `variable`.
    pub fn on_variable(self, setting: &Setting, variable: VariableId) -> impl Iterator<Item = &Term> {
        let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of(variable);
        self.among(in_utilities)
    }

    /// Their scores for `issue`.
    pub fn on_issue(self, setting: &Setting, issue: IssueId) -> impl Iterator<Item = &IssueTerm> {
        let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of_issue(issue);
        self.among(in_utilities)
    }

    /// Their curves on `total`.
    pub fn on_total(self, setting: &Setting, total: TotalId) -> impl Iterator<Item = &TotalTerm> + Clone {
        let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(total);
        self.among(in_utilities)
    }

    /// A term's row is its agent.
    fn among<T: Cell>(self, terms: Column<'_, T>) -> impl Iterator<Item = &T> + Clone {
        let (terms, left_out) = match self {
            Self::All => (terms, None),
            Self::AllBut(agent) => (terms, Some(agent.index())),
            Self::Only(agent) => (terms.only_row(agent.index()), None),
        };
        terms.filter(move |term| Some(term.row()) != left_out)
    }
}
