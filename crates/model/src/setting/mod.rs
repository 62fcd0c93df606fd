//! A setting with externalities (Definition 1) whose utilities decompose additively (Definition 3), over variables,
//! issues and totals.

mod helpers;
mod interaction;
mod issues;
mod limit;
mod options;
mod participation;
mod reach;
mod reserves;
mod span;
mod stakes;
mod terms;
mod totals;
mod values;

use std::fmt;
use std::sync::OnceLock;

use concessions_base::Names;
use concessions_base::table::{Runs, Table};
use concessions_formats::draft::{Sum, Variable};

use crate::{AgentId, Curve, Domain, IssueId, Rational, Subject, TotalId, UnknownName, VariableId};

pub use helpers::EndlessStake;
pub(crate) use helpers::Helper;
pub use interaction::{Interaction, Mention, When};
pub use limit::Limit;
pub(crate) use options::Issue;
pub(crate) use participation::Participation;
pub use participation::{BaselineKind, Quorum};
use reach::Reach;
pub use span::Span;
pub use terms::{IssuePart, IssueTerm, Part, Scores, Term, TotalPart, TotalTerm};

/// Agents, the variables that they control, the issues that they decide together, totals over both, and their
/// utilities. It is valid by construction.
///
/// An agent's utility is the sum of its [`terms_of`](Self::terms_of), [`issue_terms_of`](Self::issue_terms_of),
/// [`total_terms_of`](Self::total_terms_of) and [`interactions_of`](Self::interactions_of). A setting of [version](Self::version) 1 has only the first.
#[derive(Clone)]
pub struct Setting {
    pub(crate) name: Option<String>,
    pub(crate) unit: Option<String>,
    pub(crate) version: u32,
    /// Whether some curve is a sum.
    pub(crate) has_sums: bool,
    /// Whether no curve is a power or a logarithm. It is asked often, and finding out takes a pass over all terms.
    pub(crate) is_rational: bool,
    pub(crate) agent_names: Names,
    /// The names of the variables, the issues and the totals.
    pub(crate) names: Names,
    /// What has each of `names`.
    pub(crate) named: Vec<Subject>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) controls: Runs,
    pub(crate) issues: Vec<Issue>,
    pub(crate) totals: Vec<Sum>,
    pub(crate) terms: Table<Term>,
    pub(crate) issue_terms: Table<IssueTerm>,
    pub(crate) total_terms: Table<TotalTerm>,
    pub(crate) parts: Table<Part>,
    pub(crate) issue_parts: Table<IssuePart>,
    pub(crate) total_parts: Table<TotalPart>,
    /// For each total, the agents whom it binds.
    pub(crate) binds: Vec<Box<[AgentId]>>,
    /// Sorted by agent.
    pub(crate) interactions: Vec<Interaction>,
    pub(crate) interaction_runs: Runs,
    pub(crate) mentions: Table<Mention>,
    pub(crate) participation: Participation,
    /// In a lowered setting, any later agents only state rows, so what they have makes no outcome nontrivial.
    pub(crate) real_agents: usize,
    pub(crate) derived: Derived,
}

/// What is worked out from a setting when it is first needed, and forgotten when that changes.
#[derive(Default)]
pub(crate) struct Derived {
    /// That of each total, if some total holds another.
    reaches: OnceLock<Vec<Reach>>,
    pub(crate) without_interactions: OnceLock<Box<Setting>>,
    pub(crate) direct: OnceLock<Option<Box<Setting>>>,
    pub(crate) one_way: OnceLock<Option<Box<Setting>>>,
    /// With the links that are needed, and with both.
    pub(crate) lowered: [OnceLock<Result<Box<WithHelpers>, EndlessStake>>; 2],
}

type WithHelpers = (Setting, Vec<Helper>);

/// A setting is mostly cloned in order to be changed.
impl Clone for Derived {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Setting {
    /// The title of the setting.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The lowest version of the file format that holds the setting.
    pub fn version(&self) -> u32 {
        self.version
    }

