//! The intervals that screen clubs never contradict exact arithmetic.

use std::cmp::Ordering;

use concessions::incentives::Sharing;
use concessions::model::Curve;
use concessions::{Outcome, Rational, Setting, Stop};
use concessions_game::{Estimate, Screen};
use seeds::Dice;

use super::clubs::check_list;
use super::members;

fn encloses(estimate: Estimate, exact: &Rational) -> bool {
    (estimate - Estimate::of(exact)).sign().is_none_or(Ordering::is_eq)
}

#[test]
fn an_estimate_encloses_the_exact_result_at_any_scale() {
    let mut known = 0;
    for seed in 0..seeds::scaled(600) {
        let dice = &mut Dice::new(seed);
        let reach = dice.pick(&[0, 0, 60, 600, 1100]);
        let mut number = || {
            let fraction = Rational::new(dice.within(-9, 9), dice.pick(&[1, 1, 3, 10]));
            let exact = fraction * Rational::power_of_two(dice.within(-reach, reach));
            (Estimate::of(&exact), exact)
        };
        let mut numbers = vec![number(), number(), number()];
        for _ in 0..8 {
            let ((a, exact_a), (b, exact_b)) = (dice.pick(&numbers), dice.pick(&numbers));
            let (estimate, exact) = match dice.within(1, 4) {
                1 => (a + b, exact_a + exact_b),
                2 => (a - b, exact_a - exact_b),
                3 if !exact_b.is_zero() => (a / b, exact_a / exact_b),
                _ => (a * b, exact_a * exact_b),
            };
            assert!(encloses(estimate, &exact), "seed {seed}");
            assert!(estimate.sign().is_none_or(|sign| sign == exact.cmp(&Rational::ZERO)), "seed {seed}");
            known += usize::from(estimate.sign().is_some());
            numbers.push((estimate, exact));
        }
    }
    assert!(known > 3000, "{known}");
}

/// Four agents with parabolas, lines and steps on continuous variables, and at times a shared total.
fn smooth_setting(dice: &mut Dice) -> Setting {
    let mut builder = Setting::builder();
    let is_shared = dice.one_in(2);
    // Equal agents make exact ties, which intervals cannot settle.
    let common = dice.one_in(4).then(|| dice.seed());
    for index in 0..4 {
        let dice = &mut Dice::new(common.unwrap_or_else(|| dice.seed()));
        let mut tenths = |low, high| Rational::new(dice.within(low, high), 10);
        let (name, own) = (format!("a{index}"), format!("x{index}"));
        let max = Some(tenths(-10, 30)).filter(Rational::is_positive);
        builder.agent(&name).controls_with(&own, max).quadratic(&own, tenths(-10, 30), tenths(-20, -1));
        builder.total("sum").weight(&own, tenths(-5, 20));
        builder.agent(&name).quadratic("sum", tenths(-5, 20), if is_shared { tenths(-5, 0) } else { 0.into() });
        builder.agent(&name).quadratic(format!("x{}", (index + 1) % 4), tenths(-9, 9), tenths(-3, 1));
    }
    builder.agent("a0").controls_with("y", (!dice.one_in(4)).then(|| Rational::new(5, 2)));
    for index in 0..4 {
        let points = [1, 2].map(|x| (x, dice.within(-3, 3)));
        let curve = if dice.one_in(2) { Curve::steps(points) } else { Curve::linear(points) };
        builder.agent(format!("a{index}")).curve("y", curve.unwrap());
    }
    builder.build().unwrap()
}

#[test]
fn the_screen_encloses_exact_equilibria_and_changes_no_list() {
    let (mut screened, mut unsolved, mut stable) = (0, 0, 0);
    for seed in 0..seeds::scaled(120) {
        let setting = &smooth_setting(&mut Dice::new(seed));
        let game = setting.game(Stop::default()).unwrap();
        let screen = Screen::new(game.exact_rules().unwrap()).unwrap();
        let exact = |club| {
            game.equilibrium(&[&members(club)])
                .ok()
                .map(|found| Outcome::new(setting, found.values).unwrap().utilities(setting))
        };
        let under: Vec<_> = (0..16).map(exact).collect();
        for (club, utilities) in under.iter().enumerate() {
            unsolved += usize::from(utilities.is_none());
            let Some(play) = screen.play(club as u64) else { continue };
            for (agent, utility) in setting.agents().zip(utilities.as_ref().unwrap()) {
                let estimate = screen.utility(&play, agent);
                assert!(encloses(estimate, utility), "seed {seed}");
                assert!(!encloses(estimate, &(utility + Rational::new(1, 1_000_000))), "seed {seed} is loose");
            }
            screened += 1;
        }
        stable +=
            check_list(setting, &under, Sharing::None, seed) + check_list(setting, &under, Sharing::Transfers, seed);
    }
    assert!(screened > 1000 && unsolved > 50 && stable > 100, "{screened}, {unsolved}, {stable}");
}
