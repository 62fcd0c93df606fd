//! Outcomes, their exact utilities, feasibility (Definition 2) and triviality (Definition 6).

use std::ops::Index;

use crate::brief::Brief;
use crate::{AgentId, Rational, Setting, Total, UnknownName, VariableId};

/// A value within its range for every variable of a setting.
///
/// Methods that take a setting need the one that the outcome was made for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Outcome(Vec<Rational>);

/// Why values are not an outcome, or an outcome is not the certificate that it was offered as.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The number of values is not the number of variables.
    #[error("the outcome has {given} values, but the setting has {expected} variables")]
    Length {
        /// How many values there are.
        given: usize,
        /// How many variables there are.
        expected: usize,
    },
    /// A value was given for a variable that does not exist.
    #[error(transparent)]
    Unknown(#[from] UnknownName),
    /// Two values were given for the variable of this name.
    #[error("the variable \"{}\" is given twice", Brief(.0))]
    Repeated(String),
    /// A value is negative or above its variable's `max`.
    #[error("\"{}\" is {value}, {}", Brief(.variable), .max.as_ref().filter(|_| .value.is_positive()).map_or("which is negative".to_owned(), |max| format!("above its max of {max}")))]
    OutOfRange {
        /// The name of the variable.
        variable: String,
        /// The value given.
        value: Rational,
        /// The variable's `max`.
        max: Option<Rational>,
    },
    /// These agents, by name and with their utilities, would be worse off. There is at least one.
    #[error("{}", worse_off(.0))]
    WorseOff(Vec<(String, Rational)>),
    /// Every variable has a trivial value.
    #[error("the outcome is trivial: it changes nothing for anybody")]
    Trivial,
    /// The welfare falls short.
    #[error("the welfare is {welfare}, short of {target}")]
    Short {
        /// The welfare of the outcome.
        welfare: Rational,
        /// The welfare that was claimed.
        target: Rational,
    },
}

fn worse_off(agents: &[(String, Rational)]) -> String {
    const NAMED: usize = 10;
    let lose = |(name, utility): &(String, Rational)| {
        let loss = utility.abs();
        format!("\"{}\" would be worse off by {}", Brief(name), loss.to_decimal().unwrap_or_else(|| loss.to_string()))
    };
    let rest = (agents.len() > NAMED).then(|| format!("and so would {} more", agents.len() - NAMED));
    agents.iter().take(NAMED).map(lose).chain(rest).collect::<Vec<_>>().join("; ")
}

impl Outcome {
    /// The default outcome: every variable at 0.
    pub fn zero(setting: &Setting) -> Self {
        Self(vec![Rational::ZERO; setting.variables().len()])
    }

    /// The outcome with these values, in the order of [`Setting::variables`].
    pub fn new(setting: &Setting, values: Vec<Rational>) -> Result<Self, Rejection> {
        if values.len() != setting.variables().len() {
            return Err(Rejection::Length { given: values.len(), expected: setting.variables().len() });
        }
        let outside = |(v, x): &(VariableId, &Rational)| x.is_negative() || setting.max(*v).is_some_and(|max| *x > max);
        match setting.variables().zip(&values).find(outside) {
            Some((variable, value)) => Err(Rejection::OutOfRange {
                variable: setting.variable_name(variable).to_owned(),
                value: value.clone(),
                max: setting.max(variable).cloned(),
            }),
            None => Ok(Self(values)),
        }
    }

    /// The outcome with these values by name, and every other variable at 0.
    pub fn named(
        setting: &Setting,
        values: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> Result<Self, Rejection> {
        let mut given = vec![None; setting.variables().len()];
        for (name, value) in values {
            if given[setting.variable(name.as_ref())?.index()].replace(value.into()).is_some() {
                return Err(Rejection::Repeated(name.as_ref().to_owned()));
            }
        }
        Self::new(setting, given.into_iter().map(Option::unwrap_or_default).collect())
    }

    /// The values, in the order of [`Setting::variables`].
    pub fn values(&self) -> &[Rational] {
        &self.0
    }

    /// The utility of `agent`.
    pub fn utility(&self, setting: &Setting, agent: AgentId) -> Rational {
        let mut total = Total::default();
        setting.terms_of(agent).iter().for_each(|term| term.curve.add_value(&self[term.variable], &mut total));
        total.value()
    }

    /// Every agent's utility, in the order of [`Setting::agents`].
    pub fn utilities(&self, setting: &Setting) -> Vec<Rational> {
        setting.agents().map(|agent| self.utility(setting, agent)).collect()
    }

    /// Whether nobody is worse off (Definition 2).
    pub fn is_feasible(&self, setting: &Setting) -> bool {
        setting.agents().all(|agent| !self.utility(setting, agent).is_negative())
    }

    /// Whether every variable has a trivial value (Definition 6).
    pub fn is_trivial(&self, setting: &Setting) -> bool {
        setting.variables().all(|variable| setting.is_trivial_value(variable, &self[variable]))
    }
}

impl Index<VariableId> for Outcome {
    type Output = Rational;

    #[inline]
    fn index(&self, variable: VariableId) -> &Rational {
        &self.0[variable.index()]
    }
}

/// An outcome that has been checked to be feasible, with its exact utilities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Deal {
    outcome: Outcome,
    utilities: Vec<Rational>,
    welfare: Rational,
}

impl Deal {
    /// Checks `outcome` against `setting`, and says who would be worse off if anybody would.
    pub fn new(setting: &Setting, outcome: Outcome) -> Result<Self, Rejection> {
        let outcome = Outcome::new(setting, outcome.0)?;
        let utilities = outcome.utilities(setting);
        let losers = setting.agents().zip(&utilities).filter(|(_, utility)| utility.is_negative());
        let losers: Vec<_> = losers.map(|(agent, u)| (setting.agent_name(agent).to_owned(), u.clone())).collect();
        if !losers.is_empty() {
            return Err(Rejection::WorseOff(losers));
        }
        Ok(Self { outcome, welfare: utilities.iter().sum(), utilities })
    }

    /// The default outcome, which is always feasible.
    pub fn zero(setting: &Setting) -> Self {
        let utilities = vec![Rational::ZERO; setting.agents().len()];
        Self { outcome: Outcome::zero(setting), utilities, welfare: Rational::ZERO }
    }

    /// The value of every variable.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// Every agent's utility, in the order of [`Setting::agents`]. None is negative.
    pub fn utilities(&self) -> &[Rational] {
        &self.utilities
    }

    /// The sum of the utilities.
    pub fn welfare(&self) -> &Rational {
        &self.welfare
    }
}
