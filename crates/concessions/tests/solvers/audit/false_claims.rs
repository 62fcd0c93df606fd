//! The audits can fail: each is given true claims and false ones.

use concessions::model::{Ray, VariableId};
use concessions::{Answer, Bound, Deal, Goal, Method, Objective, Options, Outcome, Rational, Setting, Verdict};

use crate::question::Question;

#[test]
fn false_claims_fail_the_audit() {
    let mut setting = Setting::builder();
    setting.agent("Mill").controls("water").steps("water", [(4, -100)]);
    setting.agent("Farm").linear("water", [(1, 3)]);
    let (setting, options) = (setting.build().unwrap(), Options::default());
    let deal = || Deal::new(&setting, Outcome::new(&setting, vec![3.into()]).unwrap()).unwrap();
    let bound = |value: i32| Bound::Value(value.into());
    let claims = [
        (Goal::Welfare, Verdict::Unattained(deal(), bound(12)), true),
        (Goal::Welfare, Verdict::Unattained(deal(), bound(13)), false),
        (Goal::Welfare, Verdict::Optimal(deal()), false),
        (Goal::Welfare, Verdict::WithinGap(deal(), bound(12)), false),
        (Goal::Welfare, Verdict::Stopped(None, bound(11)), false),
        (Goal::Welfare, Verdict::Unbounded(Ray::new(deal(), vec![(VariableId::new(0), 1.into())])), false),
        (Goal::Feasible, Verdict::None, false),
        (Goal::Feasible, Verdict::Found(Deal::zero(&setting)), false),
        (Goal::AtLeast(11.into()), Verdict::None, false),
        (Goal::AtLeast(12.into()), Verdict::None, true),
        (Goal::Maximal, Verdict::Maximal(deal()), false),
    ];
    for (goal, verdict, is_true) in claims {
        let answer = Answer::new(goal.clone(), Objective::default(), Method::Exact, verdict);
        assert_eq!(Question::new(&setting, &goal, &options).audit(&answer).is_ok(), is_true, "{answer:?}");
    }
}

/// Two parties share what `a` and `b` bring, and an onlooker cares about `c`.
fn shared_plot(is_whole: bool) -> Setting {
    let mut setting = Setting::builder();
    setting.agent("A").controls_up_to("a", 6).linear("a", [(3, 3)]);
    setting.agent("B").controls_up_to("b", 6).linear("b", [(3, 6)]);
    setting.agent("Onlooker").veto(false).controls("c").steps("c", [(1, 1)]);
    setting.total("plot").weight("a", 1).weight("b", 1).max(6);
    if is_whole {
        setting.agent("A").whole("a");
        setting.agent("B").whole("b");
    }
    setting.build().unwrap()
}

/// Whether `verdict` passes the audit, with `greatest` as the greatest gains of A and B.
fn passes(setting: &Setting, goal: &Goal, verdict: &Verdict, greatest: [i32; 2]) -> bool {
    let mut answer = Answer::new(goal.clone(), Objective::default(), Method::Exact, verdict.clone());
    if *goal == Goal::KalaiSmorodinsky {
        answer.greatest_gains = Some(setting.agents().zip(greatest.map(Rational::from)).collect());
    }
    Question::new(setting, goal, &Options::default()).audit(&answer).is_ok()
}

#[test]
fn false_claims_about_gains_fail_the_audit() {
    use Goal::{KalaiSmorodinsky, Leximin, Nash, WelfareThenLeximin};
    use Verdict::{Optimal, Stopped, Unbounded, WithinGap};

    for setting in [shared_plot(true), shared_plot(false)] {
        let outcome = |values: [i32; 3]| Outcome::new(&setting, values.map(Rational::from).to_vec()).unwrap();
        let deal = |values| Deal::new(&setting, outcome(values)).unwrap();
        let product = |gainers, most: i32| Bound::Product { gainers, most: Some(most.into()) };
        let ranked = |settled, next: i32| Bound::Ranked { settled, next: Some(next.into()) };
        let claims = [
            (Nash, Optimal(deal([3, 3, 1])), true),
            (Nash, Optimal(deal([4, 2, 1])), false),
            (Nash, Optimal(deal([0, 6, 1])), false),
            (Nash, WithinGap(deal([4, 2, 1]), product(2, 18)), false),
            (Nash, Stopped(None, product(2, 18)), true),
            (Nash, Stopped(None, product(2, 17)), false),
            (Nash, Stopped(None, product(1, 99)), false),
            (Nash, Verdict::None, false),
            (Leximin, Optimal(deal([4, 2, 1])), true),
            (Leximin, Optimal(deal([3, 3, 1])), false),
            (Leximin, Stopped(Some(deal([3, 3, 1])), ranked(0, 4)), true),
            (Leximin, Stopped(Some(deal([3, 3, 1])), ranked(0, 3)), false),
            (Leximin, Stopped(Some(deal([3, 3, 1])), ranked(1, 9)), false),
            (Leximin, Unbounded(Ray::new(deal([4, 2, 1]), vec![(VariableId::new(2), 1.into())])), false),
            (KalaiSmorodinsky, Optimal(deal([3, 3, 1])), true),
            (KalaiSmorodinsky, Optimal(deal([4, 2, 1])), false),
            (WelfareThenLeximin, Optimal(deal([0, 6, 1])), true),
            (WelfareThenLeximin, Optimal(deal([4, 2, 1])), false),
        ];
        for (goal, verdict, is_true) in claims {
            assert_eq!(passes(&setting, &goal, &verdict, [6, 12]), is_true, "{goal:?}, {verdict:?}");
        }
        for greatest in [[3, 6], [12, 24]] {
            assert!(!passes(&setting, &KalaiSmorodinsky, &Optimal(deal([3, 3, 1])), greatest));
        }
    }
}

#[test]
fn a_fair_deal_that_is_needlessly_bad_for_an_onlooker_fails_the_audit() {
    let setting = shared_plot(true);
    let outcome = Outcome::named(&setting, [("a", 3), ("b", 3), ("c", 0)]).unwrap();
    assert!(!passes(&setting, &Goal::Nash, &Verdict::Optimal(Deal::new(&setting, outcome).unwrap()), [6, 12]));
}

#[test]
fn a_near_miss_on_lines_fails_the_audit_though_no_sample_beats_it() {
    let mut setting = Setting::builder();
    setting.agent("A").controls_up_to("a", 1).linear("a", [(1, 1)]);
    setting.agent("B").reserve(-1).linear("a", [(1, -1)]);
    let setting = setting.build().unwrap();
    for goal in [Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky] {
        for (hundredths, is_true) in [(50, true), (49, false)] {
            let outcome = Outcome::new(&setting, vec![Rational::new(hundredths, 100)]).unwrap();
            let verdict = Verdict::Optimal(Deal::new(&setting, outcome).unwrap());
            assert_eq!(passes(&setting, &goal, &verdict, [1, 1]), is_true, "{goal:?}, {verdict:?}");
        }
    }
}
