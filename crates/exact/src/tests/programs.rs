//! Integer programs as textbooks write them: wide ranges, equations, conjunctions and fixed charges.

use concessions_model::{Goal, Rational, Setting, SettingBuilder, Verdict};
use seeds::Dice;

use super::{Tally, after_polls, eager, one_thread, only, proven, solve};
use crate::run::Config;
use crate::technique::Technique::*;

/// Two ranges that are too wide to be listed, and then some switches.
const RANGES: usize = 2;

/// A sum of the variables with these weights lies between two limits.
struct Row {
    weights: Vec<i64>,
    least: i64,
    most: i64,
}

struct Program {
    maxes: Vec<i64>,
    gains: Vec<i64>,
    rows: Vec<Row>,
    /// Each is earned if all of these switches are on.
    bonuses: Vec<(Vec<usize>, i64)>,
}

fn dot(weights: &[i64], point: &[i64]) -> i64 {
    weights.iter().zip(point).map(|(weight, value)| weight * value).sum()
}

impl Program {
    /// Its rows lie around a random point, which most of them admit.
    fn draw(dice: &mut Dice) -> Self {
        let count = RANGES + dice.below(5);
        let maxes: Vec<_> = (0..count).map(|index| if index < RANGES { dice.within(65, 80) } else { 1 }).collect();
        let near: Vec<_> = maxes.iter().map(|&max| dice.within(0, max)).collect();
        let numbers = |dice: &mut Dice| -> Vec<_> {
            maxes.iter().map(|&max| if max > 1 { dice.within(-9, 9) } else { dice.within(-99, 99) }).collect()
        };
        let mut rows = Vec::new();
        for _ in 0..dice.within(1, 3) {
            let weights = numbers(dice);
            let least = dot(&weights, &near) + i64::from(dice.one_in(4));
            rows.push(Row { weights, least, most: least + dice.pick(&[0, 0, 3, 1000]) });
        }
        let mut bonuses = Vec::new();
        for _ in 0..dice.within(0, 2) {
            let switches: Vec<_> = (RANGES..count).filter(|_| !dice.one_in(4)).collect();
            if !switches.is_empty() {
                bonuses.push((switches, dice.within(-50, 150)));
            }
        }
        Self { gains: numbers(dice), maxes, rows, bonuses }
    }

    fn setting(&self) -> Setting {
        let mut builder = Setting::builder();
        let name = |index: usize| format!("x{index}");
        for (index, (&max, &gain)) in self.maxes.iter().zip(&self.gains).enumerate() {
            add_variable(&mut builder, &name(index), max, gain);
            builder.agent("planner").whole(name(index));
        }
        for (number, row) in self.rows.iter().enumerate() {
            let mut total = builder.total(format!("row {number}"));
            total.min(row.least).max(row.most);
            for (index, &weight) in row.weights.iter().enumerate() {
                total.weight(name(index), weight);
            }
        }
        for (number, (switches, bonus)) in self.bonuses.iter().enumerate() {
            let total = format!("all {number}");
            builder.agent("planner").steps(&total, [(switches.len(), *bonus)]);
            for &switch in switches {
                builder.total(&total).weight(name(switch), 1);
            }
        }
        builder.build().unwrap()
    }

    fn value_at(&self, point: &[i64]) -> Option<i64> {
        let is_feasible = self.rows.iter().all(|row| (row.least..=row.most).contains(&dot(&row.weights, point)));
        let earned = self.bonuses.iter().filter(|(switches, _)| switches.iter().all(|&switch| point[switch] == 1));
        is_feasible.then(|| dot(&self.gains, point) + earned.map(|(_, bonus)| bonus).sum::<i64>())
    }

    fn brute_force(&self) -> Option<i64> {
        let mut point = vec![0; self.maxes.len()];
        let mut best = self.value_at(&point);
        while let Some(place) = (0..point.len()).find(|&place| point[place] < self.maxes[place]) {
            point[..place].fill(0);
            point[place] += 1;
            best = best.max(self.value_at(&point));
        }
        best
    }
}

