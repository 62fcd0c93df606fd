//! The sentences that state a result, for the terminal and the report page alike.
//!
//! In all of them a deal changes something. Doing nothing is feasible, but it is never called a deal.

use concessions::model::{Printable, VariableId};
use concessions::{Answer, Bound, Ceiling, Deal, Explanation, Goal, Maximal, Rational, Setting, Verdict};

use super::figure::{figure, percent};

/// `1 agent`, `2 agents`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", figure(&number.into()), if number == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`, or the first few and how many more.
pub fn list<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    const NAMED: usize = 4;
    let more = names.len().checked_sub(NAMED).filter(|&more| more > 1);
    let named = names.take(NAMED + usize::from(more.is_none())).map(|name| Printable(name).to_string());
    let items: Vec<_> = named.chain(more.map(|more| format!("{} more", figure(&more.into())))).collect();
    match items.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

fn variables(setting: &Setting, variables: &[VariableId]) -> String {
    list(variables.iter().map(|&variable| setting.variable_name(variable)))
}

/// How many agents and variables there are.
pub fn size(setting: &Setting) -> String {
    format!("{}, {}", count(setting.agents().len(), "agent"), count(setting.variables().len(), "variable"))
}

/// The setting's name and size.
pub fn title(setting: &Setting) -> String {
    match setting.name() {
        Some(name) => format!("{} ({})", Printable(name), size(setting)),
        None => size(setting),
    }
}

/// Whether the answer has an outcome, and that changes nothing for anybody.
pub fn does_nothing(setting: &Setting, answer: &Answer) -> bool {
    answer.deal().is_some_and(|deal| deal.outcome().is_trivial(setting))
}

/// The result, and whether it is proven.
pub fn verdict(setting: &Setting, answer: &Answer) -> String {
    let measure = if answer.objective.is_welfare() { "welfare" } else { "weighted welfare" };
    let worth = |deal: &Deal| match answer.objective.is_welfare() {
        true => format!("welfare {}", figure(deal.welfare())),
        false => format!("{measure} {} (welfare {})", figure(&answer.objective.value(deal)), figure(deal.welfare())),
    };
    let no_deal = "No deal exists, proven: every outcome that changes anything leaves somebody worse off.";
    let idle = does_nothing(setting, answer);
    let reached = |deal: &Deal| match idle {
        true => "No deal was found.".to_owned(),
        false => format!("This deal has {}.", worth(deal)),
    };
    match (&answer.verdict, &answer.goal) {
        (Verdict::Optimal(_), _) if idle => format!("Doing nothing is proven optimal: no deal has {measure} above 0."),
        (Verdict::Optimal(deal), _) if answer.objective.value(deal).is_zero() => {
            format!("The best deal has {}, proven optimal. Doing nothing is as good.", worth(deal))
        }
        (Verdict::Optimal(deal), _) => format!("The best deal has {}, proven optimal.", worth(deal)),
        (Verdict::Maximal(_), _) if idle => no_deal.to_owned(),
        (Verdict::Maximal(deal), _) => format!("The maximal deal has {}. No deal concedes more.", worth(deal)),
        (Verdict::Found(_), Goal::AtLeast(target)) if idle => {
            format!("Doing nothing reaches {}: its {measure} is 0.", figure(target))
        }
        (Verdict::Found(deal), Goal::AtLeast(target)) => {
            format!("A deal reaches {}: this one has {}.", figure(target), worth(deal))
        }
        (Verdict::Found(deal), _) => format!("A deal exists: this one has {}.", worth(deal)),
        (Verdict::None, Goal::AtLeast(target)) => format!("No deal reaches {measure} {}, proven.", figure(target)),
        (Verdict::None, _) => no_deal.to_owned(),
        (Verdict::WithinGap(deal, bound), _) => format!("{} {}", reached(deal), limit(answer, bound)),
        (Verdict::Unattained(deal, Bound::Value(bound)), _) => format!(
            "No deal is best: deals approach {measure} {} but never reach it. {} is {} short.",
            figure(bound),
            if idle { "Doing nothing" } else { "This one" },
            figure(&(bound - answer.objective.value(deal)))
        ),
        (Verdict::Unattained(deal, bound), _) => format!(
            "No deal is maximal: the limit of the concessions is not itself a deal. {} {}",
            reached(deal),
            limit(answer, bound)
        ),
        (Verdict::Unbounded(ray), goal) => {
            let growing: Vec<_> = ray.direction.iter().map(|&(variable, _)| variable).collect();
            let growing = variables(setting, &growing);
            match goal {
                Goal::Maximal => format!("No deal is maximal: {growing} can grow without limit."),
                _ => format!("No deal is best: the {measure} grows without limit with {growing}."),
            }
        }
        (Verdict::Stopped(Some(deal), bound), _) if !idle => {
            format!("Stopped early. The best deal so far has {}. {}", worth(deal), limit(answer, bound))
        }
        (Verdict::Stopped(_, bound), _) => format!("Stopped early, with no deal found. {}", limit(answer, bound)),
        (other, _) => format!("The status is {}.", other.status()),
    }
}

