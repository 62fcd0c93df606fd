//! Piecewise linear settings: from a goal to a search, and from its ledger to a verdict.

use concessions_model::{Bound, Curve, Deal, Goal, Objective, Options, Outcome, Rational, Ray, Setting, Verdict};

use super::ladder::Ladder;
use super::ledger::{Ledger, Quest};
use super::table::Table;
use super::{Finding, Plan, Searched, groups, tree};

/// What the enclosure of a quadratic setting adds to a search. Each is empty, or has one for each variable.
#[derive(Clone, Copy, Default)]
pub(super) struct Extras<'a> {
    /// Curves to add to the objective.
    pub bonuses: &'a [Curve],
    /// Values that are a good deal, or nearly one.
    pub hint: &'a [Rational],
}

pub(super) fn solve(setting: &Setting, extras: Extras, goal: &Goal, options: &Options, plan: Plan) -> Finding {
    let quest = Quest::new(goal, options);
    if matches!(&quest, Quest::AtLeast(target) if !target.is_positive()) {
        return Finding::new(Verdict::Found(Deal::zero(setting)), 0);
    }
    let first_try = (*goal == Goal::Feasible && plan.welfare_first).then(|| any_gain(setting, options, plan));
    let spent = match first_try {
        Some(Searched { ledger, nodes, .. }) if ledger.is_fulfilled() => {
            return Finding::new(verdict(setting, ledger), nodes);
        }
        other => other.map_or(0, |searched| searched.nodes),
    };
    let objective = (*goal != Goal::Feasible).then_some(&options.objective);
    let ladders: Vec<_> = setting
        .variables()
        .map(|variable| Ladder::new(setting, variable, objective, extras.bonuses.get(variable.index())))
        .collect();
    // By nontriviality nearly all corners tie, so starting from the best of them would be no guide.
    let plan = Plan { grouping: plan.grouping && objective.is_some(), ..plan };
    let Searched { ledger, nodes, proof } = search(setting, &ladders, extras.hint, quest, options, plan);
    let bound = ledger.bound.clone().filter(|_| !ledger.is_fulfilled() && *goal != Goal::Feasible);
    let verdict = verdict(setting, ledger);
    let proof = match &verdict {
        Verdict::Optimal(_) | Verdict::WithinGap(..) | Verdict::None => proof,
        Verdict::Unbounded(ray) => {
            let rates = ray.direction.iter().map(|(variable, rate)| format!(" {}:{rate}", variable.index()));
            format!("u{}\n", rates.collect::<String>())
        }
        _ => String::new(),
    };
    Finding { verdict, bound, nodes: spent + nodes, proof }
}

/// Looks for a deal with positive welfare. It is nontrivial, and welfare is by far the better guide to one.
fn any_gain(setting: &Setting, options: &Options, plan: Plan) -> Searched {
    let welfare = Objective::default();
    let ladders: Vec<_> =
        setting.variables().map(|variable| Ladder::new(setting, variable, Some(&welfare), None)).collect();
    search(setting, &ladders, &[], Quest::Positive, options, Plan { proving: false, reporting: false, ..plan })
}

fn search(
    setting: &Setting,
    ladders: &[Ladder],
    hint: &[Rational],
    quest: Quest,
    options: &Options,
    plan: Plan,
) -> Searched {
    let gap = if let Quest::Best(gap) = &quest { gap } else { &Rational::ZERO };
    let fallback = match plan.grouping.then(|| groups::search(setting, ladders, gap, options, plan)) {
        Some(Ok(searched)) => return Searched { ledger: Ledger { quest, ..searched.ledger }, ..searched },
        Some(Err(values)) => Some(values),
        None => None,
    };
    let mut can_lose = vec![false; setting.agents().len()];
    for ladder in ladders {
        let utilities = ladder.all_gains().flat_map(|gains| ladder.agents.iter().zip(&gains.utilities));
        utilities.for_each(|(&agent, utility)| can_lose[agent] |= utility.is_negative());
    }
    let table = Table::new(ladders.iter().collect(), (0..can_lose.len()).filter(|&agent| can_lose[agent]).collect());
    let mut ledger = Ledger::new(quest, ladders.len());
    let in_range = setting.variables().zip(hint).map(|(variable, x)| setting.max(variable).map_or(x, |max| x.min(max)));
    let hinted = (!hint.is_empty()).then(|| groups::withdraw(setting, in_range.cloned().collect()));
    for values in fallback.into_iter().chain(hinted) {
        let worth = groups::worth(ladders, &values);
        ledger.offer(values, worth);
    }
    tree::search(&table, ledger, options, plan)
}

fn verdict(setting: &Setting, ledger: Ledger) -> Verdict {
    let values = setting.variables().zip(&ledger.values).map(|(variable, x)| setting.least_equivalent(variable, x));
    let deal = Outcome::new(setting, values.collect()).and_then(|outcome| Deal::new(setting, outcome));
    let deal = deal.expect("a ledger's values solve an exact program over real pieces");
    let bound = ledger.bound.clone().map_or(Bound::Unknown, Bound::Value);
    if let Some(rates) = ledger.rates {
        let direction = setting.variables().zip(rates).filter(|(_, rate)| rate.is_positive());
        return Verdict::Unbounded(Ray::new(deal, direction.collect()));
    }
    match ledger.quest {
        _ if ledger.is_fulfilled() => Verdict::Found(deal),
        Quest::Positive if ledger.stopped => Verdict::Stopped(None, Bound::Unknown),
        _ if ledger.stopped => Verdict::Stopped(Some(deal), bound),
        Quest::Positive | Quest::AtLeast(_) => Verdict::None,
        Quest::Best(_) if ledger.is_unattained() => Verdict::Unattained(deal, bound),
        Quest::Best(_) if ledger.bound.as_ref() == Some(&ledger.worth) => Verdict::Optimal(deal),
        Quest::Best(_) => Verdict::WithinGap(deal, bound),
    }
}
