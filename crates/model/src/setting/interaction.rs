//! Interactions: worths that an agent gets only if several conditions hold at once.

use concessions_base::table::Cell;

use crate::{AgentId, Curve, IssueId, OptionId, Outcome, Rational, Subject, VariableId};

/// An agent's worth for a combination of choices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interaction {
    /// Whose utility this is.
    pub agent: AgentId,
    /// The conditions: those on variables and then those on issues, in order, and at most one for each.
    pub when: Box<[When]>,
    /// What the agent gets if all of them hold. It may have any sign.
    pub worth: Rational,
}

/// One condition of an [`Interaction`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum When {
    /// The variable is at least `from` and less than `below`. At least one end is given, and the range is not empty.
    Range {
        /// The variable.
        variable: VariableId,
        /// Its least value, which is above 0.
        from: Option<Rational>,
        /// What it stays below.
        below: Option<Rational>,
    },
    /// The issue has one of these options, which are in order.
    Options(IssueId, Box<[OptionId]>),
}

impl Interaction {
    /// Whether `outcome` earns it.
    pub fn holds(&self, outcome: &Outcome) -> bool {
        self.when.iter().all(|when| when.holds(outcome))
    }
}

impl When {
    /// The variable or the issue that it asks something of.
    pub fn subject(&self) -> Subject {
        match self {
            Self::Range { variable, .. } => Subject::Variable(*variable),
            Self::Options(issue, _) => Subject::Issue(*issue),
        }
    }

    /// Whether `outcome` meets it.
    pub fn holds(&self, outcome: &Outcome) -> bool {
        match self {
            Self::Range { variable, from, below } => {
                let x = &outcome[*variable];
                from.as_ref().is_none_or(|from| x >= from) && below.as_ref().is_none_or(|below| x < below)
            }
            Self::Options(issue, options) => options.binary_search(&outcome.choice(*issue)).is_ok(),
        }
    }

    /// For a range: 1 where it holds and 0 elsewhere, as the figure at 0 and the steps from there.
    pub(crate) fn indicator(&self) -> (Rational, Curve) {
        let Self::Range { from, below, .. } = self else { return (Rational::ZERO, Curve::sum([])) };
        let at_zero = Rational::from(i32::from(from.is_none()));
        let rise = from.iter().map(|from| (from.clone(), Rational::ONE));
        let fall = below.iter().map(|below| (below.clone(), -&at_zero));
        let steps = Curve::sorted_steps(rise.chain(fall));
        (at_zero, steps)
    }
}

/// That an interaction has a condition on one variable or issue.
#[derive(Clone, Debug)]
pub struct Mention {
    /// Its number among the interactions of all agents.
    pub interaction: u32,
    /// The variable, or the issue counted after the variables.
    pub(crate) place: u32,
    /// How the truth of the condition differs from that at 0. For an issue it has no points.
    pub steps: Curve,
}

impl Cell for Mention {
    fn row(&self) -> usize {
        self.interaction as usize
    }

    fn column(&self) -> usize {
        self.place as usize
    }
}
