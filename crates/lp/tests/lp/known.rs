//! Small settings whose answers are known by hand.

use concessions_lp::Error;
use concessions_lp::model::{Goal, Options, Rational, Setting, Stop, Verdict};

use crate::{number, solve};

/// Two agents, each paying 1 a unit for its own variable. Ash gets `returned` a unit from Birch's.
fn exchange(returned: &str) -> Setting {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls("x").linear("x", [(1, -1)]).linear("y", [(1, number(returned))]);
    setting.agent("Birch").controls("y").linear("x", [(1, 1)]).linear("y", [(1, -1)]);
    setting.build().unwrap()
}

#[test]
fn a_hair_decides_between_no_deal_an_even_one_and_no_limit() {
    let statuses =
        |returned| [Goal::Feasible, Goal::Welfare].map(|goal| solve(&exchange(returned), goal).verdict.status());
    assert_eq!(statuses("0.999999999999"), ["none", "optimal"]);
    assert_eq!(statuses("1"), ["found", "optimal"]);
    assert_eq!(statuses("1.000000000001"), ["found", "unbounded"]);
    assert_eq!(solve(&exchange("1"), Goal::Welfare).value(), Some(Rational::ZERO));
}

#[test]
fn a_flat_start_is_not_a_deal() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls("x").linear("x", [(5, 0), (6, -1)]);
    assert_eq!(solve(&setting.build().unwrap(), Goal::Feasible).verdict, Verdict::None);
}

#[test]
fn numbers_beyond_floating_point_are_exact() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls("x").linear("x", [(1, number("-3e400"))]).linear("y", [(1, number("1e-400"))]);
    setting.agent("Birch").controls_up_to("y", 1).linear("x", [(1, number("6e400"))]);
    assert_eq!(solve(&setting.build().unwrap(), Goal::Welfare).value(), Some(number("2e-400")));
}

#[test]
fn an_empty_setting_has_only_the_default_outcome() {
    let empty = Setting::builder().build().unwrap();
    assert_eq!(solve(&empty, Goal::Welfare).bound(), Some(Rational::ZERO));
    assert_eq!(solve(&empty, Goal::Feasible).verdict, Verdict::None);
}

#[test]
fn refusals_say_why() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls("x").steps("x", [(1, 1)]);
    let refusal = concessions_lp::solve(&setting.build().unwrap(), &Goal::Welfare, &Options::default()).unwrap_err();
    let expected = "the linear program needs concave curves, but Ash's curve for x is not concave between 0 and 1";
    assert_eq!(refusal.to_string(), expected);
    let refusal = concessions_lp::solve(&exchange("1"), &Goal::Maximal, &Options::default()).unwrap_err();
    assert_eq!(refusal, Error::Goal("maximal"));
}

#[test]
fn a_stopped_bound_ignores_what_a_curve_does_above_the_max() {
    let mut builder = Setting::builder();
    builder.agent("A").controls_up_to("x", 1).linear("x", [(1, -2), (2, -1), (3, -6)]);
    let options = Options::default().with_stop(Stop::default().when(|| true));
    let answer = concessions_lp::solve(&builder.build().unwrap(), &Goal::Welfare, &options).unwrap();
    assert_eq!(answer.bound(), Some(Rational::ZERO));
}
