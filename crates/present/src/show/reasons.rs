//! The sentences of an explanation, for the text and the report page alike.

use concessions::{
    Amount, Bound, Ceiling, Conflict, Explanation, LimitCost, Maximal, Rational, Setting, Unconstrained, Verdict,
};

use super::amount;
use super::figure::{figure, percent};
use super::verdict::verdict;
use super::votes;
use super::words::{agents, baseline_welfare, count, does_nothing, has_reserves, utility, variables};

/// What could be had if nobody could refuse, and what voluntary participation costs.
pub fn participation(setting: &Setting, explanation: &Explanation) -> Vec<String> {
    if setting.agents().len() > 0 && !setting.agents().any(|agent| setting.is_party(agent)) {
        return vec!["Nobody has a veto, so participation costs nothing.".to_owned()];
    }
    std::iter::once(ceiling(setting, &explanation.unconstrained)).chain(cost(setting, explanation)).collect()
}

fn ceiling(setting: &Setting, Unconstrained { ceiling, unproven, .. }: &Unconstrained) -> String {
    let amount = |value| utility(setting, value);
    let ceiling = match (ceiling, unproven) {
        (Ceiling::Reached(welfare), Some(Bound::Value(bound))) => {
            format!("the best welfare would be {}", between(setting, welfare, bound))
        }
        (Ceiling::Reached(welfare), Some(_)) => format!("the best welfare would be at least {}", amount(welfare)),
        (Ceiling::Reached(welfare), None) => format!("the best welfare would be {}", amount(welfare)),
        (Ceiling::Approached(welfare, below), _) if below.is_empty() => {
            format!("the welfare would approach {}", amount(welfare))
        }
        (Ceiling::Approached(welfare, below), _) => {
            format!(
                "the welfare would approach {}, just below a step of {}",
                amount(welfare),
                variables(setting, below)
            )
        }
        (Ceiling::Unbounded(growing), _) => {
            format!("the welfare would grow without limit with {}", variables(setting, growing))
        }
    };
    let limits = if setting.limits().next().is_some() { "the limits stayed but " } else { "" };
    format!("If {limits}nobody could refuse, {ceiling}.")
}

/// An amount of utility that lies in a range. Ends that look the same are shown once.
fn between(setting: &Setting, least: &Rational, most: &Rational) -> String {
    match figure(least) == figure(most) {
        true => utility(setting, most),
        false => format!("between {} and {}", figure(least), utility(setting, most)),
    }
}

/// It follows [`ceiling`]. With no deal there may be nothing to say.
fn cost(setting: &Setting, explanation: &Explanation) -> Option<String> {
    let Unconstrained { ceiling, unproven, .. } = &explanation.unconstrained;
    let price = match (explanation.cost().zip(ceiling.welfare()), &explanation.efficient().verdict) {
        (Some((cost, _)), _) if cost.end().is_zero() => "costs nothing".to_owned(),
        (Some((cost, top)), _) => {
            let share =
                share(setting, cost.start(), top).filter(|low| Some(low) == share(setting, cost.end(), top).as_ref());
            let share = share.map(|share| format!(", or {share}")).unwrap_or_default();
            format!("costs {}{share}", between(setting, cost.start(), cost.end()))
        }
        (None, Verdict::Unbounded(_)) => "does not change that".to_owned(),
        (None, Verdict::None) => return None,
        (None, _) if ceiling.welfare().is_some() || unproven.is_some() => "has a cost that is not known".to_owned(),
        (None, _) if explanation.efficient().bound().is_none() => "may be what limits it".to_owned(),
        (None, _) => "is what limits it".to_owned(),
    };
    Some(format!("Voluntary participation {price}."))
}

/// `cost` as a share of what the welfare `top` adds to the baseline's, where it is one.
fn share(setting: &Setting, cost: &Rational, top: &Rational) -> Option<String> {
    let base = baseline_welfare(setting).unwrap_or_default();
    let (surplus, whole) = (top - &base, if base.is_zero() { "that" } else { "what that adds to the baseline" });
    (surplus.is_positive() && *cost <= surplus).then(|| format!("{} of {whole}", percent(cost, &surplus)))
}

