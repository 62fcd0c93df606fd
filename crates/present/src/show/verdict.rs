//! The sentences that state a result, for the text and the report page alike.
//!
//! In all of them a deal changes something. Doing nothing, which is the baseline, may be feasible, but it is never
//! called a deal.

use concessions::model::Printable;
use concessions::{Answer, Bound, Deal, Goal, Rational, Setting, Verdict};

use super::fair;
use super::figure::{figure, percent};
use super::precision::Precision;
use super::words::{conditions, does_nothing, utility, variables, with_unit};

/// The result, whether it is proven, and anything that qualifies it.
pub fn verdict(setting: &Setting, answer: &Answer) -> String {
    const ENCLOSED: &str =
        "Powers and logarithms are irrational: a deal counts by their lower figures, and a bound by their upper ones.";
    let early = answer.reason.as_ref().map(|reason| format!("It stopped because {}.", Printable(reason)));
    let enclosed = setting.classify().rational().is_err().then(|| ENCLOSED.to_owned());
    let result = fair::result(setting, answer).unwrap_or_else(|| result(setting, answer));
    std::iter::once(result)
        .chain(fair::addition(setting, answer))
        .chain(early)
        .chain(enclosed)
        .collect::<Vec<_>>()
        .join(" ")
}

fn result(setting: &Setting, answer: &Answer) -> String {
    let measure = if answer.objective.is_welfare() { "welfare" } else { "weighted welfare" };
    let amount = |value: &Rational| utility(setting, value);
    let of_deal = |value: &Rational| with_unit(setting, Precision::of(setting, &answer.verdict).amount(value));
    let worth = |deal: &Deal| match answer.objective.is_welfare() {
        true => format!("welfare {}", of_deal(deal.welfare())),
        false => format!("{measure} {} (welfare {})", of_deal(&answer.objective.value(deal)), of_deal(deal.welfare())),
    };
    let is_plain = setting.classify().plain().is_ok();
    let no_deal = match is_plain {
        true => "No deal exists, proven: every outcome that changes anything leaves somebody worse off.".to_owned(),
        false => format!("No deal exists, proven: no outcome changes anything and meets {}.", conditions(setting)),
    };
    let limit = |answer, bound| limit(setting, answer, bound);
    let of_idling = || Deal::baseline(setting).map(|deal| answer.objective.value(&deal));
    let idle = does_nothing(setting, answer);
    let reached = |deal: &Deal| match idle {
        true => "No deal was found.".to_owned(),
        false => format!("This deal has {}.", worth(deal)),
    };
    match (&answer.verdict, &answer.goal) {
        (Verdict::Optimal(deal), _) if idle => {
            format!(
                "Doing nothing is proven optimal: no deal has {measure} above {}.",
                amount(&answer.objective.value(deal))
            )
        }
        (Verdict::Optimal(deal), _) if answer.value() == of_idling() => {
            format!("The best deal has {}, proven optimal. Doing nothing is as good.", worth(deal))
        }
        (Verdict::Optimal(deal), _) => format!("The best deal has {}, proven optimal.", worth(deal)),
        (Verdict::Maximal(_), _) if idle && is_plain => no_deal,
        (Verdict::Maximal(_), _) if idle => "No deal concedes more than the baseline, proven.".to_owned(),
        (Verdict::Maximal(deal), _) => format!("The maximal deal has {}. No deal concedes more.", worth(deal)),
        (Verdict::Found(deal), Goal::AtLeast(target)) if idle => {
            format!(
                "Doing nothing reaches {}: its {measure} is {}.",
                figure(target),
                amount(&answer.objective.value(deal))
            )
        }
        (Verdict::Found(deal), Goal::AtLeast(target)) => {
            format!("A deal reaches {}: this one has {}.", figure(target), worth(deal))
        }
        (Verdict::Found(deal), _) => format!("A deal exists: this one has {}.", worth(deal)),
        (Verdict::None, Goal::AtLeast(target)) => format!("No deal reaches {measure} {}, proven.", amount(target)),
        (Verdict::None, Goal::Feasible) if setting.baseline().is_some() => no_deal,
        (Verdict::None, _) => format!("No deal exists, proven: no outcome meets {}.", conditions(setting)),
        (Verdict::WithinGap(deal, bound), _) => format!("{} {}", reached(deal), limit(answer, bound)),
        (Verdict::Unattained(deal, Bound::Value(bound)), _) => format!(
            "No deal is best: deals approach {measure} {} but never reach it. {} is {} short.",
            amount(bound),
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
        (Verdict::Stopped(Some(deal), _), _) if answer.value() == answer.bound() && answer.alternatives.is_some() => {
            format!("The best deal has {}, proven optimal.", worth(deal))
        }
        (Verdict::Stopped(Some(deal), bound), _) if !idle => {
            format!("Stopped early. The best deal so far has {}. {}", worth(deal), limit(answer, bound))
        }
        (Verdict::Stopped(_, bound), _) => format!("Stopped early, with no deal found. {}", limit(answer, bound)),
        (other, _) => format!("The status is {}.", other.status()),
    }
}

fn limit(setting: &Setting, answer: &Answer, bound: &Bound) -> String {
    match (bound, answer.value().filter(|value| !value.is_zero())) {
        (Bound::Value(bound), Some(value)) => {
            format!(
                "It is proven that none exceeds {}, a gap of {}.",
                utility(setting, bound),
                percent(&(bound - &value), &value.abs())
            )
        }
        (Bound::Value(bound), None) => format!("It is proven that none exceeds {}.", utility(setting, bound)),
        (Bound::Outcome(_), _) => "No deal goes beyond the values under \"At most\".".to_owned(),
        _ => "No bound is known.".to_owned(),
    }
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
}
