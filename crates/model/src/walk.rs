//! How the project's own crates walk over a setting's terms. It is no part of the promised interface.
//!
//! Each struct here holds every kind of term that one agent, variable, issue or total has. Take it apart with a pattern
//! that names each field, as in `let Utility { on_variables, on_issues: _, on_totals } = setting.utility_of(agent)`. A
//! new kind of term then fails to compile wherever it might matter. Clippy refuses the released methods that give one
//! kind alone, and a test refuses `..` and the fields by themselves.

use concessions_base::table::Column;

use crate::{AgentId, IssueId, IssuePart, IssueTerm, Part, Setting, Term, TotalId, TotalTerm, VariableId};

/// All that a utility is the sum of. Each list is sorted by agent, and then by subject.
#[derive(Clone, Copy)]
pub struct Utility<'a> {
    /// Curves on variables.
    pub on_variables: &'a [Term],
    /// Scores for the options of issues.
    pub on_issues: &'a [IssueTerm],
    /// Curves on totals.
    pub on_totals: &'a [TotalTerm],
}

/// All that a total is the sum of. Each list is sorted by total, and then by subject.
#[derive(Clone, Copy)]
pub struct Makeup<'a> {
    /// What variables add.
    pub of_variables: &'a [Part],
    /// What the options of issues add.
    pub of_issues: &'a [IssuePart],
}

/// All that depends directly on one variable or one issue.
#[derive(Clone)]
pub struct Uses<'a, T, P> {
    /// Its terms, by agent.
    pub in_utilities: Column<'a, T>,
    /// What it adds to totals, by total.
    pub in_totals: Column<'a, P>,
}

/// All that depends directly on one total, besides its limits.
#[derive(Clone)]
pub struct TotalUses<'a> {
    /// Its terms, by agent.
    pub in_utilities: Column<'a, TotalTerm>,
}

#[doc(hidden)]
impl Setting {
    /// The terms of `agent`.
    #[inline]
    pub fn utility_of(&self, agent: AgentId) -> Utility<'_> {
        Utility {
            on_variables: self.terms.row(agent.index()),
            on_issues: self.issue_terms.row(agent.index()),
            on_totals: self.total_terms.row(agent.index()),
        }
    }

    /// The terms of all agents.
    #[inline]
    pub fn all_utilities(&self) -> Utility<'_> {
        Utility {
            on_variables: self.terms.cells(),
            on_issues: self.issue_terms.cells(),
            on_totals: self.total_terms.cells(),
        }
    }

    /// The parts of `total`.
    #[inline]
    pub fn makeup_of(&self, total: TotalId) -> Makeup<'_> {
        Makeup { of_variables: self.parts.row(total.index()), of_issues: self.issue_parts.row(total.index()) }
    }

    /// The parts of all totals.
    #[inline]
    pub fn all_makeups(&self) -> Makeup<'_> {
        Makeup { of_variables: self.parts.cells(), of_issues: self.issue_parts.cells() }
    }

    /// What depends on `variable`.
    #[inline]
    pub fn uses_of(&self, variable: VariableId) -> Uses<'_, Term, Part> {
        Uses { in_utilities: self.terms.column(variable.index()), in_totals: self.parts.column(variable.index()) }
    }

    /// What depends on `issue`.
    #[inline]
    pub fn uses_of_issue(&self, issue: IssueId) -> Uses<'_, IssueTerm, IssuePart> {
        Uses { in_utilities: self.issue_terms.column(issue.index()), in_totals: self.issue_parts.column(issue.index()) }
    }

    /// What depends on `total`.
    #[inline]
    pub fn uses_of_total(&self, total: TotalId) -> TotalUses<'_> {
        TotalUses { in_utilities: self.total_terms.column(total.index()) }
    }
}