/// Who holds the deal back.
pub fn holdouts(setting: &Setting, explanation: &Explanation) -> String {
    let (unconstrained, best) = (&explanation.unconstrained, explanation.efficient());
    let holdouts = unconstrained.holdouts();
    let outcome = match (&unconstrained.ceiling, &unconstrained.unproven) {
        (Ceiling::Reached(_), None) => "the unconstrained best".to_owned(),
        (Ceiling::Reached(_), Some(_)) => "the best unconstrained outcome that was found".to_owned(),
        _ => {
            format!("an unconstrained outcome with welfare {}", utility(setting, &unconstrained.utilities.iter().sum()))
        }
    };
    if holdouts.is_empty() {
        let is_open =
            unconstrained.unproven.is_some() || matches!(best.verdict, Verdict::Stopped(..) | Verdict::WithinGap(..));
        let is_futile =
            unconstrained.ceiling.welfare().is_some_and(|top| Some(top) == baseline_welfare(setting).as_ref());
        return match (is_open, is_futile) {
            (true, _) => format!("Nobody would refuse {outcome}."),
            (_, true) => {
                "Nobody: no outcome would be better than doing nothing, even if it could be imposed.".to_owned()
            }
            _ => "Nobody holds the deal back.".to_owned(),
        };
    }
    let loss = utility(setting, &-holdouts.iter().map(|agent| &unconstrained.gains[agent.index()]).sum::<Rational>());
    let names = agents(setting, &holdouts);
    match (holdouts.len(), has_reserves(setting)) {
        (1, false) => format!("{names} holds the deal back, and would lose {loss} at {outcome}."),
        (_, false) => format!("{names} hold the deal back, and together would lose {loss} at {outcome}."),
        (1, true) => format!("{names} holds the deal back, and would be {loss} below its reserve at {outcome}."),
        (_, true) => {
            format!("{names} hold the deal back, and together would be {loss} below their reserves at {outcome}.")
        }
    }
}

/// The side payments, if any are needed.
pub fn payments(setting: &Setting, explanation: &Explanation) -> Option<String> {
    let Unconstrained { payments, gains, shortfall, .. } = &explanation.unconstrained;
    if shortfall.is_positive() {
        let shortfall = utility(setting, shortfall);
        return Some(format!("Side payments cannot make that good: all the winners' gains fall {shortfall} short."));
    }
    let (paid, gain) = payments.iter().zip(gains).find(|(payment, _)| payment.is_negative())?;
    let total = utility(setting, &payments.iter().filter(|payment| payment.is_positive()).sum());
    let has_all_vetoes = setting.agents().all(|agent| setting.has_veto(agent));
    let parties = if setting.quorums().is_empty() { "all who have a veto" } else { "all who have a veto or a vote" };
    let (all, loser) = if has_all_vetoes { ("all", "loser") } else { (parties, "holdout") };
    let has_groups = setting.agents().len() > 2 && setting.issues().len() == 0;
    let groups = if has_groups { " A group may still do better by itself: the command core checks that." } else { "" };
    Some(format!(
        "Side payments of {total} would make that outcome acceptable to {all}: each winner gives up {} of its gain, \
         and each {loser}'s loss is made good.{groups}",
        percent(&-paid, gain)
    ))
}

/// What the limits cost, leading up to their table, if there is a deal and any limit.
pub fn limits(costs: &[LimitCost]) -> Option<String> {
    let free = costs.iter().filter(|limit| amount::is_free(limit)).count();
    let mut lead = "A limit costs what the best deal would gain if it alone were lifted.".to_owned();
    if costs.iter().any(|limit| limit.price.is_some()) {
        lead += " Its price is the gain for each unit by which it is eased, at first.";
    }
    Some(match (free, costs.len() - free) {
        (0, 0) => return None,
        (_, 0) => "Lifting any one limit would gain nothing.".to_owned(),
        (0, _) => lead,
        (_, _) => format!("{lead} Those that cost nothing are left out."),
    })
}

/// Why there is no deal, leading up to the table of the conflict.
pub fn conflict(conflict: &Conflict) -> String {
    if !conflict.quorums.is_empty() {
        return votes::conflict(conflict);
    }
    match &conflict.members[..] {
        [only] if only.give == Amount::AtLeast(Rational::ZERO) => "No outcome meets this condition.".to_owned(),
        [_] => "No outcome meets this condition, unless it gives as far as shown. Others may conflict too.".to_owned(),
        members if conflict.is_minimal() => format!(
            "No outcome meets these {} together. One does if any of them gives as far as shown, though others may \
             conflict too.",
            count(members.len(), "condition")
        ),
        members => format!(
            "No outcome meets these {} together. It is not known whether fewer of them conflict.",
            count(members.len(), "condition")
        ),
    }
}

/// The largest concessions, leading up to the table of who drops out.
pub fn maximal(setting: &Setting, Maximal { answer, dropouts, .. }: &Maximal) -> String {
    let chain = match (dropouts.len(), &answer.verdict) {
        (0, _) => String::new(),
        (_, Verdict::Maximal(_)) if does_nothing(setting, answer) => " This is why each agent drops out.".to_owned(),
        (number, _) => format!(" Even so, {} can concede nothing in any deal.", count(number, "agent")),
    };
    verdict(setting, answer) + &chain
}
