//! The payments, and what they are added up from.

use concessions_model::{AgentId, IssueId, OptionId, Rational, Setting, Total, VariableId};

use crate::Error;
use crate::incentives::Standing;

/// Why an agent's payment has no figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum NoPayment {
    /// With its variables at the baseline, no outcome keeps the totals' limits.
    Infeasible,
    /// Without it, the others' welfare has no bound.
    Unbounded,
    /// The search was cut short.
    Stopped,
}

/// The efficient outcome, and the payments under which no agent gains by misreporting its utility.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payments {
    /// The outcome with the most welfare within the totals' limits, whoever would refuse it. There is none if the
    /// search for it was cut short.
    pub efficient: Option<Standing>,
    /// What each agent receives, or pays if it is negative, in order: the others' welfare at the efficient outcome,
    /// less the most that they could have with its variables at the baseline.
    pub receives: Vec<Result<Rational, NoPayment>>,
    /// No welfare that was maximised is further than this below the true maximum, and no lie gains more. It is 0
    /// unless a search left a gap.
    pub tolerance: Rational,
    /// Whether a search was cut short.
    pub is_stopped: bool,
}

impl Payments {
    /// What an outside party must put in: the sum of [`receives`](Self::receives). It is negative for a surplus.
    pub fn deficit(&self) -> Option<Rational> {
        self.receives.iter().map(|amount| amount.as_ref().ok()).sum()
    }

    /// The utility of `agent` with its payment.
    pub fn final_utility(&self, agent: AgentId) -> Option<Rational> {
        Some(&self.efficient.as_ref()?.utilities[agent.index()] + self.receives[agent.index()].as_ref().ok()?)
    }

    /// The agents whose final utility is known to be below their reserves, in order.
    pub fn below_reserve(&self, setting: &Setting) -> Vec<AgentId> {
        let is_below = |&agent: &AgentId| self.final_utility(agent).is_some_and(|has| has < *setting.reserve(agent));
        setting.agents().filter(is_below).collect()
    }
}

impl Payments {
    pub(super) fn stopped(setting: &Setting) -> Self {
        let receives = vec![Err(NoPayment::Stopped); setting.agents().len()];
        Self { efficient: None, receives, tolerance: Rational::ZERO, is_stopped: true }
    }
}

/// The efficient outcome and the payments, as they are gathered from the groups.
pub(super) struct Draft {
    pub(super) values: Vec<Rational>,
    pub(super) choices: Vec<OptionId>,
    pub(super) receives: Vec<Result<Total, NoPayment>>,
    /// The gaps that the searches left: for the efficient outcome, and without each agent.
    pub(super) gap: Rational,
    pub(super) gaps_without: Vec<Rational>,
}

impl Draft {
    pub(super) fn new(setting: &Setting) -> Self {
        Self {
            values: vec![Rational::ZERO; setting.variables().len()],
            choices: vec![OptionId::new(0); setting.issues().len()],
            receives: vec![Ok(Total::default()); setting.agents().len()],
            gap: Rational::ZERO,
            gaps_without: vec![Rational::ZERO; setting.agents().len()],
        }
    }

    pub(super) fn set(&mut self, variable: VariableId, x: Rational) {
        self.values[variable.index()] = x;
    }

    pub(super) fn choose(&mut self, issue: IssueId, option: OptionId) {
        self.choices[issue.index()] = option;
    }

    /// Adds what `agent` receives for one group. Among reasons for having no figure, the first kind prevails.
    pub(super) fn pay(&mut self, agent: AgentId, amount: Result<Rational, NoPayment>) {
        match (&mut self.receives[agent.index()], amount) {
            (Ok(sum), Ok(amount)) => sum.add(&amount),
            (Err(earlier), Err(why)) => *earlier = why.min(*earlier),
            (sum, Err(why)) => *sum = Err(why),
            (Err(_), Ok(_)) => {}
        }
    }

    pub(super) fn finish(self, efficient: Standing) -> Payments {
        let receives: Vec<_> = self.receives.into_iter().map(|sum| sum.map(|sum| sum.value())).collect();
        let is_stopped = receives.contains(&Err(NoPayment::Stopped));
        let tolerance = self.gap + self.gaps_without.into_iter().max().unwrap_or_default();
        Payments { efficient: Some(efficient), receives, tolerance, is_stopped }
    }
}

/// The error for a welfare that grows without limit with `variables`.
pub(super) fn unbounded(setting: &Setting, variables: &[VariableId]) -> Error {
    let cause = variables.first().map(|&first| format!(" with {:?}. Give it a max", setting.variable_name(first)));
    Error::NoEfficientOutcome(format!("it grows without limit{}", cause.unwrap_or_default()))
}