fn add_variable(builder: &mut SettingBuilder, name: &str, max: i64, gain: i64) {
    builder.agent("planner").veto(false).controls_up_to(name, max).linear(name, [(1, gain)]);
}

#[test]
fn wide_ranges_equations_and_conjunctions_agree_with_brute_force() {
    let tally = Tally::default();
    for seed in 0..seeds::scaled(300) {
        let program = Program::draw(&mut Dice::new(seed));
        let (setting, best) = (program.setting(), program.brute_force().map(Rational::from));
        for config in [Config::default(), eager(), only(&[BranchAndCut])] {
            for solve in [solve, proven] {
                let answer = solve(&setting, &Goal::Welfare, &one_thread(), &config);
                let status = if best.is_some() { "optimal" } else { "none" };
                assert_eq!((answer.verdict.status(), answer.value()), (status, best.clone()), "seed {seed}");
                tally.add(&answer);
            }
        }
    }
    tally.assert_ran(&[BranchAndCut, Conjunctions, Cuts]);
}

/// Each period's demand is met from stock, or by production that needs a set-up.
fn lot_sizing(dice: &mut Dice, products: usize, periods: usize) -> Setting {
    const CAPACITY: i64 = 200;
    let mut builder = Setting::builder();
    for product in 0..products {
        for period in 0..periods {
            let [made, stock, set_up] = ["made", "stock", "set-up"].map(|kind| format!("{kind} {product} {period}"));
            add_variable(&mut builder, &made, CAPACITY, -dice.within(1, 4));
            add_variable(&mut builder, &stock, 10 * CAPACITY, -dice.within(1, 3));
            add_variable(&mut builder, &set_up, 1, -dice.within(80, 400));
            builder.agent("planner").whole(&set_up);
            builder.total(format!("link {product} {period}")).weight(&made, 1).weight(&set_up, -CAPACITY).max(0);
            builder.total(format!("machine {period}")).weight(&made, 1).max(CAPACITY);

            let demand = dice.within(10, 60);
            let mut balance = builder.total(format!("balance {product} {period}"));
            balance.weight(&made, 1).weight(&stock, -1).min(demand).max(demand);
            if period > 0 {
                balance.weight(format!("stock {product} {}", period - 1), 1);
            }
        }
    }
    builder.build().unwrap()
}

#[test]
fn fixed_charges_agree_with_the_tableau_at_any_thread_count() {
    let tally = Tally::default();
    for seed in 0..seeds::scaled(12) {
        let setting = lot_sizing(&mut Dice::new(seed), 3, 7);
        let on_a_tableau = solve(&setting, &Goal::Welfare, &one_thread(), &super::without(&[BranchAndCut]));
        let Verdict::Optimal(deal) = &on_a_tableau.verdict else { panic!("seed {seed}: {on_a_tableau:?}") };
        let config = Config { known: Some(deal.outcome().clone()), ..Config::default() };
        let [one, three] = [1, 3].map(|threads| {
            let answer = proven(&setting, &Goal::Welfare, &one_thread().with_threads(threads), &config);
            tally.add(&answer);
            assert_eq!(answer.value(), on_a_tableau.value(), "seed {seed}");
            (answer.verdict, answer.stats.counts)
        });
        assert_eq!(one, three, "seed {seed}");
    }
    tally.assert_ran(&[BranchAndCut, Cuts, Heuristics]);
}

#[test]
fn a_strip_with_no_whole_point_is_refuted_at_once_whatever_its_length() {
    for (weights, least, most) in [([4, -6], 3, 3), ([3, -3], 1, 2), ([1_000_002, -999_999], 1, 2)] {
        let mut builder = Setting::builder();
        for (name, weight) in ["x", "y"].into_iter().zip(weights) {
            builder.agent("planner").veto(false).controls(name).whole(name).linear(name, [(1, -1)]);
            builder.total("strip").weight(name, weight).min(least).max(most);
        }
        let options = one_thread().with_stop(after_polls(100));
        let answer = proven(&builder.build().unwrap(), &Goal::Welfare, &options, &Config::default());
        assert_eq!(answer.verdict, Verdict::None, "{weights:?}");
    }
}
