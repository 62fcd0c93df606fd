//! Feasible outcomes (Definition 2).

use crate::{AgentId, Outcome, Rational, Rejection, Setting};

/// An outcome that has been checked to be feasible, with its exact utilities. Those that are irrational are given by
/// lower figures.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Deal {
    outcome: Outcome,
    totals: Vec<Rational>,
    utilities: Vec<Rational>,
    welfare: Rational,
}

impl Deal {
    /// Checks `outcome` against `setting`, and says which limit it breaks, who would be worse off, or which quorum it misses.
    pub fn new(setting: &Setting, outcome: Outcome) -> Result<Self, Rejection> {
        let outcome = Outcome::with_choices(setting, outcome.values, outcome.choices)?;
        let totals = outcome.totals(setting);
        let broken = setting.limits().find(|(total, limit, at)| limit.room(at, &totals[total.index()]).is_negative());
        if let Some((total, limit, at)) = broken {
            let (value, total) = (totals[total.index()].clone(), setting.total_name(total).to_owned());
            return Err(Rejection::BeyondLimit { total, value, limit, at: at.clone() });
        }
        let utilities = outcome.utilities_at(setting, &totals);
        let baseline_totals = std::cell::OnceCell::new();
        let loss = |(agent, utility): (AgentId, &Rational)| {
            let reserve =
                setting.has_veto(agent).then(|| setting.sure_reserve(agent, &outcome, &totals, &baseline_totals))?;
            (*utility < *reserve).then(|| (setting.agent_name(agent).to_owned(), utility - &*reserve))
        };
        let losers: Vec<_> = setting.agents().zip(&utilities).filter_map(loss).collect();
        if !losers.is_empty() {
            return Err(Rejection::WorseOff(losers));
        }
        for (number, quorum) in setting.quorums().iter().enumerate() {
            let accepts = |agent: AgentId| {
                utilities[agent.index()] >= *setting.sure_reserve(agent, &outcome, &totals, &baseline_totals)
            };
            let votes: Rational =
                quorum.votes.iter().filter(|(agent, _)| accepts(*agent)).map(|(_, votes)| votes).sum();
            if votes < quorum.min {
                return Err(Rejection::TooFewVotes { quorum: number, votes, min: quorum.min.clone() });
            }
        }
        Ok(Self { outcome, totals, welfare: utilities.iter().sum(), utilities })
    }

    /// The deal in which every variable is 0. Every setting of version 1 has it.
    ///
    /// # Panics
    /// If the setting has issues, or reserves or limits that rule it out. [`baseline`](Self::baseline) never does.
    pub fn zero(setting: &Setting) -> Self {
        if setting.classify().plain().is_ok() {
            // Every curve is 0 at 0, and nobody asks for more, so no term needs a look.
            let utilities = vec![Rational::ZERO; setting.agents().len()];
            return Self { outcome: Outcome::zero(setting), totals: Vec::new(), utilities, welfare: Rational::ZERO };
        }
        let zero = Outcome::new(setting, vec![Rational::ZERO; setting.variables().len()]);
        zero.and_then(|zero| Self::new(setting, zero)).unwrap_or_else(|why| panic!("doing nothing is no deal: {why}"))
    }

    /// The setting's [baseline](Setting::baseline), if it has one and that is feasible.
    pub fn baseline(setting: &Setting) -> Option<Self> {
        if setting.classify().plain().is_ok() {
            return Some(Self::zero(setting));
        }
        Self::new(setting, setting.baseline()?).ok()
    }

    /// The value of every variable, and the option of every issue.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The value of every total, in the order of [`Setting::totals`].
    pub fn totals(&self) -> &[Rational] {
        &self.totals
    }

    /// The utility of `agent` less its reserve. It can be negative only if the agent has no veto.
    pub fn gain(&self, setting: &Setting, agent: AgentId) -> Rational {
        &self.utilities[agent.index()] - setting.reserve(agent)
    }

    /// The agents, in order, who have a vote and are below their reserves.
    pub fn outvoted(&self, setting: &Setting) -> Vec<AgentId> {
        let voters = setting.agents().filter(|&agent| setting.may_be_outvoted(agent));
        voters.filter(|&agent| !setting.reaches_reserve(agent, &self.outcome, &self.totals)).collect()
    }

    /// Every agent's utility, in the order of [`Setting::agents`]. In version 1, none is negative.
    pub fn utilities(&self) -> &[Rational] {
        &self.utilities
    }

    /// The sum of the utilities.
    pub fn welfare(&self) -> &Rational {
        &self.welfare
    }
}

impl Outcome {
    /// Whether every total is within its limits, nobody with a veto is below its reserve (Definition 2), and every quorum is met.
    pub fn is_feasible(&self, setting: &Setting) -> bool {
        Deal::new(setting, self.clone()).is_ok()
    }
}
