//! Quadratic curves: the deal and the bound enclose the optimum.

use concessions_model::{Deal, Goal, Options, Outcome, Rational, Setting, SettingBuilder};
use proptest::prelude::*;

use super::draw::{self, Kind, SMALL};
use crate::tests::{after_polls, number, seeded};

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

/// Ash pays Birch x², so only x = 0 is a deal, though every tangent at 0 allows a little more.
#[test]
fn no_deal_is_proven_although_the_tangents_leave_room() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls_up_to("x", 1).quadratic("x", 0, -1);
    setting.agent("Birch").quadratic("x", 1, 1);
    let setting = setting.build().unwrap();
    let status = |goal| crate::solve(&setting, &goal, &Options::default()).unwrap().verdict.status();
    assert_eq!([status(Goal::Feasible), status(Goal::Welfare)], ["none", "optimal"]);
}

/// Birch accepts only x ≥ y, where the welfare y² − 2x² is at most 0. Near 0 no chord shows that.
#[test]
fn a_best_value_of_zero_is_reached_on_curves_that_bend_upwards() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls_up_to("x", 1).quadratic("x", -1, -2).quadratic("y", 1, 1);
    setting.agent("Birch").controls_up_to("y", 1).linear("x", [(1, 1)]).linear("y", [(1, -1)]);
    let answer = crate::solve(&setting.build().unwrap(), &Goal::Welfare, &Options::default()).unwrap();
    assert_eq!((answer.verdict.status(), answer.value()), ("within_gap", Some(Rational::ZERO)));
    assert!(answer.bound().unwrap() <= number("1e-12"));
}

/// Every x up to 2 is equally good, and no grid could cover them all to 1e-9.
#[test]
fn a_quadratic_payment_cancels_in_the_objective() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls_up_to("x", 3).quadratic("x", 0, -1).steps("grant", [(1, 4)]);
    setting.agent("Birch").controls("grant").quadratic("x", 0, 1);
    let answer = crate::solve(&setting.build().unwrap(), &Goal::Welfare, &Options::default()).unwrap();
    assert_eq!((answer.verdict.status(), answer.value()), ("optimal", Some(4.into())));
}

#[test]
fn a_veto_implies_a_max() {
    let answer = crate::solve(&irrational(None).build().unwrap(), &Goal::Welfare, &Options::default()).unwrap();
    assert_eq!(answer.verdict.status(), "within_gap");
    assert!(answer.value().unwrap() > number("16.73205") && answer.bound().unwrap() < number("16.73206"));
}

#[test]
fn refusals_come_before_solving_and_say_why() {
    let mut endless = irrational(None);
    endless.agent("Ash").veto(false);
    let endless = endless.build().unwrap();
    let refusal = crate::solve(&endless, &Goal::Welfare, &Options::default()).unwrap_err();
    assert_eq!(refusal.to_string(), "Birch's curve for x bends upwards: give that variable a max");
    let mut proof = Vec::new();
    let refusal = crate::solve_with_proof(&endless, &Goal::Welfare, &Options::default(), &mut proof).unwrap_err();
    assert!(refusal.to_string().ends_with("Ash's curve for x is quadratic") && proof.is_empty());
}

/// Every deal whose values are multiples of 1/2, up to 4.
fn sampled_deals(setting: &Setting) -> Vec<Deal> {
    let count = setting.variables().len() as u32;
    let values = |code: u32| (0..count).map(|place| Rational::new(code / 9u32.pow(place) % 9, 2)).collect();
    (0..9u32.pow(count)).filter_map(|code| Deal::new(setting, Outcome::new(setting, values(code)).ok()?).ok()).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_sampled_deal_beats_the_bound((setting, objective) in draw::problem(Kind { quadratic: 4, ..SMALL })) {
        prop_assume!(setting.classify().piecewise_linear().is_err());
        let (deals, options) = (sampled_deals(&setting), Options::default().with_objective(objective.clone()));
        let answer = crate::solve(&setting, &Goal::Welfare, &options).unwrap();
        let (value, bound) = (answer.value().unwrap(), answer.bound().unwrap());
        assert!(deals.iter().all(|deal| objective.value(deal) <= bound));
        assert!(&bound - &value <= value * number("1e-9"), "{:?}", answer.verdict);
        let any = crate::solve(&setting, &Goal::Feasible, &options).unwrap();
        match any.deal() {
            Some(deal) => assert!(!deal.outcome().is_trivial(&setting)),
            None => assert!(any.verdict.status() == "none" && deals.iter().all(|deal| deal.outcome().is_trivial(&setting))),
        }
    }
}
