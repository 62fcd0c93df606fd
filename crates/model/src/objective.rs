//! What is maximised: social welfare, or another weighted sum of utilities (section 8).

use std::collections::BTreeMap;

use concessions_base::Brief;

use crate::{AgentId, Deal, Rational, Setting, Total, UnknownName};

/// A weight for each agent's utility. The default, with every weight 1, is social welfare.
///
/// Weights change what counts as best. They never change who may refuse.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Objective {
    /// The weights other than 1.
    weights: BTreeMap<AgentId, Rational>,
}

/// Why weights do not make an objective.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ObjectiveError {
    /// No agent has the name.
    #[error(transparent)]
    Unknown(#[from] UnknownName),
    /// The agent of this name was given a negative weight.
    #[error("the weight of \"{}\" is negative, but weights must be at least 0", Brief(.0))]
    Negative(String),
    /// The agent of this name was given two weights.
    #[error("\"{}\" is given two weights", Brief(.0))]
    Repeated(String),
}

impl Objective {
    /// The objective with these weights by agent name, and 1 for every other agent.
    pub fn weighted(
        setting: &Setting,
        weights: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> Result<Self, ObjectiveError> {
        let mut given = BTreeMap::new();
        for (name, weight) in weights {
            let (name, weight): (&str, Rational) = (name.as_ref(), weight.into());
            if weight.is_negative() {
                return Err(ObjectiveError::Negative(name.to_owned()));
            }
            if given.insert(setting.agent(name)?, weight).is_some() {
                return Err(ObjectiveError::Repeated(name.to_owned()));
            }
        }
        given.retain(|_, weight| *weight != Rational::ONE);
        Ok(Self { weights: given })
    }

    /// Whether every weight is 1.
    #[inline]
    pub fn is_welfare(&self) -> bool {
        self.weights.is_empty()
    }

    /// The weight of `agent`. It is never negative.
    #[inline]
    pub fn weight(&self, agent: AgentId) -> &Rational {
        static ONE: Rational = Rational::ONE;
        self.weights.get(&agent).unwrap_or(&ONE)
    }

    /// `weight` is not 1.
    pub(crate) fn set_weight(&mut self, agent: AgentId, weight: Rational) {
        self.weights.insert(agent, weight);
    }

    /// The weighted sum of the deal's utilities.
    pub fn value(&self, deal: &Deal) -> Rational {
        if self.is_welfare() {
            return deal.welfare().clone();
        }
        let mut total = Total::default();
        for (agent, utility) in deal.utilities().iter().enumerate() {
            total.add_product(self.weight(AgentId::new(agent)), utility);
        }
        total.value()
    }
}
