//! Concave settings at their edges, and the prices of their limits.

use concessions::model::{Curve, Limit};
use concessions::{Answer, Goal, Options, Rational, Setting, Verdict};
use seeds::Dice;

use crate::number;

fn best(setting: &Setting) -> Answer {
    concessions::solve(setting, &Goal::Welfare, &Options::default()).unwrap()
}

fn price(setting: &Setting, answer: &Answer, name: &str) -> Rational {
    let total = setting.total(name).unwrap();
    answer.prices.iter().flatten().find(|(priced, _)| *priced == total).expect("it has a price").1.clone()
}

fn concave_curve(dice: &mut Dice, is_straight: bool) -> Curve {
    let worth = dice.within(2, 30);
    match if is_straight { 0 } else { dice.within(0, 3) } {
        0 => Curve::linear([(2, 2 * worth), (5, 3 * worth), (6, 3 * worth - 1)]).unwrap(),
        1 => Curve::quadratic(worth, -dice.within(1, 3)),
        2 => Curve::power(worth, number(dice.pick(&["0.5", "0.37"]))).unwrap(),
        _ => Curve::log(worth, dice.within(1, 4)).unwrap(),
    }
}

/// Towns draw water, at a cost to themselves and a neighbour. The totals have a `max`, a `min`, a range or an equation.
fn towns(dice: &mut Dice, is_straight: bool) -> Setting {
    let count = dice.within(2, 5);
    let mut towns = Setting::builder();
    for town in 0..count {
        let (name, worth) = (town.to_string(), concave_curve(dice, is_straight));
        towns.agent(&name).controls_up_to(&name, 20).curve(&name, worth).reserve(dice.within(-20, 5));
        towns.agent(((town + 1) % count).to_string()).linear(&name, [(1, -dice.within(0, 3))]);
    }
    for total in ["a", "b"] {
        (0..count)
            .for_each(|town| _ = towns.total(total).curve(town.to_string(), Curve::line(dice.within(1, 3).into())));
        let at = dice.within(4, 25);
        match dice.within(0, 3) {
            0 => towns.total(total).max(at),
            1 => towns.total(total).min(at),
            2 => towns.total(total).min(at).max(at + 3),
            _ => towns.total(total).min(at).max(at),
        };
        if dice.one_in(3) {
            let harm = if is_straight { Curve::line((-1).into()) } else { Curve::quadratic(0, number("-0.01")) };
            towns.agent("0").curve(total, harm);
        }
    }
    towns.build().unwrap()
}

fn with_limits_moved(setting: &Setting, name: &str, step: &Rational) -> Setting {
    let (mut moved, total) = (setting.clone(), setting.total(name).unwrap());
    for limit in [Limit::Min, Limit::Max] {
        moved.set_limit(total, limit, setting.limit(total, limit).map(|at| at + step));
    }
    moved
}

/// The best welfare is concave in where the limits are, so a price lies between the rates to its right and its left.
#[test]
fn prices_agree_with_solving_again() {
    let (mut dear, mut free) = (0, 0);
    for seed in 0..seeds::scaled(200u64) {
        let setting = towns(&mut Dice::new(seed), seed % 3 == 0);
        let answer = best(&setting);
        let Some(value) = answer.value() else { continue };
        for name in ["a", "b"] {
            let price = price(&setting, &answer, name);
            for step in ["-0.001", "0.001"].map(number) {
                let Some(moved) = best(&with_limits_moved(&setting, name, &step)).value() else { continue };
                let excess = (moved - &value - &price * &step).to_f64();
                assert!(
                    excess <= if seed % 3 == 0 { 0.0 } else { 1e-6 },
                    "seed {seed}: {name} at {price}, by {excess}"
                );
            }
            *(if price.is_zero() { &mut free } else { &mut dear }) += 1;
        }
    }
    assert!(dear > 80 && free > 40, "{dear} and {free}");
}

