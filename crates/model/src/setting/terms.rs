//! Every kind of term that a utility or a total is the sum of.

use concessions_base::cell;

use crate::{AgentId, Curve, IssueId, OptionId, Rational, TotalId, VariableId};

/// One agent's curve for one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// Whose utility this is.
    pub agent: AgentId,
    /// The variable that it depends on.
    pub variable: VariableId,
    /// The utility at each value.
    pub curve: Curve,
}
cell!(Term: agent, variable);

/// One agent's scores for one issue.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IssueTerm {
    /// Whose utility this is.
    pub agent: AgentId,
    /// The issue that it depends on.
    pub issue: IssueId,
    /// The utility of each option.
    pub scores: Scores,
}
cell!(IssueTerm: agent, issue);

/// One agent's curve for one total.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TotalTerm {
    /// Whose utility this is.
    pub agent: AgentId,
    /// The total that it depends on.
    pub total: TotalId,
    /// The utility at each value. Below 0 its first line or its parabola continues, and steps are 0.
    pub curve: Curve,
}
cell!(TotalTerm: agent, total);

/// What one variable adds to one total.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The total.
    pub total: TotalId,
    /// The variable.
    pub variable: VariableId,
    /// What each value adds. For a weight, this is the straight line through (1, weight).
    pub curve: Curve,
    /// Whether it was given as a weight, which unlike a line does not make the variable continuous.
    pub is_weight: bool,
}
cell!(Part: total, variable);

impl Part {
    /// The weight, if the part was given as one.
    pub fn weight(&self) -> Option<&Rational> {
        self.curve.points().first().filter(|_| self.is_weight).map(|point| &point.utility)
    }
}

/// What one issue adds to one total.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IssuePart {
    /// The total.
    pub total: TotalId,
    /// The issue.
    pub issue: IssueId,
    /// What each option adds.
    pub scores: Scores,
}
cell!(IssuePart: total, issue);

/// What one total adds to a later one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TotalPart {
    /// The later total.
    pub total: TotalId,
    /// The total that it holds.
    pub held: TotalId,
    /// What each unit of that adds.
    pub weight: Rational,
}
cell!(TotalPart: total, held);

/// What each option of one issue is worth. An option that is left out is worth 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scores(pub(crate) Box<[(OptionId, Rational)]>);

impl Scores {
    /// The options that are listed, in order, each with its worth.
    pub fn listed(&self) -> &[(OptionId, Rational)] {
        &self.0
    }

    /// What `option` is worth.
    pub fn value(&self, option: OptionId) -> &Rational {
        static ZERO: Rational = Rational::ZERO;
        self.0.binary_search_by_key(&option, |(listed, _)| *listed).map_or(&ZERO, |found| &self.0[found].1)
    }
}
