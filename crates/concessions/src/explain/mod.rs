//! The best deal, set beside what could be had if nobody could refuse and beside Algorithm 1's maximal outcome.

mod account;
mod amount;
mod condition;
mod conflict;
mod coupled;
mod filter;
mod json;
mod limits;
mod peak;
mod separable;
mod tie;
mod unconstrained;

use std::ops::RangeInclusive;

pub use account::Account;
pub use amount::Amount;
use amount::Supremum;
use concessions_fixpoint::Dropout;
use concessions_model::{Answer, Deal, Goal, Objective, Options, Rational, Setting, Verdict};
pub use condition::Condition;
pub use conflict::{Conflict, Impasse, Member};
use coupled::Findings;
pub use limits::LimitCost;
pub use unconstrained::{Ceiling, Unconstrained};

use crate::incentives::{Walkouts, walkouts};
use crate::inquiry::Inquiry;
use crate::{Error, fixpoint, solve};

/// Who gains what from the best deal, who holds it back, and what that costs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The answer to [`Goal::Welfare`], or to the goal and the objective that [`explain_for`] was given.
    pub best: Answer,
    /// A deal that is as good for the objective as that of `best`, but gives somebody something else. It is looked for
    /// only briefly, if the goal is [`Goal::Welfare`] and the answer is exact, so `None` proves nothing.
    pub tie: Option<Deal>,
    /// Every agent's account at the best deal, in order. There are none if `best` has no deal.
    pub accounts: Vec<Account>,
    /// The best that could be had if nobody could refuse.
    pub unconstrained: Unconstrained,
    /// What Algorithm 1 finds, where it applies and can bound every variable.
    pub maximal: Option<Maximal>,
    /// What each limit costs, in the order of [`Setting::limits`]. There are none if `best` has no deal.
    pub limit_costs: Vec<LimitCost>,
    /// What each agent would gain by walking out of the best deal alone. There is none if there is no such deal, if it
    /// is trivial, or if nobody controls a variable.
    pub walkouts: Option<Walkouts>,
    /// If no outcome is feasible, why not.
    pub conflict: Option<Conflict>,
    /// Whether the search for any of these was cut short.
    pub is_stopped: bool,
    cost: Option<RangeInclusive<Rational>>,
    /// The answer to [`Goal::Welfare`] with no weights, unless that is `best`.
    efficient: Option<Answer>,
}

/// The largest concessions that everybody would accept.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Maximal {
    /// The answer to [`Goal::Maximal`].
    pub answer: Answer,
    /// The agents who concede nothing in any deal, in the order in which they drop out, and because of whom.
    /// There are none if the run was stopped first, or the setting is not
    /// [plain](concessions_model::Classification::plain).
    pub dropouts: Vec<Dropout>,
}

/// Finds the best deal and explains it.
///
/// Side payments move utility one for one, so this is always about social welfare, and the objective in
/// `options` plays no part. If the search stops early, the explanation is of the best deal so far.
///
/// Totals, whole variables and a conflict take further solves, which share the gap and the stop of `options`. If no
/// outcome is found that keeps the totals' limits, [`Error::Impasse`] holds what can be said.
pub fn explain(setting: &Setting, options: &Options) -> Result<Explanation, Error> {
    explain_for(setting, &Goal::Welfare, &options.clone().with_objective(Objective::default()))
}

/// As [`explain`], for the deal that answers `goal` with the objective in `options`. The accounts are of that deal. What
/// participation and the limits cost is still measured by the [best welfare](Explanation::efficient).
pub fn explain_for(setting: &Setting, goal: &Goal, options: &Options) -> Result<Explanation, Error> {
    let is_efficient = *goal == Goal::Welfare && options.objective.is_welfare();
    let chosen = (!is_efficient).then(|| solve(setting, goal, options)).transpose()?;
    let mut options = options.clone().with_objective(Objective::default());
    options.start = chosen.as_ref().and_then(Answer::deal).map(|deal| deal.outcome().clone()).or(options.start);
    let mut explanation = of_welfare(setting, &options)?;
    if let Some(chosen) = chosen {
        explanation.is_stopped |= matches!(chosen.verdict, Verdict::Stopped(..));
        explanation.efficient = Some(std::mem::replace(&mut explanation.best, chosen));
    }
    let accounts_at = |deal| setting.agents().map(|agent| Account::of(setting, deal, agent)).collect();
    explanation.accounts = explanation.best.deal().map_or_else(Vec::new, accounts_at);
    let can_be_broken = |deal: &&Deal| setting.variables().len() > 0 && !deal.outcome().is_trivial(setting);
    explanation.walkouts = explanation.best.deal().filter(can_be_broken).map(|deal| walkouts(setting, deal, &options));
    explanation.is_stopped |= explanation.walkouts.iter().any(|found| found.is_stopped);
    if *goal == Goal::Welfare {
        let inquiry = &mut Inquiry::exact(setting, &options);
        explanation.tie = tie::find(setting, &explanation.best, inquiry);
        explanation.is_stopped |= inquiry.is_stopped;
    }
    Ok(explanation)
}

