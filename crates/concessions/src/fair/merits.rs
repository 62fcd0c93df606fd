//! How fair a deal is, by a goal's own measure.

use concessions_model::{AgentId, Answer, Deal, Goal, Rational, Setting};

use super::product::{gainers, product};

/// What the goal of `answer` maximises, in the order in which it matters.
pub(super) fn merits(setting: &Setting, parties: &[AgentId], answer: &Answer, deal: &Deal) -> Vec<Rational> {
    let share = |(agent, most): &(AgentId, Rational)| most.is_positive().then(|| deal.gain(setting, *agent) / most);
    let mut shares: Vec<_> = match &answer.greatest_gains {
        Some(greatest) => greatest.iter().filter_map(share).collect(),
        None => parties.iter().map(|&agent| deal.gain(setting, agent)).collect(),
    };
    shares.sort_unstable();
    match answer.goal {
        Goal::Nash => vec![gainers(&shares).into(), product(&shares)],
        Goal::WelfareThenLeximin => std::iter::once(answer.objective.value(deal)).chain(shares).collect(),
        _ => shares,
    }
}
