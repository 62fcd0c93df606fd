//! What makes a deal the best one.

use concessions_model::{Goal, Objective, Options, Rational, Setting};

use super::error::{Error, Rule};

/// What makes a deal the best one. The default is the greatest welfare.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Question {
    /// What is asked for.
    pub goal: Goal,
    /// The goal that chooses among the deals that tie for the best welfare. Only [`Goal::Leximin`] can.
    pub then: Option<Goal>,
    /// How many times the utility of the agent of each name counts in the welfare. The fair goals take none.
    pub weights: Vec<(String, Rational)>,
}

impl Question {
    pub(super) fn check(&self) -> Result<(), Error> {
        let broken = match &self.then {
            Some(_) if self.goal != Goal::Welfare => Rule::ThenWithGoal,
            Some(other) if *other != Goal::Leximin => Rule::OtherTieBreak(other.name()),
            _ if self.goal.is_fair() && !self.weights.is_empty() => Rule::WeightsWithFairGoal(self.goal.name()),
            _ => return Ok(()),
        };
        Err(broken.into())
    }

    /// The goal together with its tie-break. The question must have been checked.
    pub(super) fn whole_goal(&self) -> Goal {
        if self.then.is_some() { Goal::WelfareThenLeximin } else { self.goal.clone() }
    }

    /// `options` with these weights as the objective.
    pub(super) fn weigh(&self, setting: &Setting, options: &Options) -> Result<Options, Error> {
        let weights = self.weights.iter().map(|(agent, weight)| (agent, weight));
        let objective = Objective::weighted(setting, weights).map_err(Error::Weights)?;
        Ok(options.clone().with_objective(objective))
    }
}
