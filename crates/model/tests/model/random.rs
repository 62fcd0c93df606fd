//! Small settings of version 2 that use every field, with all their outcomes.

use concessions_model::{Curve, Domain, OptionId, Outcome, Rational, Setting};
use proptest::prelude::*;
use seeds::Dice;

/// Names that mean something to a sheet's reader, or that look like slips of each other.
pub const AWKWARD: [&str; 30] = [
    "reserve",
    "veto",
    "total",
    "Total",
    "max",
    "min",
    "whole",
    "unit",
    "baseline",
    "equilibrium",
    "issue",
    "option",
    "north",
    "North",
    "nroth",
    "NA",
    "#N/A",
    "=1",
    "",
    " a",
    "0",
    "1,234",
    "1.5",
    "2,5",
    "A (EUR)",
    "B (EUR)",
    "x",
    "total (total)",
    "# a",
    "a\n\"b\"",
];
pub const PLAIN: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];

fn half(dice: &mut Dice, least: i64, most: i64) -> Rational {
    Rational::new(dice.within(2 * least, 2 * most), 2)
}

fn take<'a>(dice: &mut Dice, pool: &mut Vec<&'a str>, least: i64, most: i64) -> Vec<&'a str> {
    let count = dice.within(least, most);
    (0..count).map(|_| pool.swap_remove(dice.below(pool.len()))).collect()
}

fn curve(dice: &mut Dice, only_steps: bool) -> Curve {
    let first = half(dice, 1, 2);
    let mut points = vec![(first.clone(), half(dice, -4, 6)), (first + half(dice, 1, 2), half(dice, -4, 6))];
    points.truncate(dice.within(1, 2) as usize);
    match if only_steps { 0 } else { dice.within(0, 2) } {
        0 => Curve::steps(points).unwrap(),
        1 => Curve::linear(points).unwrap(),
        _ => Curve::quadratic(half(dice, -3, 3), half(dice, -1, 1)),
    }
}

fn scores<'a>(dice: &mut Dice, options: &[&'a str]) -> Vec<(&'a str, Rational)> {
    let from = dice.below(options.len());
    options[from..].iter().map(|option| (*option, half(dice, -3, 5))).collect()
}

/// Each variable is whole with a max, or has only steps, so the outcomes can be listed.
pub fn settings(names: &'static [&'static str]) -> impl Strategy<Value = Setting> {
    any::<u64>().no_shrink().prop_map(move |seed| setting(&mut Dice::new(seed), names))
}

fn setting(dice: &mut Dice, names: &[&str]) -> Setting {
    let (mut builder, mut pool) = (Setting::builder(), names.to_vec());
    let agents = take(dice, &mut names.to_vec(), 1, 3);
    let variables: Vec<_> = take(dice, &mut pool, 0, 2).into_iter().map(|name| (name, dice.one_in(2))).collect();
    let issues = take(dice, &mut pool, variables.is_empty().into(), 2);
    let issues: Vec<_> = issues.into_iter().map(|name| (name, take(dice, &mut names.to_vec(), 1, 3))).collect();
    let totals = take(dice, &mut pool, 0, 2);
    let unit = |dice: &mut Dice| take(dice, &mut names.to_vec(), 0, 1).pop();

    builder.unit(unit(dice).unwrap_or("points"));
    issues.iter().for_each(|(name, options)| _ = builder.issue(name, options));
    for name in &agents {
        let mut agent = builder.agent(name);
        agent.veto(!dice.one_in(3));
        dice.one_in(2).then(|| agent.reserve(half(dice, -6, 2)));
        for (name, is_whole) in &variables {
            dice.one_in(2).then(|| agent.curve(name, curve(dice, !is_whole)));
        }
        for (name, options) in &issues {
            dice.one_in(2).then(|| agent.options(name, scores(dice, options)));
        }
        for name in &totals {
            dice.one_in(2).then(|| agent.curve(name, curve(dice, false)));
        }
    }
    for &(name, is_whole) in &variables {
        let mut owner = builder.agent(dice.pick(&agents));
        owner.controls_with(name, (is_whole || dice.one_in(2)).then(|| half(dice, 1, 4)));
        is_whole.then(|| owner.whole(name));
        unit(dice).map(|unit| owner.unit(name, unit));
    }
    for name in &totals {
        let mut total = builder.total(name);
        for (name, is_whole) in &variables {
            match dice.within(0, 2) {
                0 => {}
                1 => _ = total.weight(name, half(dice, -2, 3)),
                _ => _ = total.curve(name, curve(dice, !is_whole)),
            }
        }
        for (name, options) in &issues {
            dice.one_in(2).then(|| total.options(name, scores(dice, options)));
        }
        let min = half(dice, -4, 2);
        dice.one_in(3).then(|| total.max(&min + half(dice, 0, 6)));
        dice.one_in(3).then(|| total.min(min));
        unit(dice).map(|unit| total.unit(unit));
    }
    if dice.one_in(2) {
        let mut baseline = builder.baseline();
        variables.iter().filter(|(_, is_whole)| *is_whole).for_each(|(name, _)| _ = baseline.value(name, 1));
        issues.iter().for_each(|(name, options)| _ = baseline.option(name, options[options.len() - 1]));
    }
    builder.build().unwrap()
}

/// Every way to take one value from each list.
pub fn product<T: Clone>(lists: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.fold(vec![Vec::new()], |starts, list| {
        starts
            .iter()
            .flat_map(|start| list.iter().map(move |last| [start, std::slice::from_ref(last)].concat()))
            .collect()
    })
}

pub fn outcomes(setting: &Setting) -> Vec<Outcome> {
    let values = product(setting.variables().map(|variable| match setting.domain(variable) {
        Domain::Whole => (0..).map(|x: i32| x.into()).take_while(|x| Some(x) <= setting.max(variable)).collect(),
        _ => setting.breakpoints(variable),
    }));
    let choices: Vec<Vec<OptionId>> = product(setting.issues().map(|issue| setting.options(issue).collect()));
    let pairs = values.iter().flat_map(|values| choices.iter().map(move |choices| (values, choices)));
    pairs.map(|(values, choices)| Outcome::with_choices(setting, values.clone(), choices.clone()).unwrap()).collect()
}
