//! Describing what belongs to no one agent: variables that all decide, and quorums.

use concessions_math::{Domain, Rational};

use super::record::{Draft, Quorum, Variable};

/// Describes a variable that nobody owns, in a setting that is being built.
#[derive(Debug)]
pub struct VariableBuilder<'a>(&'a mut Variable);

impl Draft {
    /// Adds a variable that all decide.
    pub fn variable(&mut self, name: impl AsRef<str>) -> VariableBuilder<'_> {
        let (name, place) = (self.names.intern(name.as_ref()) as u32, self.variables.len());
        self.variables.push(Variable::new(name, None, None));
        VariableBuilder(&mut self.variables[place])
    }

    /// Adds a quorum.
    pub fn quorum(
        &mut self,
        votes: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
        min: impl Into<Rational>,
    ) {
        let numbered =
            |(agent, votes): (_, _)| (self.mentioned_agents.intern(AsRef::as_ref(&agent)), Into::into(votes));
        let votes = votes.into_iter().map(numbered).collect();
        self.quorums.push(Quorum { votes, min: min.into() });
    }
}

impl VariableBuilder<'_> {
    /// No value is above this.
    pub fn max(&mut self, max: impl Into<Rational>) -> &mut Self {
        self.0.max = Some(max.into());
        self
    }

    /// Holds it to whole numbers.
    pub fn whole(&mut self) -> &mut Self {
        self.0.domain = Domain::Whole;
        self
    }

    /// Lets it take any value in its range, even if it has only weights and steps.
    pub fn continuous(&mut self) -> &mut Self {
        self.0.is_continuous = true;
        self
    }

    /// Labels its values.
    pub fn unit(&mut self, unit: impl Into<String>) -> &mut Self {
        self.0.unit = Some(unit.into().into());
        self
    }
}