fn limit(answer: &Answer, bound: &Bound) -> String {
    match (bound, answer.value().filter(Rational::is_positive)) {
        (Bound::Value(bound), Some(value)) => {
            format!(
                "It is proven that none exceeds {}, a gap of {}.",
                figure(bound),
                percent(&(bound - &value), &value)
            )
        }
        (Bound::Value(bound), None) => format!("It is proven that none exceeds {}.", figure(bound)),
        (Bound::Outcome(_), _) => "No deal goes beyond the values under \"At most\".".to_owned(),
        _ => "No bound is known.".to_owned(),
    }
}

/// What could be had if nobody could refuse.
pub fn ceiling(setting: &Setting, explanation: &Explanation) -> String {
    let ceiling = match &explanation.unconstrained.ceiling {
        Ceiling::Reached(welfare) => format!("the best welfare would be {}", figure(welfare)),
        Ceiling::Approached(welfare, below) => {
            format!(
                "the welfare would approach {}, just below a step of {}",
                figure(welfare),
                variables(setting, below)
            )
        }
        Ceiling::Unbounded(growing) => {
            format!("the welfare would grow without limit with {}", variables(setting, growing))
        }
    };
    format!("If nobody could refuse, {ceiling}.")
}

/// What voluntary participation costs, to follow [`ceiling`].
pub fn cost(explanation: &Explanation) -> String {
    let ceiling = &explanation.unconstrained.ceiling;
    let price = match (explanation.cost().zip(ceiling.welfare()), &explanation.best.verdict) {
        (Some((cost, _)), _) if cost.end().is_zero() => "costs nothing".to_owned(),
        (Some((cost, top)), _) if figure(cost.start()) == figure(cost.end()) => {
            format!("costs {}, or {} of that", figure(cost.end()), percent(cost.end(), top))
        }
        (Some((cost, _)), _) => format!("costs between {} and {}", figure(cost.start()), figure(cost.end())),
        (None, Verdict::Unbounded(_)) => "does not change that".to_owned(),
        (None, _) if explanation.best.bound().is_none() => "may be what limits it".to_owned(),
        (None, _) => "is what limits it".to_owned(),
    };
    format!("Voluntary participation {price}.")
}

/// Who holds the deal back.
pub fn holdouts(setting: &Setting, explanation: &Explanation) -> String {
    let unconstrained = &explanation.unconstrained;
    let holdouts = unconstrained.holdouts();
    let outcome = match unconstrained.ceiling {
        Ceiling::Reached(_) => "the unconstrained best".to_owned(),
        _ => format!("an unconstrained outcome with welfare {}", figure(&unconstrained.utilities.iter().sum())),
    };
    if holdouts.is_empty() {
        return match explanation.best.verdict {
            Verdict::Stopped(..) | Verdict::WithinGap(..) => format!("Nobody would refuse {outcome}."),
            _ if unconstrained.ceiling.welfare().is_some_and(Rational::is_zero) => {
                "Nobody: no outcome would be better than doing nothing, even if it could be imposed.".to_owned()
            }
            _ => "Nobody holds the deal back.".to_owned(),
        };
    }
    let loss = figure(&-holdouts.iter().map(|agent| &unconstrained.utilities[agent.index()]).sum::<Rational>());
    let names = list(holdouts.iter().map(|&agent| setting.agent_name(agent)));
    match holdouts.len() {
        1 => format!("{names} holds the deal back, and would lose {loss} at {outcome}."),
        _ => format!("{names} hold the deal back, and together would lose {loss} at {outcome}."),
    }
}

