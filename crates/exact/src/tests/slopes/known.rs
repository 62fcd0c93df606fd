//! Small settings whose answers are known by hand.

use std::sync::{Arc, Mutex};

use concessions_model::{Answer, Goal, Options, Rational, Setting, SettingBuilder, Verdict};

use crate::run::Config;
use crate::tests::proven;

fn solve(setting: &SettingBuilder, goal: Goal) -> Answer {
    let (setting, options) = (setting.clone().build().unwrap(), Options::default());
    let answer = crate::solve(&setting, &goal, &options).unwrap();
    let proven = proven(&setting, &goal, &options, &Config::default());
    assert_eq!((proven.verdict.status(), proven.bound()), (answer.verdict.status(), answer.bound()));
    answer
}

/// Each variable costs its owner 3 and gives one other agent 2, along a line from 0 to 1.
#[test]
fn the_continuous_example_of_proposition_4_has_no_deal() {
    let mut setting = Setting::builder();
    for (owner, other) in [("1", "2"), ("1", "3"), ("2", "1"), ("2", "3"), ("3", "1"), ("3", "2")] {
        let name = format!("{owner} for {other}");
        setting.agent(owner).controls(&name).linear(&name, [(1, -3), (2, -3)]);
        setting.agent(other).linear(&name, [(1, 2), (2, 2)]);
    }
    assert_eq!(solve(&setting, Goal::Feasible).verdict, Verdict::None);
    assert_eq!(solve(&setting, Goal::Welfare).bound(), Some(Rational::ZERO));
}

/// Birch gains 1 a unit, and from 2 on Ash loses 5.
fn below_a_jump() -> SettingBuilder {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls_up_to("x", 3).steps("x", [(2, -5)]);
    setting.agent("Birch").linear("x", [(1, 1)]);
    setting
}

#[test]
fn the_best_below_a_jump_is_unattained() {
    let answer = solve(&below_a_jump(), Goal::Welfare);
    assert_eq!((answer.verdict.status(), answer.bound()), ("unattained", Some(2.into())));
    assert_eq!(solve(&below_a_jump(), Goal::AtLeast(2.into())).verdict, Verdict::None);
}

#[test]
fn a_value_that_one_piece_approaches_and_another_reaches_is_optimal() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls_up_to("x", 3).steps("x", [(2, -5), (3, 0)]);
    setting.agent("Birch").linear("x", [(2, 2), (3, 2)]);
    let answer = solve(&setting, Goal::Welfare);
    assert_eq!((answer.verdict.status(), answer.deal().unwrap().outcome().values()), ("optimal", &[3.into()][..]));
}

#[test]
fn what_is_feasible_only_at_an_open_end_is_not_feasible() {
    let mut setting = below_a_jump();
    setting.agent("Birch").controls("y").steps("y", [(1, -2)]);
    setting.agent("Cedar").steps("y", [(1, 100)]);
    assert_eq!(solve(&setting, Goal::Welfare).bound(), Some(2.into()));
}

#[test]
fn a_tail_behind_a_fixed_cost_is_unbounded_only_if_the_cost_can_be_paid() {
    for (grant, status) in [(4, "optimal"), (5, "unbounded")] {
        let mut setting = Setting::builder();
        setting.agent("Ash").controls("x").steps("x", [(1, -5)]).steps("grant", [(1, grant)]);
        setting.agent("Birch").controls("grant").linear("x", [(1, 0), (2, 1)]);
        assert_eq!(solve(&setting, Goal::Welfare).verdict.status(), status);
    }
}

#[test]
fn progress_reports_enclose_the_optimum() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls_up_to("x", 4).linear("x", [(1, -5), (4, -8)]).linear("y", [(1, 6)]);
    setting.agent("Birch").controls_up_to("y", 1).linear("x", [(1, 10)]);
    let reports = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&reports);
    let options = Options::default().with_progress(move |progress| heard.lock().unwrap().push(progress.clone()));
    let best = proven(&setting.build().unwrap(), &Goal::Welfare, &options, &Config::default()).value();
    assert_eq!(best, Some(20.into()));
    let reports = reports.lock().unwrap();
    assert!(reports.iter().any(|report| report.best == best));
    assert!(reports.iter().all(|report| report.best <= best && best <= report.bound));
}