    /// Works out the version, and the domains that depend on it, after any change.
    pub(crate) fn note_version(&mut self) {
        self.derived = Derived::default();
        let needs_3 = self.has_sums
            || !self.interactions.is_empty()
            || self.has_stocks()
            || !self.participation.quorums.is_empty()
            || self.variables.iter().any(|variable| variable.owner.is_none() || variable.is_continuous)
            || self.totals.iter().any(|sum| !sum.start.is_zero() || !sum.binds.is_empty());
        let needs_2 = self.unit.is_some()
            || self.participation != Participation::default()
            || !self.is_rational
            || !self.issues.is_empty()
            || !self.totals.is_empty()
            || self.variables.iter().any(|variable| variable.domain == Domain::Whole || variable.unit.is_some());
        let version = if needs_3 { 3 } else { 1 + u32::from(needs_2) };
        if (std::mem::replace(&mut self.version, version) > 1) == (version > 1) {
            return;
        }
        for variable in self.variables() {
            if self.domain(variable) != Domain::Whole && !self.variables[variable.index()].is_continuous {
                let is_stepwise = version > 1 && self.given_curves(variable).all(Curve::is_steps);
                self.variables[variable.index()].domain =
                    if is_stepwise { Domain::Breakpoints } else { Domain::Continuous };
            }
        }
    }

    /// The label for amounts of utility.
    pub fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }

    /// The label for the values of a variable or a total.
    pub fn unit_of(&self, subject: Subject) -> Option<&str> {
        match subject {
            Subject::Variable(variable) => self.variables[variable.index()].unit.as_deref(),
            Subject::Issue(_) => None,
            Subject::Total(total) => self.totals[total.index()].unit.as_deref(),
        }
    }

    /// The agents, in order.
    pub fn agents(&self) -> impl DoubleEndedIterator<Item = AgentId> + ExactSizeIterator + Clone + use<> {
        (0..self.agent_names.len()).map(AgentId::new)
    }

