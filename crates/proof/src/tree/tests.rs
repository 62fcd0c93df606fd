//! Random steps, judged by brute force, and taken with and without a table.

use concessions_model::{AgentId, Deal, Objective, Outcome, Setting};
use seeds::Dice;

use super::*;
use crate::checker::Checker;
use crate::form::{Form, Forms};
use crate::samples::{self, deals, grid};
use crate::text::{Change, Statement};

fn form(setting: &Setting) -> Form<'_> {
    Form::new(Forms::of(setting), &[], 2).unwrap()
}

fn weights(dice: &mut Dice, agents: usize, unit: i64) -> Weights {
    let objective = (dice.within(0, 2) * unit).into();
    let listed = (0..dice.below(3)).map(|_| (AgentId::new(dice.below(agents)), (dice.within(1, 3) * unit).into()));
    Weights { objective, agents: listed.collect() }
}

fn statement(dice: &mut Dice, size: usize) -> Statement {
    let term = |variable| {
        let kink = if dice.below(4) == 0 { dice.within(-2, 2) } else { 0 }.into();
        let change = Change { at: dice.within(0, 3).into(), jump: dice.within(-3, 3).into(), kink };
        (VariableId::new(variable), vec![change])
    };
    Statement { terms: (0..size).map(term).collect(), constant: dice.within(-3, 3).into(), rounds_along_cells: true }
}

/// A step that may or may not hold. Those that end a subtree are common enough for trees to finish.
fn step(dice: &mut Dice, size: usize, unit: i64) -> Step {
    let variable = VariableId::new(dice.below(size));
    match dice.below(16) {
        0..=3 => Step::Weigh { weights: weights(dice, size + 1, unit), closes: false },
        4..=7 => Step::Weigh { weights: weights(dice, size + 1, unit), closes: true },
        8..=9 => {
            let [from, until] = [(); 2].map(|()| (dice.below(2) == 0).then(|| dice.within(1, 3).into()));
            Step::Branch { variable, from, until }
        }
        13 if dice.below(2) == 0 => Step::State(statement(dice, size)),
        10 => Step::Dominated { variable, worse: dice.within(0, 3).into(), better: dice.within(0, 3).into() },
        11 => Step::Round { along_cells: true },
        12 if dice.below(3) == 0 => {
            let variables = (0..size).filter(|_| dice.below(2) == 0).map(VariableId::new).collect();
            Step::Group { bound: dice.within(-2, 12).into(), variables }
        }
        _ => Step::Sum,
    }
}

/// Takes the step if it holds. A `c` or `g` that fails would leave its traces, so those are tried first.
fn attempt(tree: &mut Tree, step: Step) {
    let open = matches!(tree.state, State::Open);
    match step {
        Step::Weigh { weights, closes: true } if open => {
            if tree.weigh(weights) == Ok(true) {
                tree.end_subtree();
            }
        }
        Step::Group { variables, .. }
            if variables.iter().any(|&v| !tree.node.in_scope(v) || tree.is_grouped[v.index()]) => {}
        step => drop(tree.step(step)),
    }
}

#[test]
fn a_finished_tree_refutes_only_what_is_false() {
    let (mut dice, objective, mut finished) = (Dice::new(1), Objective::default(), 0);
    for round in 0..seeds::scaled(1200) {
        let (size, sloped, nontrivial) = (2 + round % 2, round % 4 == 0, round % 3 == 0);
        let setting = samples::setting(&mut dice, size, sloped, |dice, _| dice.within(-3, 2).into());
        let deals = deals(&setting, &if sloped { grid() } else { (0..4).map(Rational::from).collect() });
        let best = deals.iter().map(Deal::welfare).max().unwrap();
        let zero = Outcome::zero(&setting);
        for _ in 0..4 {
            let (measure, target, is_met) = if nontrivial {
                let is_met = deals.iter().any(|deal| !deal.outcome().is_trivial(&setting));
                (Measure::Nontriviality(&zero), Target { value: Rational::ZERO, strict: true }, is_met)
            } else {
                let (value, strict) = (best + Rational::new(dice.within(-1, 1), 2), dice.below(2) == 0);
                let is_met = *best > value || *best == value && !strict;
                (Measure::Objective(&objective), Target { value, strict }, is_met)
            };
            let mut tree = Trees::new(form(&setting), measure, target);
            (0..200).for_each(|_| attempt(&mut tree.current, step(&mut dice, size, 1)));
            assert!(!(is_met && tree.end().is_ok()), "a false claim was accepted in {setting:?}");
            finished += u32::from(tree.end().is_ok());
        }
    }
    assert!(finished > 1000, "only {finished} trees were finished");
}

#[test]
fn a_table_changes_nothing() {
    let (mut dice, objective, mut tabled) = (Dice::new(1), Objective::default(), 0);
    // Whole numbers, a common denominator, none that fits, and sizes that leave the small ones to rounding.
    let units = [["1", "1"], ["0.1", "1/3"], ["1/1000000000000037", "1/1000000000000091"], ["1e30", "1"]];
    for round in 0..seeds::scaled(800) {
        let units: [Rational; 2] = units[round % 4].map(|unit| unit.parse().unwrap());
        let setting =
            samples::setting(&mut dice, 5, false, |dice, _| &units[dice.below(2)] * Rational::from(dice.within(-3, 4)));
        let target = Target { value: &units[0] * Rational::from(dice.within(0, 30)), strict: dice.below(2) == 0 };
        let [mut fast, mut exact] =
            [(); 2].map(|()| Trees::new(form(&setting), Measure::Objective(&objective), target.clone()).current);
        let unit = [1, 1 << 40, 1 << 61][round % 3];
        for _ in 0..100 {
            exact.scope.work = (0, usize::MAX);
            attempt(&mut exact, step(&mut dice.clone(), 5, unit));
            attempt(&mut fast, step(&mut dice, 5, unit));
            let view = |tree: &Tree| {
                let allowed =
                    |v| tree.node.pieces.of(v).map(|piece| tree.node.is_allowed(v, piece)).collect::<Vec<_>>();
                let open = matches!(tree.state, State::Open);
                (tree.scope.pending.len(), open.then(|| setting.variables().map(allowed).collect::<Vec<_>>()))
            };
            assert_eq!(view(&fast), view(&exact), "in {setting:?}");
            tabled += u32::from(fast.scope.table.is_some() && matches!(fast.state, State::Open));
        }
    }
    assert!(tabled > 10_000, "only {tabled} steps had a table");
}
