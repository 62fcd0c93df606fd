//! Who drops out because of whom: the eliminations, told as a story.

use concessions_model::{AgentId, Goal, Options, Rational, Setting, Term, VariableId, Verdict};

use crate::response::{budget_of, gains};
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
    /// The agents whose retreat, in whole or in part, had cost it something by then, in order. If there are
    /// none, it would drop out even if everybody else conceded everything.
    pub because: Vec<AgentId>,
    /// The most that it could still receive.
    pub offered: Rational,
    /// Whether it went down in a circle of agents, each retreating because another did.
    pub in_circle: bool,
}

/// The agents who make a nontrivial concession in no feasible outcome, in the order in which they drop out.
///
/// Where there is no deal, that is everybody who had a concession to make. With quadratic curves, it is those
/// for whom this was proven.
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
    let mut settled = Sets::recorded(setting);
    let answer = solve::answer(setting, &Goal::Maximal, &mut settled, options)?;
    if matches!(answer.verdict, Verdict::Stopped(..)) && options.stop.is_due() {
        return Err(Error::Stopped);
    }
    let (mut sets, mut chain) = (Sets::whole(setting).intervals, Vec::new());
    for elimination in settled.record.iter().flatten() {
        let results = elimination.results(setting);
        let (in_circle, mut leaving) = (results.len() > 1, Vec::new());
        for (variable, set) in results {
            if set.is_trivial(setting, variable) && !sets[variable.index()].is_trivial(setting, variable) {
                leaving.push(variable);
            }
            sets[variable.index()] = set;
        }
        let has_fallen = |Term { variable, curve, .. }: &&Term| {
            sets[variable.index()].limit(curve) != Interval::whole(setting, *variable).limit(curve)
        };
        chain.extend(leaving.into_iter().map(|variable| Dropout {
            agent: setting.owner(variable),
            variable,
            because: gains(setting, variable).filter(has_fallen).map(|term| setting.owner(term.variable)).collect(),
            offered: budget_of(setting, variable, &sets).supremum().cloned().unwrap_or_default(),
            in_circle,
        }));
    }
    Ok(chain)
}
