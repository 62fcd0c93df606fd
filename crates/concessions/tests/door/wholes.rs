//! Whole variables whose ranges are implied, and curves that bend on few values.

use concessions::model::Curve;
use concessions::{FrontKind, Goal, Options, Plan, Rational, Setting};

use crate::number;

/// Each of two neighbours pays 1 for a unit that brings the other 3. They have room for `most` units in all.
fn neighbours(most: i64, stated: Option<Rational>) -> Setting {
    let mut street = Setting::builder();
    for (own, other) in [("A", "B"), ("B", "A")] {
        street.agent(own).controls_with(own, stated.clone()).whole(own).linear(own, [(1, -1)]).linear(other, [(1, 3)]);
        street.total("room").weight(own, 1).max(most);
    }
    street.build().unwrap()
}

#[test]
fn a_limit_makes_fronts_and_alternatives_finite() {
    for most in [0, 1, 12, 16] {
        let [implied, stated] = [None, Some(most.into())].map(|max| neighbours(most, max));
        let front = |setting| concessions::front(setting, None, &Options::default()).unwrap();
        assert_eq!((front(&implied).kind, front(&implied).deals), (FrontKind::Points, front(&stated).deals));
        let top = |setting| {
            let answer = Plan::new(setting, &Goal::Welfare).unwrap().top(30, &Options::default()).unwrap();
            answer.alternatives.unwrap().iter().map(|deal| deal.welfare().clone()).collect::<Vec<_>>()
        };
        assert_eq!(top(&implied), top(&stated));
    }
}

#[test]
fn a_root_of_lumps_that_nobody_gives_is_worth_exactly_nothing() {
    let mut appeal = Setting::builder();
    appeal.agent("Giver").controls("lump").steps("lump", [(2, -7)]);
    appeal.agent("Cause").curve("raised", Curve::power(4, number("0.5")).unwrap());
    appeal.total("raised").weight("lump", 3);
    let answer = concessions::solve(&appeal.build().unwrap(), &Goal::Welfare, &Options::default()).unwrap();
    assert_eq!((answer.verdict.status(), answer.value()), ("optimal", Some(Rational::ZERO)));
}

#[test]
fn the_nash_deal_on_powers_of_a_whole_number_is_that_of_a_list() {
    let mut farm = Setting::builder();
    let power = |factor: i64| Curve::power(factor, number("1.5")).unwrap();
    farm.agent("Payer").controls_up_to("herd", 150).whole("herd").curve("herd", power(-3)).reserve(-200);
    farm.agent("Gainer").curve("herd", power(5)).reserve(-40);
    let answer = concessions::solve(&farm.build().unwrap(), &Goal::Nash, &Options::default()).unwrap();
    let product = |herd: &i32| (200.0 - 3.0 * f64::from(*herd).powf(1.5)) * (40.0 + 5.0 * f64::from(*herd).powf(1.5));
    let best = (0..=150).max_by(|a, b| product(a).total_cmp(&product(b))).unwrap();
    assert_ne!(answer.verdict.status(), "stopped");
    assert_eq!(answer.deal().unwrap().outcome().values(), [best.into()]);
}
