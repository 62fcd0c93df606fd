//! What the constructions have in common, and the paper's δ, of which most of them are built.

use concessions_model::{AgentBuilder, Goal, Outcome, Rational, Setting, SettingBuilder};

use crate::Error;

/// A setting that stands for an instance of another problem.
pub trait Reduction {
    /// A solution of the source problem.
    type Solution;

    /// The setting.
    fn setting(&self) -> &Setting;

    /// The question to ask of the setting.
    fn goal(&self) -> Goal;

    /// The feasible outcome that stands for `solution`, which is checked first.
    fn encode(&self, solution: &Self::Solution) -> Result<Outcome, Error>;

    /// The solution that `outcome` stands for. The outcome is checked first.
    fn decode(&self, outcome: &Outcome) -> Result<Self::Solution, Error>;
}

/// Variables that matter only through δ(x ≥ 1): they are on or off.
pub(crate) trait Switches {
    /// Adds `worth · δ(variable ≥ 1)` to the agent's utility.
    fn delta(&mut self, variable: impl AsRef<str>, worth: impl Into<Rational>) -> &mut Self;

    /// Gives the agent a variable that costs it `cost` to turn on.
    fn concedes(&mut self, variable: impl AsRef<str>, cost: impl Into<Rational>) -> &mut Self;
}

impl Switches for AgentBuilder<'_> {
    fn delta(&mut self, variable: impl AsRef<str>, worth: impl Into<Rational>) -> &mut Self {
        let worth = worth.into();
        if worth.is_zero() { self } else { self.steps(variable, [(1, worth)]) }
    }

    fn concedes(&mut self, variable: impl AsRef<str>, cost: impl Into<Rational>) -> &mut Self {
        self.controls(&variable).delta(&variable, -cost.into())
    }
}

/// The outcome with each variable, in order, at 1 or 0.
pub(crate) fn switched(setting: &Setting, on: impl IntoIterator<Item = bool>) -> Result<Outcome, Error> {
    Ok(Outcome::new(setting, on.into_iter().map(|on| i32::from(on).into()).collect())?)
}

/// Whether each variable, in order, is at least 1.
pub(crate) fn switches(outcome: &Outcome) -> impl Iterator<Item = bool> {
    outcome.values().iter().map(|x| *x >= Rational::ONE)
}

/// Finishes a setting in which every name is this crate's own.
pub(crate) fn finish(setting: SettingBuilder) -> Setting {
    setting.build().expect("a construction declares each of its variables and curves once")
}
