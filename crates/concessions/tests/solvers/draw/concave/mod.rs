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

/// Most cases poll a hundred times. One whose rows leave a single deal needs exact pivots, which poll for each row.
const POLLS: u64 = 3_000_000;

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
    Case::planted(dice, setting, goal, truth, Budget { polls: POLLS, excuse: None })
}
