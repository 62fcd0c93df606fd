//! The best deal, set beside what could be had if nobody could refuse and beside Algorithm 1's maximal outcome.

mod json;
mod peak;
mod unconstrained;

use std::ops::RangeInclusive;

use concessions_fixpoint::Dropout;
use concessions_model::{AgentId, Answer, Goal, Objective, Options, Outcome, Rational, Setting, Total, Verdict};
pub use unconstrained::{Ceiling, Unconstrained};

use crate::{Error, fixpoint, solve};

/// Who gains what from the best deal, who holds it back, and what that costs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The answer to [`Goal::Welfare`].
    pub best: Answer,
    /// Every agent's account at the best deal, in order. There are none if `best` has no deal.
    pub accounts: Vec<Account>,
    /// The best that could be had if nobody could refuse.
    pub unconstrained: Unconstrained,
    /// What Algorithm 1 finds, where it applies and can bound every variable.
    pub maximal: Option<Maximal>,
}

/// An agent's utility, split by who controls the variables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Account {
    /// The utility from its own variables. A cost is negative.
    pub own: Rational,
    /// The utility from everybody else's.
    pub from_others: Rational,
    /// The sum of the two.
    pub net: Rational,
}

/// The largest concessions that everybody would accept.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Maximal {
    /// The answer to [`Goal::Maximal`].
    pub answer: Answer,
    /// The agents who concede nothing in any deal, in the order in which they drop out, and because of whom.
    /// There are none if the run was stopped first.
    pub dropouts: Vec<Dropout>,
}

/// Finds the best deal and explains it.
///
/// Side payments move utility one for one, so this is always about social welfare, and the objective in
/// `options` plays no part. If the search stops early, the explanation is of the best deal so far.
pub fn explain(setting: &Setting, options: &Options) -> Result<Explanation, Error> {
    let options = &options.clone().with_objective(Objective::default());
    // Algorithm 1 goes first, since the search may use all the time that there is.
    let maximal = Maximal::of(setting, options)?;
    let mut best = solve(setting, &Goal::Welfare, options)?;
    let unconstrained = Unconstrained::beside(setting, &best);
    if let (Verdict::Stopped(..) | Verdict::WithinGap(..), Some(deal)) = (&best.verdict, unconstrained.deal(setting)) {
        best.duals = None;
        best.verdict = Verdict::Optimal(deal);
    }
    let accounts = best.deal().map_or_else(Vec::new, |deal| {
        setting.agents().map(|agent| Account::of(setting, deal.outcome(), agent)).collect()
    });
    Ok(Explanation { best, accounts, unconstrained, maximal })
}

impl Explanation {
    /// The welfare that voluntary participation costs, unless the unconstrained welfare is unbounded.
    ///
    /// The two ends are equal unless the best welfare is known only to within a gap.
    pub fn cost(&self) -> Option<RangeInclusive<Rational>> {
        let top = self.unconstrained.ceiling.welfare()?;
        let least = self.best.bound().map_or(Rational::ZERO, |bound| (top - bound).max(Rational::ZERO));
        let most = match self.best.verdict {
            Verdict::Unattained(..) => least.clone(),
            _ => top - self.best.value().unwrap_or_default(),
        };
        Some(least..=most)
    }
}

impl Account {
    fn of(setting: &Setting, outcome: &Outcome, agent: AgentId) -> Self {
        let (mut own, mut from_others) = (Total::default(), Total::default());
        for term in setting.terms_of(agent) {
            let total = if setting.owner(term.variable) == agent { &mut own } else { &mut from_others };
            total.add(&term.curve.value(&outcome[term.variable]));
        }
        let (own, from_others) = (own.value(), from_others.value());
        Self { net: &own + &from_others, own, from_others }
    }
}

impl Maximal {
    fn of(setting: &Setting, options: &Options) -> Result<Option<Self>, Error> {
        let answer = match fixpoint::solve(setting, &Goal::Maximal, options) {
            Err(fixpoint::Error::Refused(_) | fixpoint::Error::NeedsMax(_)) => return Ok(None),
            answer => answer?,
        };
        let dropouts = match fixpoint::dropouts(setting, options) {
            Err(fixpoint::Error::Stopped) => Vec::new(),
            dropouts => dropouts?,
        };
        Ok(Some(Self { answer, dropouts }))
    }
}