/// All of an explanation that does not depend on the deal that is explained.
fn of_welfare(setting: &Setting, options: &Options) -> Result<Explanation, Error> {
    // Algorithm 1 goes first, since the search may use all the time that there is.
    let inquiry = &mut Inquiry::new(options);
    let maximal = Maximal::of(setting, options, inquiry)?;
    let Findings { mut best, unconstrained, limits_conflict } = if separable::applies(setting) {
        let best = solve(setting, &Goal::Welfare, options)?;
        Findings { unconstrained: Some(separable::unconstrained(setting, &best)), best, limits_conflict: false }
    } else {
        coupled::search(setting, options, inquiry)?
    };
    if matches!(best.verdict, Verdict::Stopped(..) | Verdict::WithinGap(..))
        && let Some(deal) = unconstrained.as_ref().and_then(|unconstrained| unconstrained.deal(setting))
    {
        best.duals = None;
        best.set_cause(None);
        best.verdict = Verdict::Optimal(deal);
    }
    let conflict = (best.verdict == Verdict::None).then(|| match limits_conflict {
        true => Conflict::among_limits(setting, inquiry),
        false => Conflict::among_all(setting, unconstrained.as_ref().map(|found| &found.outcome), inquiry),
    });
    let limit_costs = limits::costs(setting, &best, inquiry);
    let is_stopped = inquiry.is_stopped || matches!(best.verdict, Verdict::Stopped(..));
    let Some(unconstrained) = unconstrained else {
        return Err(Error::Impasse(Box::new(Impasse { best, conflict, is_stopped })));
    };
    let (accounts, tie, walkouts, efficient) = (Vec::new(), None, None, None);
    let cost = cost(setting, &best, &unconstrained);
    Ok(Explanation {
        best,
        tie,
        accounts,
        unconstrained,
        maximal,
        limit_costs,
        walkouts,
        conflict,
        is_stopped,
        cost,
        efficient,
    })
}

impl Explanation {
    /// The answer to [`Goal::Welfare`] with no weights. From [`explain`], that is [`best`](Self::best).
    pub fn efficient(&self) -> &Answer {
        self.efficient.as_ref().unwrap_or(&self.best)
    }

    /// The welfare that voluntary participation costs, unless the unconstrained welfare has no known bound or no
    /// outcome is known to be feasible.
    ///
    /// The two ends are equal unless one of the two welfares is known only to within a gap.
    pub fn cost(&self) -> Option<RangeInclusive<Rational>> {
        self.cost.clone()
    }
}

fn cost(setting: &Setting, best: &Answer, unconstrained: &Unconstrained) -> Option<RangeInclusive<Rational>> {
    let mut agreed = Supremum::of(best);
    agreed.at_least = agreed.at_least.or_else(|| Deal::baseline(setting).map(|deal| deal.welfare().clone()));
    let Amount::Between(least, most) = Amount::difference(&unconstrained.supremum(), &agreed) else { return None };
    let has_parties = setting.agents().any(|agent| setting.is_party(agent));
    Some(if has_parties { least..=most } else { Rational::ZERO..=Rational::ZERO })
}

impl Maximal {
    fn of(setting: &Setting, options: &Options, inquiry: &mut Inquiry) -> Result<Option<Self>, Error> {
        use fixpoint::Error::{NeedsMax, Refused, Stopped, WholeNeedsMax};
        let answer = match fixpoint::solve(setting, &Goal::Maximal, options) {
            Err(Refused(_) | NeedsMax(_) | WholeNeedsMax(_)) => return Ok(None),
            answer => answer?,
        };
        let dropouts = match fixpoint::dropouts(setting, options) {
            Err(Refused(_)) => Vec::new(),
            Err(Stopped) => {
                inquiry.is_stopped = true;
                Vec::new()
            }
            dropouts => dropouts?,
        };
        // Where Algorithm 1 merely converges, its bounds are all that it has to say.
        inquiry.is_stopped |= matches!(answer.verdict, Verdict::Stopped(..)) && answer.cause().is_none();
        Ok(Some(Self { answer, dropouts }))
    }
}
