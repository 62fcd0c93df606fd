//! Whether another deal is as good as the best, but shares it out differently.
//!
//! Weights that are tilted very slightly, one way and then the other, pick the two ends of a tie.

use std::time::Duration;

use concessions_base::Random;
use concessions_model::{AgentId, Answer, Deal, Goal, Rational, Setting, Verdict};

use crate::inquiry::{self, Inquiry};

/// The most that a weight is tilted, as powers of two. If the first gives up welfare, the second is tried.
const TILTS: [i64; 2] = [-20, -50];
/// Tilted weights can be far harder than even ones. They get this long, and twice what the best deal took.
const PATIENCE: Duration = Duration::from_secs(2);

/// A deal that ties with that of `best`, if one is found.
pub(super) fn find(setting: &Setting, best: &Answer, caller: &mut Inquiry) -> Option<Deal> {
    let Verdict::Optimal(deal) = &best.verdict else { return None };
    if setting.agents().len() < 2
        || setting.classify().piecewise_linear().is_err() && !crate::finite::is_finite(setting)
    {
        return None;
    }
    let mut inquiry = caller.within(PATIENCE + 2 * best.stats.elapsed);
    let mut towards = |sign: i64| {
        let mut tied = |tilt: i64| {
            if inquiry.is_out_of_time() {
                return None;
            }
            let tilt = Rational::power_of_two(tilt) * Rational::from(sign);
            let objective =
                inquiry::objective(setting, |agent| best.objective.weight(agent) + &tilt * slant(agent, best));
            let found = inquiry.ask(setting, &Goal::Welfare, objective, Some(deal.outcome()))?.deal()?.clone();
            (Some(best.objective.value(&found)) == best.value()).then_some(found)
        };
        TILTS.into_iter().find_map(&mut tied).filter(|found| found.utilities() != deal.utilities())
    };
    let tie = towards(1).or_else(|| towards(-1));
    // Running out of patience proves nothing and claims nothing, but the caller must hear that its own time ran out.
    caller.is_stopped |= inquiry.is_stopped && caller.stop().is_due();
    tie
}

/// A share of the agent's weight, scattered so that no simple exchange between agents cancels out.
fn slant(agent: AgentId, best: &Answer) -> Rational {
    const SHARES: usize = 1 << 12;
    best.objective.weight(agent) * Rational::new(Random(agent.index() as u64).below(SHARES), SHARES)
}
