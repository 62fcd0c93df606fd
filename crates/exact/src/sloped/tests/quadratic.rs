//! Quadratic curves: the deal and the bound enclose the optimum.

use concessions_model::{Goal, Options, Rational, Setting, SettingBuilder};

use super::{after_polls, number};

/// Ash has 3 to spend on x², of which Birch gains 5x² and Cedar x. The best has x = √3, and welfare 15 + √3.
fn irrational(max: Option<Rational>) -> SettingBuilder {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls_with("x", max).quadratic("x", 0, -1).steps("grant", [(1, 3)]);
    setting.agent("Birch").controls("grant").quadratic("x", 0, 5);
    setting.agent("Cedar").linear("x", [(1, 1)]);
    setting
}

#[test]
fn an_irrational_optimum_is_enclosed_wherever_the_search_stops() {
    let setting = irrational(Some(10.into())).build().unwrap();
    for polls in (0..).map(|step| step * step) {
        let answer = crate::solve(&setting, &Goal::Welfare, &Options::default().with_stop(after_polls(polls))).unwrap();
        let (value, bound) = (answer.value().unwrap(), answer.bound().unwrap());
        assert!(value < number("16.7320508075688773") && bound > number("16.7320508075688772"));
        if answer.verdict.status() != "stopped" {
            assert!(answer.verdict.status() == "within_gap" && bound - &value <= value * number("1e-9"));
            break;
        }
    }
    let status =
        |target| crate::solve(&setting, &Goal::AtLeast(number(target)), &Options::default()).unwrap().verdict.status();
    assert_eq!([status("16.7320508075688772"), status("16.7320508075688773")], ["found", "none"]);
}

#[test]
fn a_concave_parabola_needs_no_max() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls("x").quadratic("x", 2000, -1).steps("y", [(1, 1)]);
    setting.agent("Birch").controls("y");
    let answer = crate::solve(&setting.build().unwrap(), &Goal::Welfare, &Options::default()).unwrap();
    assert!((number("1000000.999")..=number("1000001")).contains(&answer.value().unwrap()));
}

#[test]
fn refusals_come_before_solving_and_say_why() {
    let endless = irrational(None).build().unwrap();
    let refusal = crate::solve(&endless, &Goal::Welfare, &Options::default()).unwrap_err();
    assert_eq!(refusal.to_string(), "Birch's curve for x is a parabola that opens upwards: give that variable a max");
    let mut proof = Vec::new();
    let refusal = crate::solve_with_proof(&endless, &Goal::Welfare, &Options::default(), &mut proof).unwrap_err();
    assert!(refusal.to_string().ends_with("Ash's curve for x is quadratic") && proof.is_empty());
}
