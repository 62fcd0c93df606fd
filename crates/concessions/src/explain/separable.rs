//! The unconstrained best in closed form. With no totals, interactions, whole variables, powers or logarithms, each variable and each issue is
//! settled by itself.

use concessions_math::piecewise::Peak;
use concessions_model::walk::Uses;
use concessions_model::{Answer, Domain, IssueId, OptionId, Outcome, Rational, Setting, VariableId, Verdict};

use super::peak;
use super::unconstrained::{Ceiling, Unconstrained, welfare_to_beat};

pub(super) fn applies(setting: &Setting) -> bool {
    setting.totals().len() == 0
        && setting.is_direct()
        && setting.classify().rational().is_ok()
        && setting.variables().all(|variable| setting.domain(variable) != Domain::Whole)
}

/// `best` answers the welfare goal.
pub(super) fn unconstrained(setting: &Setting, best: &Answer) -> Unconstrained {
    let peaks: Vec<_> = setting.variables().map(|variable| peak::of(setting, variable)).collect();
    let (choices, worths): (_, Vec<_>) = setting.issues().map(|issue| best_option(setting, issue, best)).unzip();
    let from_issues: Rational = worths.into_iter().sum();
    let ceiling = ceiling(&peaks, &from_issues);
    let outcome = match (&best.verdict, &ceiling) {
        (Verdict::Unbounded(ray), _) => ray.from.outcome().clone(),
        (Verdict::Unattained(deal, _), Ceiling::Approached(top, _)) if best.bound().as_ref() == Some(top) => {
            deal.outcome().clone()
        }
        _ => {
            let top = ceiling.welfare().map(|top| top - &from_issues);
            let to_beat = welfare_to_beat(setting, best, &ceiling).map(|welfare| welfare - &from_issues);
            let values = values_at(setting, &peaks, top, to_beat.unwrap_or_default().max(Rational::ZERO), best);
            Outcome::with_choices(setting, values, choices).expect("every peak is in range")
        }
    };
    Unconstrained::new(setting, ceiling, outcome)
}

/// The option with the most welfare, and that welfare. Among ties it is the best deal's, or else the first.
fn best_option(setting: &Setting, issue: IssueId, best: &Answer) -> (OptionId, Rational) {
    let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of_issue(issue);
    let mut worths = vec![Rational::ZERO; setting.options(issue).len()];
    for (option, score) in in_utilities.flat_map(|term| term.scores.listed()) {
        worths[option.index()] += score;
    }
    let agreed = best.deal().map(|deal| deal.outcome().choice(issue));
    let option = setting.options(issue).rev().max_by_key(|&option| (&worths[option.index()], Some(option) == agreed));
    let option = option.expect("an issue has an option");
    (option, worths.swap_remove(option.index()))
}

fn ceiling(peaks: &[Peak], from_issues: &Rational) -> Ceiling {
    let those = |wanted: fn(&Peak) -> bool| -> Vec<_> {
        (0..peaks.len()).filter(|&index| wanted(&peaks[index])).map(VariableId::new).collect()
    };
    let from_variables: Option<Rational> = peaks.iter().map(Peak::height).sum();
    match (from_variables, those(|peak| matches!(peak, Peak::Near { .. }))) {
        (None, _) => Ceiling::Unbounded(those(|peak| matches!(peak, Peak::Infinite(_)))),
        (Some(welfare), below) if below.is_empty() => Ceiling::Reached(welfare + from_issues),
        (Some(welfare), below) => Ceiling::Approached(welfare + from_issues, below),
    }
}

/// `top` and `to_beat` are welfares of the variables alone.
fn values_at(
    setting: &Setting,
    peaks: &[Peak],
    top: Option<Rational>,
    to_beat: Rational,
    best: &Answer,
) -> Vec<Rational> {
    let slack = Rational::new(1, 1_000_000);
    let slack = match &top {
        Some(top) if *top > to_beat => slack.min((top - &to_beat) / (top + top)),
        _ => slack,
    };
    let value = |(variable, peak): (VariableId, &Peak)| {
        let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of(variable);
        let welfare = |x| in_utilities.clone().map(|term| term.curve.value(x)).sum();
        let agreed = best.deal().map(|deal| &deal.outcome()[variable]);
        agreed
            .filter(|x| peak.height() == Some(welfare(x)))
            .cloned()
            .unwrap_or_else(|| peak::value(peak, &slack, &to_beat))
    };
    setting.variables().zip(peaks).map(value).collect()
}