    /// The variables, in order.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = VariableId> + ExactSizeIterator + Clone + use<> {
        (0..self.variables.len()).map(VariableId::new)
    }

    /// The name of `agent`.
    pub fn agent_name(&self, agent: AgentId) -> &str {
        self.agent_names.get(agent.index())
    }

    /// The name of `variable`. For the [`Witness`](crate::Witness) of an issue or a total, it gives that one's.
    pub fn variable_name(&self, variable: VariableId) -> &str {
        let Some(past) = variable.index().checked_sub(self.variables.len()) else {
            return self.names.get(self.variables[variable.index()].name as usize);
        };
        match past.checked_sub(self.issues.len()) {
            None => self.issue_name(IssueId::new(past)),
            Some(total) => self.total_name(TotalId::new(total)),
        }
    }

    /// The place of `subject` when the issues and then the totals are counted after the variables.
    pub(crate) fn place(&self, subject: Subject) -> VariableId {
        VariableId::new(match subject {
            Subject::Variable(variable) => variable.index(),
            Subject::Issue(issue) => self.variables.len() + issue.index(),
            Subject::Total(total) => self.variables.len() + self.issues.len() + total.index(),
        })
    }

    /// The name of a variable, an issue or a total.
    pub fn subject_name(&self, subject: Subject) -> &str {
        self.variable_name(self.place(subject))
    }

    /// The variable, issue or total called `name`.
    pub fn subject(&self, name: &str) -> Result<Subject, UnknownName> {
        let has_only_variables = self.named.len() == self.variables.len();
        let kind = if has_only_variables { "variable" } else { "variable, issue or total" };
        let known = (0..self.named.len()).map(|place| self.variable_name(VariableId::new(place)));
        self.find(name).ok_or_else(|| UnknownName::new(kind, name, known))
    }

    fn find(&self, name: &str) -> Option<Subject> {
        self.names.find(name).map(|index| self.named[index])
    }

    /// The agent called `name`.
    pub fn agent(&self, name: &str) -> Result<AgentId, UnknownName> {
        let unknown = || UnknownName::new("agent", name, self.agents().map(|agent| self.agent_name(agent)));
        self.agent_names.find(name).map(AgentId::new).ok_or_else(unknown)
    }

    /// The variable called `name`.
    pub fn variable(&self, name: &str) -> Result<VariableId, UnknownName> {
        match self.find(name) {
            Some(Subject::Variable(variable)) => Ok(variable),
            _ => Err(UnknownName::new("variable", name, self.variables().map(|v| self.variable_name(v)))),
        }
    }

    /// The agent who controls `variable`.
    ///
    /// # Panics
    /// If nobody does, which takes a setting of version 3. [`controller`](Self::controller) never does.
    #[inline]
    pub fn owner(&self, variable: VariableId) -> AgentId {
        self.controller(variable).expect("nobody owns the variable")
    }

    /// The agent who controls `variable`, or `None` if all decide it. Such variables come last.
    #[inline]
    pub fn controller(&self, variable: VariableId) -> Option<AgentId> {
        self.variables[variable.index()].owner
    }

    /// The largest value that `variable` may take, if it has one.
    #[inline]
    pub fn max(&self, variable: VariableId) -> Option<&Rational> {
        self.variables[variable.index()].max.as_ref()
    }

    /// The baseline must stay in range.
    pub(crate) fn set_max(&mut self, variable: VariableId, max: Option<Rational>) {
        self.variables[variable.index()].max = max;
        self.derived = Derived::default();
    }

    /// Which values up to its `max` the variable takes.
    #[inline]
    pub fn domain(&self, variable: VariableId) -> Domain {
        self.variables[variable.index()].domain
    }

    /// The `max`, rounded down if the variable is whole.
    pub(crate) fn greatest(&self, variable: VariableId) -> Option<Rational> {
        self.max(variable).map(|max| self.domain(variable).greatest(max))
    }

    /// The variables that `agent` controls.
    #[inline]
    pub fn controls(
        &self,
        agent: AgentId,
    ) -> impl DoubleEndedIterator<Item = VariableId> + ExactSizeIterator + Clone + use<> {
        self.controls.get(agent.index()).map(VariableId::new)
    }

    /// Every curve on a variable, sorted by agent and then by variable.
    pub fn terms(&self) -> &[Term] {
        self.terms.cells()
    }

    /// The curves of `agent` on variables, sorted by variable. Without issues and totals, their sum is its utility.
    #[inline]
    pub fn terms_of(&self, agent: AgentId) -> &[Term] {
        self.terms.row(agent.index())
    }

    /// The interactions of `agent`, in the order in which they were given.
    #[inline]
    pub fn interactions_of(&self, agent: AgentId) -> &[Interaction] {
        &self.interactions[self.interaction_runs.get(agent.index())]
    }

    /// The curves on `variable`, sorted by agent.
    #[inline]
    pub fn terms_on(&self, variable: VariableId) -> impl DoubleEndedIterator<Item = &Term> + ExactSizeIterator + Clone {
        self.terms.column(variable.index())
    }

    /// The curve of `agent` for `variable`, unless the agent does not list it.
    pub fn curve(&self, agent: AgentId, variable: VariableId) -> Option<&Curve> {
        self.terms.get(agent.index(), variable.index()).map(|term| &term.curve)
    }
}

impl PartialEq for Setting {
    fn eq(&self, other: &Self) -> bool {
        fn variables(s: &Setting) -> impl Iterator<Item = impl PartialEq> {
            let described = |(id, v)| (s.variable_name(id), s.controller(id), s.max(id), s.domain(id), v);
            s.variables()
                .zip(s.variables.iter().map(|variable| (&variable.unit, variable.is_continuous)))
                .map(described)
        }
        fn issues(s: &Setting) -> impl Iterator<Item = impl PartialEq> {
            s.issues().zip(&s.issues).map(|(id, issue)| (s.issue_name(id), &issue.options))
        }
        fn totals(s: &Setting) -> impl Iterator<Item = impl PartialEq> {
            s.totals()
                .zip(&s.totals)
                .map(|(id, sum)| (s.total_name(id), &sum.start, &sum.min, &sum.max, &sum.unit, s.binds(id)))
        }
        (&self.name, &self.unit, &self.agent_names) == (&other.name, &other.unit, &other.agent_names)
            && self.all_utilities() == other.all_utilities()
            && self.all_makeups() == other.all_makeups()
            && self.participation == other.participation
            && variables(self).eq(variables(other))
            && issues(self).eq(issues(other))
            && totals(self).eq(totals(other))
    }
}

impl Eq for Setting {}

/// The setting in RON.
impl fmt::Debug for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_ron())
    }
}
