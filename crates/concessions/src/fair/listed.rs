//! A fair deal is Pareto-optimal. So where the front is quick to list, as for most negotiations among two or three, the
//! deal is picked from it.

use concessions_model::{AgentId, Answer, Deal, Goal, Setting, Stop, Verdict};

use super::merits::merits;
use crate::front;

/// The work that listing may take: for up to three parties, and for more, whose fronts are seldom short.
const WORK: [usize; 2] = [1 << 25, 1 << 21];

/// Gives `answer` its verdict and says so, unless the front is not quick to list.
pub(super) fn pick(setting: &Setting, parties: &[AgentId], answer: &mut Answer, stop: &Stop) -> bool {
    // The best welfare may ask of the parties what is not best for them.
    let is_on_front = answer.goal.is_fair() || parties.len() == setting.agents().len();
    let is_exact = setting.classify().rational().is_ok();
    let listed =
        (is_on_front && is_exact).then(|| front::merged(setting, parties, WORK[usize::from(parties.len() > 3)], stop));
    let Some(deals) = listed.flatten() else { return false };
    let greatest = |&agent: &AgentId| Some((agent, deals.iter().map(|deal| deal.gain(setting, agent)).max()?));
    if answer.goal == Goal::KalaiSmorodinsky {
        answer.greatest_gains = parties.iter().map(greatest).collect::<Option<_>>().filter(|_| !deals.is_empty());
    }
    let rank = |deal: &Deal| (merits(setting, parties, answer, deal), deal.welfare().clone());
    answer.verdict = deals.into_iter().max_by_key(rank).map_or(Verdict::None, Verdict::Optimal);
    true
}
