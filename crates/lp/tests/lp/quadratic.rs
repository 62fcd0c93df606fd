//! Concave quadratics: the bounds enclose the optimum, also when stopped.

use concessions_lp::Error;
use concessions_lp::model::{Goal, Objective, Options, Outcome, Rational, Setting, Verdict};
use proptest::prelude::*;

use crate::draw::{self, Kind, PLAIN};
use crate::{number, solve};

/// Ash has 2 to spend and pays x². The best deal has x = √2, and welfare 10·√2.
fn irrational() -> Setting {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls("x").quadratic("x", 0, -1).linear("grant", [(1, 2)]);
    setting.agent("Birch").controls_up_to("grant", 1).linear("x", [(1, 10)]);
    setting.build().unwrap()
}

fn encloses_the_optimum(value: &Rational, bound: &Rational) -> bool {
    value * value < 200.into() && bound * bound > 200.into()
}

#[test]
fn an_irrational_optimum_is_enclosed_to_any_gap() {
    for (options, gap) in [(Options::default(), "1e-9"), (Options::default().with_gap(number("1e-40")), "1e-40")] {
        let answer = concessions_lp::solve(&irrational(), &Goal::Welfare, &options).unwrap();
        let (value, bound) = (answer.value().unwrap(), answer.bound().unwrap());
        assert_eq!(answer.verdict.status(), "within_gap");
        assert!(encloses_the_optimum(&value, &bound) && &bound - &value <= number(gap) * &value);
    }
    let exactly = Options::default().with_gap(Rational::ZERO);
    assert_eq!(concessions_lp::solve(&irrational(), &Goal::Welfare, &exactly).unwrap_err(), Error::NeedsGap);
}

#[test]
fn a_target_is_decided_closer_than_the_gap() {
    let status = |target| solve(&irrational(), Goal::AtLeast(number(target))).verdict.status();
    assert_eq!(status("14.1421356237309504"), "found");
    assert_eq!(status("14.1421356237309505"), "none");
}

#[test]
fn a_search_stopped_anywhere_has_a_valid_bound() {
    let mut improved = false;
    for polls in 0.. {
        // Floats alone cannot close this gap, so the run goes on after its first deal.
        let options = Options::default().with_stop(seeds::after_polls(polls)).with_gap(crate::number("1e-14"));
        let answer = concessions_lp::solve(&irrational(), &Goal::Welfare, &options).unwrap();
        assert!(encloses_the_optimum(&answer.value().unwrap(), &answer.bound().unwrap()));
        if answer.verdict.status() != "stopped" {
            break;
        }
        improved |= answer.value().unwrap() > 14.into();
    }
    assert!(improved);
}

/// The tangents allow x = y, but Birch then falls short by y². No finite weights prove it.
#[test]
fn a_deal_that_only_the_tangents_allow_is_none() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls_up_to("x", 1).linear("x", [(1, -1)]).linear("y", [(1, 1)]);
    setting.agent("Birch").controls_up_to("y", 1).linear("x", [(1, 1)]).quadratic("y", -1, -1);
    setting.agent("Cedar").linear("x", [(1, 1)]);
    let setting = setting.build().unwrap();
    assert_eq!(solve(&setting, Goal::Feasible).verdict, Verdict::None);
    assert_eq!(solve(&setting, Goal::Welfare).bound(), Some(Rational::ZERO));
}

#[test]
fn growth_along_a_parabola_asks_for_a_max() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls("x").quadratic("x", 0, -1).linear("y", [(1, 1)]);
    setting.agent("Birch").controls("y").linear("x", [(1, 1)]);
    let setting = setting.build().unwrap();
    let options = Options::default().with_objective(Objective::weighted(&setting, [("Ash", 0)]).unwrap());
    let refusal = concessions_lp::solve(&setting, &Goal::Welfare, &options).unwrap_err();
    assert_eq!(refusal, Error::NeedsMax("x".to_owned()));
}

/// Every feasible outcome whose values come from a short list.
fn sampled_deals(setting: &Setting) -> impl Iterator<Item = Outcome> {
    let choices = ["0", "1/64", "1/2", "1", "3"].map(number);
    let count = setting.variables().len() as u32;
    let values = move |code: usize| (0..count).map(|place| choices[code / 5usize.pow(place) % 5].clone()).collect();
    let outcomes = (0..5usize.pow(count)).filter_map(move |code| Outcome::new(setting, values(code)).ok());
    outcomes.filter(|outcome| outcome.is_feasible(setting))
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn no_sampled_deal_beats_the_bound((setting, objective) in draw::problem(Kind { quadratic: 4, ..PLAIN })) {
        let deals: Vec<_> = sampled_deals(&setting).collect();
        match solve(&setting, Goal::Feasible).deal() {
            Some(deal) => assert!(!deal.outcome().is_trivial(&setting)),
            None => assert!(deals.iter().all(|outcome| outcome.is_trivial(&setting))),
        }
        match concessions_lp::solve(&setting, &Goal::Welfare, &Options::default().with_objective(objective.clone())) {
            Ok(answer) => if let Some((value, bound)) = answer.value().zip(answer.bound()) {
                // The second term is for a best value of 0, and the stakes here are below 1000.
                assert!(value <= bound && &bound - &value <= value * number("1e-9") + number("1e-9"));
                let worth = |outcome: &Outcome| -> Rational {
                    setting.agents().map(|agent| objective.weight(agent) * outcome.utility(&setting, agent)).sum()
                };
                assert!(deals.iter().all(|outcome| worth(outcome) <= bound));
            },
            Err(error) => assert!(matches!(error, Error::NeedsMax(_)) && !objective.is_welfare()),
        }
    }
}
