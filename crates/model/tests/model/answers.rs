use concessions_model::{
    Answer, BigInt, Bound, Deal, Goal, Method, Objective, Outcome, Rational, Ray, Setting, Submission, Verdict,
};

use crate::number;

/// Its variables are named like fields of an answer.
fn valley() -> Setting {
    let mut valley = Setting::builder();
    valley.agent("Ash").controls_up_to("status", 2).steps("status", [(1, -4)]).linear("outcome", [(1, 5)]);
    valley.agent("Birch").controls("outcome").steps("status", [(1, 9)]).linear("outcome", [(1, -6)]);
    valley.build().unwrap()
}

fn deal(y: Rational) -> Deal {
    Deal::new(&valley(), Outcome::new(&valley(), vec![Rational::ONE, y]).unwrap()).unwrap()
}

fn answer(goal: Goal, verdict: Verdict) -> Answer {
    Answer::new(goal, Objective::default(), Method::Lp, verdict)
}

#[test]
fn every_written_answer_reads_back() {
    let (setting, one) = (valley(), || deal(Rational::ONE));
    let long = deal(Rational::ONE + Rational::new(1, BigInt::from(10).pow(60_000)));
    let ray = Ray::new(one(), vec![(setting.variable("outcome").unwrap(), number("1/2"))]);
    let questions = [
        (Goal::Welfare, Verdict::Optimal(long)),
        (Goal::Maximal, Verdict::Maximal(one())),
        (Goal::Feasible, Verdict::Found(one())),
        (Goal::AtLeast(number("7/2")), Verdict::Found(one())),
        (Goal::AtLeast(9.into()), Verdict::None),
        (Goal::Welfare, Verdict::WithinGap(one(), Bound::Value(9.into()))),
        (Goal::Maximal, Verdict::Unattained(one(), Bound::Outcome(vec![Some(2.into()), None]))),
        (Goal::Welfare, Verdict::Unbounded(ray)),
        (Goal::Feasible, Verdict::Stopped(None, Bound::Unknown)),
        (Goal::Welfare, Verdict::Stopped(Some(one()), Bound::Value(9.into()))),
    ];
    for (goal, verdict) in questions {
        let mut written = answer(goal, verdict);
        written.objective = Objective::weighted(&setting, [("Ash", 2)]).unwrap();
        written.duals = Some(vec![number("1/3"), Rational::ZERO]);
        written.stats.elapsed = std::time::Duration::from_millis(250);
        let text = written.to_json(&setting);
        let Submission::Answer(read) = Submission::from_json(&setting, &text).unwrap() else { panic!("{text}") };
        assert!(read.verdict == written.verdict && read.to_json(&setting) == text, "{text}");
    }
}

#[test]
fn a_wrong_figure_or_status_is_placed_and_explained() {
    let text = answer(Goal::Welfare, Verdict::Optimal(deal(Rational::ONE))).to_json(&valley());
    let cases = [
        (r#""version": 1"#, r#""version": 4"#, 2, "this release reads 1 to 3"),
        (r#""goal": "welfare""#, r#""goal": "maximal""#, 4, "not a status for the goal maximal"),
        (r#""optimal""#, r#""found", "at_least": 5"#, 4, "short of 5"),
        (r#""optimal""#, r#""none", "at_least": 5"#, 6, "has no field \"welfare\""),
        (r#""optimal""#, r#""none", "at_least": 0"#, 4, "the default outcome"),
        (r#""optimal""#, r#""unattained""#, 4, "attains the bound"),
        (r#""optimal""#, r#""optimal", "status": "none""#, 4, "twice"),
        (r#""welfare": "4""#, r#""welfare": "5""#, 6, "stated as 5, but the outcome gives 4"),
        (r#""bound": "4""#, r#""bound": "5""#, 7, "bound is stated as 5"),
        (r#""status": "1""#, r#""status": "3""#, 9, "above its max"),
        (r#""status": "1""#, r#""status": "0""#, 8, "\"Birch\" would be worse off by 6"),
        (r#""status": "1","#, "", 8, "no entry for \"status\""),
        (r#""Ash": "1""#, r#""Ash": "2""#, 13, "utility of \"Ash\""),
        (r#""Ash": "1""#, r#""ash": "1""#, 13, "did you mean \"Ash\"?"),
    ];
    for (from, to, line, cause) in cases {
        let error = Answer::from_json(&valley(), &text.replace(from, to)).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{to}: {error}");
    }
    let written = |goal, verdict| Answer::from_json(&valley(), &answer(goal, verdict).to_json(&valley()));
    assert!(
        written(Goal::Feasible, Verdict::Found(Deal::zero(&valley()))).unwrap_err().to_string().contains("trivial")
    );
    let low = Verdict::WithinGap(deal(Rational::ONE), Bound::Value(3.into()));
    assert!(written(Goal::Welfare, low).unwrap_err().to_string().contains("an outcome reaches 4"));
}

#[test]
fn a_typed_outcome_is_exact_and_need_not_be_complete_or_feasible() {
    for text in [r#"{"outcome": 0.1}"#, r#"{"status": "0", "outcome": "1/10"}"#, r#"{"outcome": {"outcome": 1e-1}}"#] {
        let Submission::Outcome(outcome) = Submission::from_json(&valley(), text).unwrap() else { panic!("{text}") };
        assert_eq!(outcome.values(), [Rational::ZERO, number("1/10")]);
    }
    for (text, cause) in [("[1, 2]", "an object"), (r#"{"status": 1, "status": 1}"#, "twice"), ("{", "EOF")] {
        assert!(Outcome::from_json(&valley(), text).unwrap_err().to_string().contains(cause), "{text}");
    }
}
