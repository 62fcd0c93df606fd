//! Totals: named sums over variables and issues, which agents can care about and which can be limited.

use concessions_base::cell;

use crate::{AgentId, Curve, IssueId, Point, Rational, Scores, Setting, Subject, TotalId, UnknownName, VariableId};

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

    /// The points that were given. A weight has none.
    pub(crate) fn points(&self) -> &[Point] {
        if self.is_weight { &[] } else { self.curve.points() }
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

/// One of the two limits that a total can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Limit {
    /// The least value that it may have.
    Min,
    /// The greatest.
    Max,
}

impl Limit {
    /// Both, `Min` first.
    pub const BOTH: [Self; 2] = [Self::Min, Self::Max];

    /// `"min"` or `"max"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Min => "min",
            Self::Max => "max",
        }
    }

    /// How far `value` lies within this limit, when the limit is `at`. It is negative if the limit is broken.
    pub fn room(self, at: &Rational, value: &Rational) -> Rational {
        match self {
            Self::Min => value - at,
            Self::Max => at - value,
        }
    }
}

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
        self.total_terms_on(total).find(|term| !term.curve.is_rational())
    }

    /// The curves on `total`, sorted by agent.
    pub fn total_terms_on(&self, total: TotalId) -> impl ExactSizeIterator<Item = &TotalTerm> + Clone {
        self.total_terms.column(total.index())
    }
}
