//! Which ranges to ask about.
//!
//! A rival goes in one of two ways: some party turns out to refuse it, or it turns out to be no better than the sure
//! deal. If neither happens it becomes the sure deal, and for that too its parties must be asked. So the first questions
//! go to the party that is likeliest to refuse it, and the last are about what the two deals do not share.

use std::cmp::Reverse;
use std::collections::HashMap;

use concessions_model::{AgentId, FigureRange, Outcome, Rational};

use super::extremes::{Earnings, Extremes, width};

/// Each answer changes what is worth asking, so a longer list would soon be out of date.
const MOST_FOR_A_PARTY: usize = 3;

/// Every range that bears on whether `rival` is feasible and better than `sure`, the most useful first.
pub(super) fn ranked<'a>(extremes: &Extremes<'a>, sure: Option<&Outcome>, rival: &Outcome) -> Vec<&'a FigureRange> {
    let risks = risks(extremes, rival);
    let sure = sure.map(|sure| Earnings::new(extremes.setting, sure.clone()));
    let rival = Earnings::new(extremes.setting, rival.clone());

    let mut useful = Vec::new();
    for range in extremes.setting.ranges() {
        let risk = &risks[range.agent.index()];
        let moves_gain = rival.has(range) != extremes.is_in_reserve(range);
        if moves_gain && risk.is_positive() {
            useful.push((risk.clone(), range));
        } else if sure.as_ref().is_some_and(|sure| sure.has(range) != rival.has(range)) {
            useful.push((Rational::ZERO, range));
        }
    }
    useful.sort_by_cached_key(|(risk, range)| Reverse((risk.clone(), width(range))));
    useful.into_iter().map(|(_, range)| range).collect()
}

/// For each agent whose consent to `rival` is in doubt, the share of its possible gains that are losses. Otherwise 0.
fn risks(extremes: &Extremes, rival: &Outcome) -> Vec<Rational> {
    let Extremes { worst, best, .. } = extremes;
    let is_sure = rival.is_feasible(worst);
    let (least_utilities, most_utilities) = (rival.utilities(worst), rival.utilities(best));
    let risk = |agent: AgentId| {
        let least_gain = &least_utilities[agent.index()] - worst.reserve(agent);
        let most_gain = &most_utilities[agent.index()] - best.reserve(agent);
        let is_in_doubt = !is_sure && worst.is_party(agent) && least_gain.is_negative() && !most_gain.is_negative();
        if is_in_doubt { -&least_gain / (most_gain - &least_gain) } else { Rational::ZERO }
    };
    worst.agents().map(risk).collect()
}

/// The first few of each party's `ranked` ranges that it has not `passed`.
pub(super) fn next(ranked: Vec<&FigureRange>, passed: &[FigureRange]) -> Vec<FigureRange> {
    let mut counts = HashMap::<AgentId, usize>::new();
    let mut questions = Vec::new();
    for range in ranked.into_iter().filter(|range| !passed.contains(range)) {
        let count = counts.entry(range.agent).or_default();
        if *count < MOST_FOR_A_PARTY {
            *count += 1;
            questions.push(range.clone());
        }
    }
    questions
}
