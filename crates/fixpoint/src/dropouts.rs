//! Who drops out because of whom: the eliminations, told as a story.

use std::iter::once;

use concessions_model::{AgentId, Goal, Options, Rational, Setting, Term, VariableId, Verdict};

use crate::error::plain;
use crate::response::{affordable, budget, budget_of, gains, own_curve};
use crate::sets::Sets;
use crate::{Error, Interval, solve};

/// The moment at which an agent is left with nothing but trivial concessions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dropout {
    /// The agent.
    pub agent: AgentId,
    /// Its variable.
    pub variable: VariableId,
    /// The agents whose retreat, in whole or in part, made it drop out, in order. It would even if all the others
    /// conceded everything, and it would not yet if one of these did too. So there are none if no retreat is to blame.
    pub because: Vec<AgentId>,
    /// The most that it could still receive. If no retreat is to blame, the most that it ever could.
    pub offered: Rational,
    /// What its least nontrivial concession would cost it. This is 0 if there is no least one, because the cost
    /// rises from 0 without a step.
    pub cost: Rational,
    /// Whether it went down in a circle of agents, each retreating because another did.
    pub in_circle: bool,
}

/// The agents who make a nontrivial concession in no feasible outcome, in the order in which they drop out.
///
/// Where there is no deal, that is everybody who had a concession to make. With quadratic curves, it is those
/// for whom this was proven. It refuses a setting that is not [plain](concessions_model::Classification::plain).
///
/// ```
/// use concessions_fixpoint::{dropouts, model::{Options, Setting}};
///
/// let mut pair = Setting::builder();
/// let a = pair.agent("A").controls("a").steps("a", [(1, -2)]).steps("b", [(1, 1)]).id();
/// let b = pair.agent("B").controls("b").steps("b", [(1, -1)]).steps("a", [(1, 5)]).id();
///
/// let chain = dropouts(&pair.build()?, &Options::default())?;
/// assert_eq!(chain.iter().map(|d| (d.agent, &d.because[..])).collect::<Vec<_>>(), [(a, &[][..]), (b, &[a])]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn dropouts(setting: &Setting, options: &Options) -> Result<Vec<Dropout>, Error> {
    plain(setting, "a plain setting to say who drops out")?;
    let (answer, record) = solve::answer(setting, &Goal::Maximal, Sets::recorded, options)?;
    if matches!(answer.verdict, Verdict::Stopped(..)) && options.stop.is_due() {
        return Err(Error::Stopped);
    }
    let whole = Sets::whole(setting).intervals;
    let (mut sets, mut chain) = (whole.clone(), Vec::new());
    for elimination in &record {
        let results = elimination.results(setting);
        let (in_circle, mut leaving) = (results.len() > 1, Vec::new());
        for (variable, set) in results {
            if set.is_trivial(setting, variable) && !sets[variable.index()].is_trivial(setting, variable) {
                leaving.push(variable);
            }
            sets[variable.index()] = set;
        }
        for variable in leaving {
            let because = to_blame(setting, variable, &sets, &whole);
            let offered = budget_of(setting, variable, if because.is_empty() { &whole } else { &sets });
            // Trivial values cost nothing, so none was eliminated, and the set ends where the concessions begin.
            let least = own_curve(setting, variable).zip(sets[variable.index()].supremum());
            chain.push(Dropout {
                agent: setting.owner(variable),
                variable,
                offered: offered.supremum().cloned().unwrap_or_default(),
                cost: least.map(|(own, least)| -own.value(least)).unwrap_or_default(),
                in_circle: in_circle && !because.is_empty(),
                because,
            });
        }
    }
    Ok(chain)
}

/// The agents whose retreat from `whole` to `sets` leaves the owner of `variable` nothing to concede.
///
/// The order of the eliminations is arbitrary, so a retreat that came earlier need not be a cause. Retreats are
/// undone, the least loss first, for as long as the owner would still drop out.
fn to_blame(setting: &Setting, variable: VariableId, sets: &[Interval], whole: &[Interval]) -> Vec<AgentId> {
    let gain = |term: &Term, sets: &[Interval]| budget(once((&term.curve, &sets[term.variable.index()])));
    let (mut fallen, kept): (Vec<_>, Vec<_>) =
        gains(setting, variable).partition(|term| gain(term, sets) != gain(term, whole));
    fallen.sort_by_cached_key(|term| match (gain(term, whole), gain(term, sets).supremum()) {
        (Interval::Closed(before), Some(now)) => Interval::Closed(before - now),
        _ => Interval::Unlimited,
    });
    let drops_out_without = |&undone: &usize| {
        let restored = fallen[..undone].iter().map(|term| (&term.curve, &whole[term.variable.index()]));
        let others = fallen[undone..].iter().chain(&kept).map(|term| (&term.curve, &sets[term.variable.index()]));
        let budget = budget(restored.chain(others));
        affordable(own_curve(setting, variable), &budget, &whole[variable.index()]).set.is_trivial(setting, variable)
    };
    let counts: Vec<_> = (1..=fallen.len()).collect();
    let blameless = counts.partition_point(drops_out_without);
    let mut agents: Vec<_> = fallen[blameless..].iter().map(|term| setting.owner(term.variable)).collect();
    agents.sort_unstable();
    agents
}
