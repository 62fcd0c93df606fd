//! Writing a setting in Rust. Every reader goes through this too, so validity is decided in one place.

use crate::brief::Brief;
use crate::names::Names;
use crate::setting::{Runs, Variable};
use crate::{AgentId, Curve, CurveError, Point, Rational, Setting, Term, UnknownName, VariableId};

/// Why a description is not a setting.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("agent \"{}\", variable \"{}\": {cause}", Brief(.agent), Brief(.variable))]
pub struct SettingError {
    agent: String,
    variable: String,
    pub(crate) cause: Box<Cause>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Cause {
    #[error("{0}")]
    Curve(CurveError),
    #[error("max is {0}, but variables are never negative")]
    NegativeMax(Rational),
    #[error("a variable of this name is already controlled by \"{}\"", Brief(.0))]
    TwoOwners(String),
    #[error("the agent has two curves for this variable")]
    TwoCurves,
    #[error("no agent controls this variable{}", .0.iter().map(|near| format!("; did you mean \"{}\"?", Brief(near))).collect::<String>())]
    NoOwner(Option<String>),
}

impl SettingError {
    /// The name of the agent whose description is at fault.
    pub fn agent(&self) -> &str {
        &self.agent
    }

    /// The name of the variable concerned.
    pub fn variable(&self) -> &str {
        &self.variable
    }
}

/// Collects agents, variables and curves in any order. Mistakes are reported by [`build`](Self::build).
///
/// ```
/// use concessions_model::{Rational, Setting};
///
/// let mut river = Setting::builder();
/// river.name("Two towns on a river");
/// river
///     .agent("Upton")
///     .controls_up_to("filters", 3)
///     .steps("filters", [(1, -40), (2, -100)])
///     .linear("road", [(20, Rational::new(200, 3))]);
/// river
///     .agent("Lowford")
///     .controls_up_to("road", 20)
///     .steps("filters", [(1, 90), (2, 160)])
///     .quadratic("road", 0, Rational::new(-1, 4));
/// assert_eq!(river.build()?.variables().len(), 2);
/// # Ok::<(), concessions_model::SettingError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SettingBuilder {
    name: Option<String>,
    agent_names: Names,
    variable_names: Names,
    variables: Vec<Variable>,
    /// Until `build`, a term's variable is the number of its name.
    terms: Vec<Term>,
    first_error: Option<SettingError>,
}

/// Describes one agent of a [`SettingBuilder`].
#[derive(Debug)]
pub struct AgentBuilder<'a> {
    setting: &'a mut SettingBuilder,
    agent: AgentId,
}

impl SettingBuilder {
    /// Gives the setting a title.
    pub fn name(&mut self, name: impl Into<String>) -> &mut Self {
        self.name = Some(name.into());
        self
    }

