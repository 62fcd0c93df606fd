//! Concave settings whose answer is known by construction: with equations, variables that have no `max`, vetoes that
//! bind and 17-digit figures, at scales from 1e-9 to 1e9 in amounts and in utilities.

mod figures;
mod only_zero;
mod optimum;
mod plant;

use concessions::Goal;
use figures::Figures;
use seeds::Dice;

use crate::case::{Budget, Case};

/// The polls of one solve for the best welfare. They are few, since those of a run that is not converging are dear.
const POLLS: u64 = 5000;
/// The goals that are about gains take several solves.
const POLLS_FOR_GAINS: u64 = 4 * POLLS;

pub fn case(dice: &mut Dice) -> Case {
    let figures = &Figures::new(dice);
    let gains = [Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky, Goal::WelfareThenLeximin];
    let goal = if dice.one_in(3) { dice.pick(&gains) } else { Goal::Welfare };
    let (setting, truth) = match dice.within(1, 10) {
        1 => only_zero::draw(dice, figures),
        2 => optimum::no_deal(dice, figures),
        3 if !goal.is_fair() => optimum::unbounded(dice, figures),
        _ if goal.is_fair() => optimum::fair(dice, figures, &goal),
        _ => optimum::welfare(dice, figures),
    };
    let polls = if goal.is_about_gains() { POLLS_FOR_GAINS } else { POLLS };
    Case::planted(dice, setting, goal, truth, Budget { polls, excuse: None })
}
