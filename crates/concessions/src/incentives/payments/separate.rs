//! A variable or an issue that is in no total. Its best value, with everybody and without each agent, has a closed form.

use std::cmp::Reverse;

use concessions_math::piecewise::Peak;
use concessions_model::walk::Uses;
use concessions_model::{IssueId, OptionId, Rational, Setting, Stop, VariableId};

use super::record::{Draft, NoPayment, unbounded};
use crate::Error;

/// Gives `variable` its least best value, and pays for it.
pub(super) fn variable(
    setting: &Setting,
    variable: VariableId,
    baseline: &Rational,
    stop: &Stop,
    draft: &mut Draft,
) -> Result<(), Error> {
    let welfare = setting.skyline(variable);
    let (best, most) = match welfare.peak() {
        Peak::At { x, height } => (x, height),
        Peak::Infinite(_) => return Err(unbounded(setting, &[variable])),
        Peak::Near { .. } => {
            let name = setting.variable_name(variable);
            return Err(Error::NoEfficientOutcome(format!(
                "it is approached at a step of {name:?}, but never reached. Make that variable whole"
            )));
        }
    };
    draft.set(variable, best.clone());

    let owner = setting.controller(variable);
    let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of(variable);
    let own = in_utilities.clone().find(|term| Some(term.agent) == owner);
    let own_gain = own.map(|term| term.curve.value(best) - term.curve.value(baseline));
    if let Some(owner) = owner {
        draft.pay(owner, Ok(most - welfare.at(baseline) - own_gain.unwrap_or_default()));
    }
    for term in in_utilities.filter(|term| Some(term.agent) != owner) {
        if stop.is_due() {
            draft.pay(term.agent, Err(NoPayment::Stopped));
            continue;
        }
        let without = welfare.height_without(&term.curve).ok_or(NoPayment::Unbounded);
        draft.pay(term.agent, without.map(|without| most - term.curve.value(best) - without));
    }
    Ok(())
}

/// Gives `issue` its first best option, and pays for it.
pub(super) fn issue(setting: &Setting, issue: IssueId, draft: &mut Draft) {
    let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of_issue(issue);
    let mut welfares = vec![Rational::ZERO; setting.options(issue).len()];
    for (option, score) in in_utilities.clone().flat_map(|term| term.scores.listed()) {
        welfares[option.index()] += score;
    }
    let mut ranking: Vec<_> = setting.options(issue).collect();
    ranking.sort_by_key(|option| Reverse(&welfares[option.index()]));
    draft.choose(issue, ranking[0]);

    for term in in_utilities {
        let to_others = |option: OptionId| &welfares[option.index()] - term.scores.value(option);
        // Past the first option that the agent does not list, only those that it lists can be better for the others.
        let listed = term.scores.listed();
        let rivals = ranking.iter().take(listed.len() + 1).chain(listed.iter().map(|(option, _)| option));
        let without = rivals.map(|&option| to_others(option)).max().expect("an issue has an option");
        draft.pay(term.agent, Ok(to_others(ranking[0]) - without));
    }
}