    /// The agent called `name`, who is added at the first mention.
    pub fn agent(&mut self, name: impl AsRef<str>) -> AgentBuilder<'_> {
        let agent = AgentId::new(self.agent_names.intern(name.as_ref()));
        self.resume(agent)
    }

    /// Describes an agent by id. A reader may do so before it knows the name, if it names that agent next.
    pub(crate) fn resume(&mut self, agent: AgentId) -> AgentBuilder<'_> {
        AgentBuilder { setting: self, agent }
    }

    pub(crate) fn agent_name(&self, agent: AgentId) -> Option<&str> {
        (agent.index() < self.agent_names.len()).then(|| self.agent_names.get(agent.index()))
    }

    fn error(&self, agent: AgentId, variable: usize, cause: Cause) -> SettingError {
        let (agent, variable) = (self.agent_names.get(agent.index()), self.variable_names.get(variable));
        SettingError { agent: agent.to_owned(), variable: variable.to_owned(), cause: Box::new(cause) }
    }

    /// The setting, or the first mistake in it.
    pub fn build(mut self) -> Result<Setting, SettingError> {
        if let Some(error) = self.first_error {
            return Err(error);
        }
        self.variables.sort_by_key(|variable| variable.owner);
        let named = self.number_variables()?;
        for term in &mut self.terms {
            term.variable = named[term.variable.index()];
        }
        self.sort_terms()?;
        let (agent_count, terms) = (self.agent_names.len(), self.terms);
        let term_variables = terms.iter().map(|term| term.variable.index());
        let variable_terms = Runs::new(self.variables.len(), term_variables.clone());
        Ok(Setting {
            name: self.name,
            controls: Runs::new(agent_count, self.variables.iter().map(|variable| variable.owner.index())),
            agent_terms: Runs::new(agent_count, terms.iter().map(|term| term.agent.index())),
            by_variable: variable_terms.order(term_variables),
            variable_terms,
            agent_names: self.agent_names,
            variable_names: self.variable_names,
            named,
            variables: self.variables,
            terms,
        })
    }

    /// The variable that has each name.
    fn number_variables(&self) -> Result<Vec<VariableId>, SettingError> {
        let mut named = vec![None; self.variable_names.len()];
        for (index, Variable { name, owner, max }) in self.variables.iter().enumerate() {
            let name = *name as usize;
            if let Some(max) = max.as_ref().filter(|max| max.is_negative()) {
                return Err(self.error(*owner, name, Cause::NegativeMax(max.clone())));
            }
            if let Some(first) = named[name].replace(VariableId::new(index)) {
                let first = self.agent_names.get(self.variables[first.index()].owner.index());
                return Err(self.error(*owner, name, Cause::TwoOwners(first.to_owned())));
            }
        }
        if let Some(term) = self.terms.iter().find(|term| named[term.variable.index()].is_none()) {
            let known = self.variables.iter().map(|variable| self.variable_names.get(variable.name as usize));
            let unknown = UnknownName::new("variable", self.variable_names.get(term.variable.index()), known);
            return Err(self.error(term.agent, term.variable.index(), Cause::NoOwner(unknown.suggestion)));
        }
        Ok(named.into_iter().flatten().collect())
    }

    fn sort_terms(&mut self) -> Result<(), SettingError> {
        if !self.terms.is_sorted_by_key(|term| term.agent) {
            self.terms.sort_unstable_by_key(|term| term.agent);
        }
        for terms in self.terms.chunk_by_mut(|a, b| a.agent == b.agent) {
            terms.sort_unstable_by_key(|term| term.variable);
        }
        match self.terms.windows(2).find(|two| (two[0].agent, two[0].variable) == (two[1].agent, two[1].variable)) {
            Some([term, _]) => {
                Err(self.error(term.agent, self.variables[term.variable.index()].name as usize, Cause::TwoCurves))
            }
            _ => Ok(()),
        }
    }
}

impl AgentBuilder<'_> {
    /// The id that this agent will have in the setting.
    pub fn id(&self) -> AgentId {
        self.agent
    }

    /// Gives the agent a variable that ranges over all x ≥ 0.
    pub fn controls(&mut self, variable: impl AsRef<str>) -> &mut Self {
        self.controls_with(variable, None)
    }

    /// Gives the agent a variable that ranges from 0 to `max`.
    pub fn controls_up_to(&mut self, variable: impl AsRef<str>, max: impl Into<Rational>) -> &mut Self {
        self.controls_with(variable, Some(max.into()))
    }

    /// Gives the agent a variable that may have a `max`.
    pub fn controls_with(&mut self, variable: impl AsRef<str>, max: Option<Rational>) -> &mut Self {
        let name = self.setting.variable_names.intern(variable.as_ref()) as u32;
        self.setting.variables.push(Variable { name, owner: self.agent, max });
        self
    }

    /// Adds `curve` on `variable` to the agent's utility.
    pub fn curve(&mut self, variable: impl AsRef<str>, curve: Curve) -> &mut Self {
        let variable = VariableId::new(self.setting.variable_names.intern(variable.as_ref()));
        self.setting.terms.push(Term { agent: self.agent, variable, curve });
        self
    }

    /// Adds [`Curve::steps`] on `variable` to the agent's utility.
    pub fn steps(
        &mut self,
        variable: impl AsRef<str>,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> &mut Self {
        self.checked_curve(variable.as_ref(), Curve::steps(points))
    }

    /// Adds [`Curve::linear`] on `variable` to the agent's utility.
    pub fn linear(
        &mut self,
        variable: impl AsRef<str>,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> &mut Self {
        self.checked_curve(variable.as_ref(), Curve::linear(points))
    }

    /// Adds `a·x + b·x²` on `variable` to the agent's utility.
    pub fn quadratic(
        &mut self,
        variable: impl AsRef<str>,
        a: impl Into<Rational>,
        b: impl Into<Rational>,
    ) -> &mut Self {
        self.curve(variable, Curve::quadratic(a, b))
    }

    fn checked_curve(&mut self, variable: &str, curve: Result<Curve, CurveError>) -> &mut Self {
        match curve {
            Ok(curve) => self.curve(variable, curve),
            Err(cause) => {
                let variable = self.setting.variable_names.intern(variable);
                let error = self.setting.error(self.agent, variable, Cause::Curve(cause));
                self.setting.first_error.get_or_insert(error);
                self
            }
        }
    }
}
