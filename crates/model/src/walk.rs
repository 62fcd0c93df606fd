//! How the project's own crates walk over a setting's terms. It is no part of the promised interface.
//!
//! Each struct here holds every kind of term that one agent, variable, issue or total has. Take it apart with a pattern
//! that names each field, as in `let Makeup { of_variables, of_issues: _, of_totals } = setting.makeup_of(total)`. A
//! new kind of term then fails to compile wherever it might matter. Clippy refuses the released methods that give one
//! kind alone, and a test refuses `..` and the fields by themselves.

use concessions_base::table::{Column, Table};

pub use crate::setting::Mention;
use crate::{
    AgentId, Curve, Interaction, IssueId, IssuePart, IssueTerm, Part, Setting, Term, TotalId, TotalPart, TotalTerm,
    VariableId,
};

/// All that a utility is the sum of. Each list is sorted by agent, and then by subject.
#[derive(Clone, Copy, PartialEq)]
pub struct Utility<'a> {
    /// Curves on variables.
    pub on_variables: &'a [Term],
    /// Scores for the options of issues.
    pub on_issues: &'a [IssueTerm],
    /// Curves on totals.
    pub on_totals: &'a [TotalTerm],
    /// Worths of combinations, in the order in which they were given.
    pub interactions: &'a [Interaction],
}

/// All that a total is the sum of, besides its start. Each list is sorted by total, and then by subject.
#[derive(Clone, Copy, PartialEq)]
pub struct Makeup<'a> {
    /// What variables add.
    pub of_variables: &'a [Part],
    /// What the options of issues add.
    pub of_issues: &'a [IssuePart],
    /// What earlier totals add.
    pub of_totals: &'a [TotalPart],
}

/// All that depends directly on one variable or one issue.
#[derive(Clone)]
pub struct Uses<'a, T, P> {
    /// Its terms, by agent.
    pub in_utilities: Column<'a, T>,
    /// What it adds to totals, by total.
    pub in_totals: Column<'a, P>,
    /// The conditions on it, by interaction.
    pub in_interactions: Column<'a, Mention>,
}

/// All that depends directly on one total, besides its limits.
#[derive(Clone)]
pub struct TotalUses<'a> {
    /// Its terms, by agent.
    pub in_utilities: Column<'a, TotalTerm>,
    /// What it adds to later totals, by total.
    pub in_totals: Column<'a, TotalPart>,
}

/// The curve for `variable` among one agent's curves on variables, unless the agent does not list it.
pub fn curve_on(on_variables: &[Term], variable: VariableId) -> Option<&Curve> {
    let found = on_variables.binary_search_by_key(&variable, |term| term.variable).ok()?;
    Some(&on_variables[found].curve)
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
            interactions: self.interactions_of(agent),
        }
    }

    /// The terms of all agents.
    #[inline]
    pub fn all_utilities(&self) -> Utility<'_> {
        Utility {
            on_variables: self.terms.cells(),
            on_issues: self.issue_terms.cells(),
            on_totals: self.total_terms.cells(),
            interactions: &self.interactions,
        }
    }

    /// The parts of `total`.
    #[inline]
    pub fn makeup_of(&self, total: TotalId) -> Makeup<'_> {
        Makeup {
            of_variables: self.parts.row(total.index()),
            of_issues: self.issue_parts.row(total.index()),
            of_totals: self.total_parts.row(total.index()),
        }
    }

    /// The parts of all totals.
    #[inline]
    pub fn all_makeups(&self) -> Makeup<'_> {
        Makeup {
            of_variables: self.parts.cells(),
            of_issues: self.issue_parts.cells(),
            of_totals: self.total_parts.cells(),
        }
    }

    /// What depends on `variable`.
    #[inline]
    pub fn uses_of(&self, variable: VariableId) -> Uses<'_, Term, Part> {
        Uses {
            in_utilities: self.terms.column(variable.index()),
            in_totals: self.parts.column(variable.index()),
            in_interactions: self.mentions.column(variable.index()),
        }
    }

    /// What depends on `issue`.
    #[inline]
    pub fn uses_of_issue(&self, issue: IssueId) -> Uses<'_, IssueTerm, IssuePart> {
        Uses {
            in_utilities: self.issue_terms.column(issue.index()),
            in_totals: self.issue_parts.column(issue.index()),
            in_interactions: self.mentions.column(self.variables.len() + issue.index()),
        }
    }

    /// What depends on `total`.
    #[inline]
    pub fn uses_of_total(&self, total: TotalId) -> TotalUses<'_> {
        TotalUses {
            in_utilities: self.total_terms.column(total.index()),
            in_totals: self.total_parts.column(total.index()),
        }
    }

    /// The interaction that has this condition.
    pub fn interaction_of(&self, mention: &Mention) -> &Interaction {
        &self.interactions[mention.interaction as usize]
    }

    /// Whether anything depends on `total`, besides its limits.
    pub fn is_used(&self, total: TotalId) -> bool {
        let TotalUses { in_utilities, in_totals } = self.uses_of_total(total);
        in_utilities.len() + in_totals.len() > 0
    }

    /// The curves on `variable` in utilities, in totals and in conditions. A weight counts as its straight line.
    pub fn curves_on(&self, variable: VariableId) -> impl Iterator<Item = &Curve> {
        let Uses { in_utilities, in_totals, in_interactions } = self.uses_of(variable);
        let in_sums = in_utilities.map(|term| &term.curve).chain(in_totals.map(|part| &part.curve));
        in_sums.chain(in_interactions.map(|mention| &mention.steps))
    }

    /// Every curve of the setting. A weight counts as its straight line.
    pub(crate) fn all_curves(&self) -> impl Iterator<Item = &Curve> {
        let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = self.all_utilities();
        let Makeup { of_variables, of_issues: _, of_totals: _ } = self.all_makeups();
        let in_utilities = on_variables.iter().map(|term| &term.curve).chain(on_totals.iter().map(|term| &term.curve));
        in_utilities.chain(of_variables.iter().map(|part| &part.curve))
    }

    /// The table of curves on variables, if utilities have no other terms.
    pub(crate) fn sole_table(&self) -> Option<&Table<Term>> {
        let Utility { on_variables: _, on_issues, on_totals, interactions } = self.all_utilities();
        (on_issues.is_empty() && on_totals.is_empty() && interactions.is_empty()).then_some(&self.terms)
    }
}
