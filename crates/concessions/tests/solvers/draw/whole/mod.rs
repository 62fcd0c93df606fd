//! Whole variables with wide ranges, equations and conjunctions, whose best welfare is known by construction.

mod conjunctions;
mod program;
mod quadratics;
mod remainders;

use concessions::{Goal, Setting};
use program::Sense::{AtLeast, AtMost, Equal};
use program::{Program, Sense};
use seeds::Dice;

use crate::case::{Budget, Case};
use crate::excuse::Excuse;
use crate::truth::Truth;

/// The polls of one solve. They are few, since a poll on wide ranges is dear.
const POLLS: u64 = 300;

fn stated(program: Program, dice: &mut Dice) -> (Setting, Truth) {
    (program.setting(dice), program.truth())
}

/// A linear program whose rows have one of these lists of senses.
fn linear(dice: &mut Dice, senses: &[&[Sense]]) -> (Setting, Truth) {
    let senses = dice.pick(senses);
    stated(remainders::draw(dice, senses), dice)
}

pub fn case(dice: &mut Dice) -> Case {
    let inequalities: &[&[Sense]] = &[&[AtMost], &[AtLeast], &[AtMost, AtLeast], &[AtLeast, AtLeast, AtMost]];
    let equations: &[&[Sense]] = &[&[Equal, Equal], &[Equal, AtMost], &[Equal, Equal, AtLeast], &[Equal; 3]];
    let slow = |excuse| Budget::new(POLLS, excuse);
    let ((setting, truth), budget) = match dice.within(1, 5) {
        1 => (linear(dice, inequalities), Budget::ENDLESS),
        2 => (linear(dice, &[&[Equal]]), Budget::ENDLESS),
        3 => (linear(dice, equations), slow(Excuse::SlowEquations)),
        4 => (stated(quadratics::draw(dice), dice), slow(Excuse::SlowWholeQuadratics)),
        _ => (conjunctions::draw(dice), Budget::ENDLESS),
    };
    let probes_best = dice.one_in(6);
    Case { probes_best, ..Case::planted(dice, setting, Goal::Welfare, truth, budget) }
}