/// The side payments, if any are needed.
pub fn payments(explanation: &Explanation) -> Option<String> {
    let unconstrained = &explanation.unconstrained;
    let (paid, gain) = unconstrained.payments.iter().zip(&unconstrained.utilities).find(|(p, _)| p.is_negative())?;
    let total = figure(&unconstrained.payments.iter().filter(|payment| payment.is_positive()).sum());
    Some(format!(
        "Side payments of {total} would make that outcome acceptable to all: each winner gives up {} of its gain, and \
         each loser's loss is made good.",
        percent(&-paid, gain)
    ))
}

/// The largest concessions, leading up to the table of who drops out.
pub fn maximal(setting: &Setting, Maximal { answer, dropouts, .. }: &Maximal) -> String {
    let chain = match (dropouts.len(), &answer.verdict) {
        (0, _) => String::new(),
        (_, Verdict::Maximal(deal)) if deal.outcome().is_trivial(setting) => {
            " This is why each agent drops out.".to_owned()
        }
        (number, _) => format!(" Even so, {} can concede nothing in any deal.", count(number, "agent")),
    };
    verdict(setting, answer) + &chain
}

#[cfg(test)]
mod tests {
    use concessions::{Method, Objective, Outcome};

    use super::*;

    /// Which deal a solver has when it stops is its own affair, so these verdicts are made by hand.
    #[test]
    fn an_unfinished_search_states_its_bound() {
        let mut builder = Setting::builder();
        builder.agent("A").controls("a").linear("a", [(1, 200)]);
        let setting = builder.build().unwrap();
        let deal = || Deal::new(&setting, Outcome::named(&setting, [("a", 1)]).unwrap()).unwrap();
        let say = |made| verdict(&setting, &Answer::new(Goal::Welfare, Objective::default(), Method::Exact, made));
        assert_eq!(
            say(Verdict::WithinGap(deal(), Bound::Value(201.into()))),
            "This deal has welfare 200. It is proven that none exceeds 201, a gap of 0.5%."
        );
        assert_eq!(
            say(Verdict::Stopped(Some(deal()), Bound::Unknown)),
            "Stopped early. The best deal so far has welfare 200. No bound is known."
        );
        assert_eq!(
            say(Verdict::Stopped(None, Bound::Value(9.into()))),
            "Stopped early, with no deal found. It is proven that none exceeds 9."
        );
        assert_eq!(
            say(Verdict::Unattained(deal(), Bound::Value(Rational::new(401, 2)))),
            "No deal is best: deals approach welfare 200.5 but never reach it. This one is 0.5 short."
        );
    }

    #[test]
    fn doing_nothing_is_never_called_a_deal() {
        let mut builder = Setting::builder();
        builder.agent("A").controls("a").steps("a", [(1, 200)]);
        let setting = builder.build().unwrap();
        let nothing = || Deal::new(&setting, Outcome::named(&setting, [("a", Rational::new(1, 2))]).unwrap()).unwrap();
        let bound = || Bound::Value(9.into());
        let cases = [
            (Goal::Welfare, Verdict::Optimal(nothing()), "Doing nothing is proven optimal"),
            (Goal::Maximal, Verdict::Maximal(nothing()), "No deal exists"),
            (Goal::AtLeast(0.into()), Verdict::Found(nothing()), "Doing nothing reaches 0"),
            (Goal::Welfare, Verdict::WithinGap(nothing(), bound()), "No deal was found."),
            (Goal::Welfare, Verdict::Unattained(nothing(), bound()), "Doing nothing is 9 short."),
            (Goal::Maximal, Verdict::Unattained(nothing(), Bound::Unknown), "No deal was found."),
            (Goal::Welfare, Verdict::Stopped(Some(nothing()), bound()), "with no deal found."),
        ];
        for (goal, made, wanted) in cases {
            let said = verdict(&setting, &Answer::new(goal, Objective::default(), Method::Exact, made));
            assert!(said.contains(wanted), "{said}");
        }
    }

    #[test]
    fn a_long_list_is_cut() {
        let first = |number| list(["a", "b", "c", "d", "e", "f"][..number].iter().copied());
        assert_eq!([1, 2, 5, 6].map(first), ["a", "a and b", "a, b, c, d and e", "a, b, c, d and 2 more"]);
    }
}
