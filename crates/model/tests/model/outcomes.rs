use concessions_model::{Answer, Deal, Goal, Method, Objective, Outcome, Rejection, Setting, Verdict};

use crate::{number, river};

#[test]
fn utilities_are_exact_on_every_kind_of_curve() {
    let river = river();
    let outcome = Outcome::named(&river, [("filters", number("1.5")), ("track", number("15"))]).unwrap();
    assert_eq!(outcome.utilities(&river), [number("253/12"), number("33.75")]);
    let long = number("15.000000000000000000000000000001");
    let mill = Outcome::named(&river, [("track", &long)]).unwrap().utilities(&river).remove(0);
    assert_eq!(mill, number("55.5") + number("67/60") * (long - number("10")));
    let track = river.curve(river.agent("Mill").unwrap(), river.variable("track").unwrap()).unwrap();
    assert_eq!(track.value(&30.into()), number("467/6"));
}

#[test]
fn certificates_are_checked() {
    let river = river();
    let outcome = |filters, track| Outcome::named(&river, [("filters", number(filters)), ("track", number(track))]);
    let nontrivial = |filters, track| river.certify_nontrivial(outcome(filters, track)?);
    assert_eq!(nontrivial("0.5", "0"), Err(Rejection::Trivial));
    assert_eq!(nontrivial("1", "0").unwrap_err().to_string(), "\"Mill\" would be worse off by 40");
    assert_eq!(nontrivial("4", "0").unwrap_err().to_string(), "\"filters\" is 4, above its max of 3");
    let deal = nontrivial("1", "10").unwrap();
    assert_eq!(river.certify_welfare(deal.outcome().clone(), &number("80.5")).as_ref(), Ok(&deal));
    assert!(matches!(river.certify_welfare(deal.outcome().clone(), &number("80.51")), Err(Rejection::Short { .. })));
}

#[test]
fn a_trivial_value_can_lie_above_a_nontrivial_one() {
    let mut builder = Setting::builder();
    builder.agent("A").controls_up_to("x", 3).controls("y").steps("x", [(1, 4), (2, 0), (5, 9)]).steps("y", [(7, 1)]);
    let setting = builder.build().unwrap();
    let x = setting.variable("x").unwrap();
    assert!(setting.is_trivial_value(x, &2.into()) && !setting.is_trivial_value(x, &1.into()));
    assert_eq!(setting.least_equivalent(x, &3.into()), 0.into());
    let candidates = setting.candidates().unwrap();
    assert_eq!(candidates.values(x), [0.into(), 1.into(), 2.into()]);
    assert_eq!(candidates.count(), 6.into());
    assert_eq!(candidates.outcomes().filter(|outcome| !outcome.is_trivial(&setting)).count(), 4);
}

#[test]
fn an_answer_is_written_in_exact_strings() {
    let river = river();
    let deal = Deal::new(&river, Outcome::named(&river, [("filters", 1), ("track", 10)]).unwrap()).unwrap();
    let objective = Objective::weighted(&river, [("Mill", 2)]).unwrap();
    let json = Answer::new(Goal::Welfare, objective, Method::Exact, Verdict::Optimal(deal)).to_json(&river);
    let expected = serde_json::json!({
        "version": 1, "goal": "welfare", "weights": {"Mill": "2"}, "status": "optimal", "method": "exact",
        "welfare": "161/2", "objective": "96", "bound": "96", "outcome": {"filters": "1", "track": "10"},
        "utilities": {"Mill": "31/2", "Farm": "65"}, "stats": {"seconds": 0.0},
    });
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap(), expected);
}
