//! Describing one agent: its variables, its utility and what it accepts.

use concessions_base::AgentId;
use concessions_math::{Curve, CurveError, Point, Rational};

use super::interaction::InteractionBuilder;
use super::mistake::{Repetition, Site};
use super::record::{Draft, Note, Term, Variable};

/// Describes one agent of a setting that is being built.
#[derive(Debug)]
pub struct AgentBuilder<'a> {
    draft: &'a mut Draft,
    agent: AgentId,
}

impl Draft {
    /// The agent called `name`, who is added at the first mention.
    pub fn agent(&mut self, name: impl AsRef<str>) -> AgentBuilder<'_> {
        let agent = AgentId::new(self.agent_names.intern(name.as_ref()));
        self.resume(agent)
    }

    /// Describes an agent by id. A reader may do so before it knows the name, if it names that agent next.
    pub(crate) fn resume(&mut self, agent: AgentId) -> AgentBuilder<'_> {
        AgentBuilder { draft: self, agent }
    }

    pub(crate) fn agent_name(&self, agent: AgentId) -> Option<&str> {
        (agent.index() < self.agent_names.len()).then(|| self.agent_names.get(agent.index()))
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
        let name = self.draft.names.intern(variable.as_ref()) as u32;
        self.draft.variables.push(Variable::new(name, Some(self.agent), max));
        self
    }

    /// Holds one of the agent's variables to whole numbers.
    pub fn whole(&mut self, variable: impl AsRef<str>) -> &mut Self {
        let name = self.draft.names.intern(variable.as_ref());
        self.draft.notes.push((self.agent, name, Note::Whole));
        self
    }

    /// Lets one of the agent's variables take any value in its range, even if it has only weights and steps.
    pub fn continuous(&mut self, variable: impl AsRef<str>) -> &mut Self {
        let name = self.draft.names.intern(variable.as_ref());
        self.draft.notes.push((self.agent, name, Note::Continuous));
        self
    }

    /// Labels the values of one of the agent's variables.
    pub fn unit(&mut self, variable: impl AsRef<str>, unit: impl Into<String>) -> &mut Self {
        let name = self.draft.names.intern(variable.as_ref());
        self.draft.notes.push((self.agent, name, Note::Unit(unit.into())));
        self
    }

    /// Sets the least utility that the agent accepts, in place of its utility at the baseline.
    pub fn reserve(&mut self, reserve: impl Into<Rational>) -> &mut Self {
        self.draft.reserves.insert(self.agent, reserve.into());
        self
    }

    /// Says whether the agent can refuse a deal, which it can by default. Its utility counts as welfare either way.
    pub fn veto(&mut self, veto: bool) -> &mut Self {
        let without = &mut self.draft.without_veto;
        _ = if veto { without.remove(&self.agent) } else { without.insert(self.agent) };
        self
    }

    /// Adds to the agent's utility the worth of each option of `issue`. One that is left out is worth 0.
    pub fn options(
        &mut self,
        issue: impl AsRef<str>,
        scores: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> &mut Self {
        let scores = self.draft.listed_scores(issue.as_ref(), scores);
        self.draft.scores.push((self.agent, scores));
        self
    }

    /// Adds `curve` on `variable` to the agent's utility. Here and in the methods for each shape, `variable` may
    /// name a total.
    pub fn curve(&mut self, variable: impl AsRef<str>, curve: Curve) -> &mut Self {
        let name = self.draft.names.intern(variable.as_ref()) as u32;
        self.draft.terms.push(Term { agent: self.agent, name, curve });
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

    /// Adds [`Curve::power`] on `variable` to the agent's utility.
    pub fn power(&mut self, variable: impl AsRef<str>, a: impl Into<Rational>, p: impl Into<Rational>) -> &mut Self {
        self.checked_curve(variable.as_ref(), Curve::power(a, p))
    }

    /// Adds [`Curve::log`] on `variable` to the agent's utility.
    pub fn log(&mut self, variable: impl AsRef<str>, a: impl Into<Rational>, b: impl Into<Rational>) -> &mut Self {
        self.checked_curve(variable.as_ref(), Curve::log(a, b))
    }

    /// Adds `worth`, which may have any sign, to the agent's utility wherever all the conditions hold that the result is
    /// then given.
    pub fn interaction(&mut self, worth: impl Into<Rational>) -> InteractionBuilder<'_> {
        self.draft.interaction(self.agent, worth.into())
    }

    fn checked_curve(&mut self, variable: &str, curve: Result<Curve, CurveError>) -> &mut Self {
        match curve {
            Ok(curve) => self.curve(variable, curve),
            Err(cause) => {
                let variable = self.draft.names.intern(variable);
                let site = Site::Utility(self.agent.index());
                let mistake = self.draft.mistake(site, Some(variable), cause.to_string(), Repetition::None);
                self.draft.first_mistake.get_or_insert(mistake);
                self
            }
        }
    }
}