#[test]
fn an_explanation_prices_each_limit_as_it_is_eased() {
    let mut mill = Setting::builder();
    mill.agent("Mill").controls("wheat").quadratic("wheat", 10, -1).controls("rye").quadratic("rye", 2, -1);
    mill.total("wheat used").weight("wheat", 1).min(1).max(3);
    mill.total("rye used").weight("rye", 1).min(2).max(9);
    let mill = mill.build().unwrap();
    assert_eq!(["wheat used", "rye used"].map(|name| price(&mill, &best(&mill), name)), [4, -2].map(Rational::from));

    let explanation = concessions::explain(&mill, &Options::default()).unwrap();
    let prices: Vec<_> =
        explanation.limit_costs.iter().map(|limit| (limit.limit, limit.price.clone().unwrap())).collect();
    let expected = [(Limit::Min, 0), (Limit::Max, 4), (Limit::Min, 2), (Limit::Max, 0)];
    assert_eq!(prices, expected.map(|(limit, price)| (limit, price.into())));
}

#[test]
fn a_root_that_nobody_will_pay_for_leaves_doing_nothing() {
    let mut refused = Setting::builder();
    refused.agent("Payer").controls("gift").linear("gift", [(1, -1)]);
    refused.agent("Taker").curve("gift", Curve::power(8, number("0.5")).unwrap());
    let answer = best(&refused.build().unwrap());
    assert_eq!((answer.verdict.status(), answer.value()), ("optimal", Some(Rational::ZERO)));
}

#[test]
fn growth_along_a_root_or_a_logarithm_is_unbounded() {
    for curve in [Curve::log(3, 2), Curve::power(3, number("0.1"))] {
        let mut endless = Setting::builder();
        endless.agent("A").controls("x").curve("x", curve.unwrap());
        assert!(matches!(best(&endless.build().unwrap()).verdict, Verdict::Unbounded(_)));
    }
}

/// With equal curves, each of four people gets a quarter of each good.
#[test]
fn the_nash_deal_of_a_market_takes_two_solves() {
    let mut market = Setting::builder();
    for (person, good) in (0..4).flat_map(|person| (0..4).map(move |good| (person, good))) {
        let share = format!("{good} for {person}");
        market.agent(person.to_string()).controls(&share).curve(&share, Curve::power(good + 1, number("0.5")).unwrap());
        market.total(format!("good {good}")).weight(&share, 1).max(16);
    }
    let answer = concessions::solve(&market.build().unwrap(), &Goal::Nash, &Options::default()).unwrap();
    assert!(answer.deal().unwrap().outcome().values().iter().all(|share| (share.to_f64() - 4.0).abs() < 1e-3));
    assert!(answer.stats.counts.contains(&("solves", 2)), "{:?}", answer.stats);
}

/// The stock is 0.9 of the last one plus the cut, so each cut is best at half of all that it adds to the stocks.
#[test]
fn stocks_as_equations_hold_exactly() {
    let periods = 60;
    let mut climate = Setting::builder();
    for period in 0..periods {
        let [cut, stock, law] = ["cut", "stock", "law"].map(|name| format!("{name} {period}"));
        climate.agent("World").controls(&cut).quadratic(&cut, 0, -1).controls(&stock).linear(&stock, [(1, 1)]);
        climate.total(&law).weight(&stock, -1).weight(&cut, 1).min(0).max(0);
        if period > 0 {
            climate.total(&law).weight(format!("stock {}", period - 1), number("0.9"));
        }
    }
    let answer = best(&climate.build().unwrap());
    let expected: f64 = (1..=periods).map(|left| (5.0 * (1.0 - 0.9f64.powi(left))).powi(2)).sum();
    assert!(answer.deal().unwrap().totals().iter().all(Rational::is_zero));
    assert!((answer.value().unwrap().to_f64() / expected - 1.0).abs() < 2e-9);
    assert!(answer.stats.counts.contains(&("rounds", 0)), "{:?}", answer.stats);
}

/// The welfare is flat up to 1, so `--then` may give the owner all of that.
#[test]
fn a_flat_stretch_is_left_to_the_tie_break() {
    let mut flat = Setting::builder();
    flat.agent("Owner").controls_up_to("x", 3).linear("x", [(1, 1)]);
    flat.agent("Other").linear("x", [(1, -1), (2, -5)]).controls("y").quadratic("y", 10, -1);
    let flat = flat.build().unwrap();
    let answer = concessions::solve(&flat, &Goal::WelfareThenLeximin, &Options::default()).unwrap();
    assert!((answer.deal().unwrap().utilities()[0].to_f64() - 1.0).abs() < 1e-6, "{answer:?}");
}
