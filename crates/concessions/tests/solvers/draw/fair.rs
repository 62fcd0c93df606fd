//! Small settings of every kind, with the goals that are about gains.

use concessions::{Goal, Method, Objective, Setting};
use seeds::{Dice, joint_setting};

use super::{mixed, powers};
use crate::case::{Budget, Case, FRONT_DOOR, Route};
use crate::excuse::Excuse;

/// The front door picks the deal from a short front. Insisting on the search makes it solve programs instead.
const BOTH_WAYS: &[Route] = &[None, Some(Method::Exact)];

fn budget(setting: &Setting, goal: &Goal) -> Budget {
    let class = setting.classify();
    if class.piecewise_linear().is_err() {
        Budget::new(1_000, Excuse::SlowCurves)
    } else if class.steps().is_err() && *goal == Goal::Nash {
        Budget::new(3_000, Excuse::SlowNashOnLines)
    } else {
        Budget::of(setting)
    }
}

pub fn case(dice: &mut Dice) -> Case {
    let setting = match dice.within(1, 20) {
        1 => powers::setting(dice),
        2..=8 => mixed::small_setting(dice),
        _ => joint_setting(dice),
    };
    let goal = dice.pick(&[Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky, Goal::WelfareThenLeximin]);
    let mut options = mixed::options(dice, &setting);
    if goal.is_fair() {
        options.objective = Objective::default();
    }
    let routes = if setting.classify().piecewise_linear().is_ok() { BOTH_WAYS } else { FRONT_DOOR };
    // These goals take many solves, and may be cut short in any of them.
    let polls = dice.pick(&[4, 30, 200]);
    let patience = dice.below(polls);
    let budget = budget(&setting, &goal);
    Case { budget, setting, goal, options, truth: None, routes, patience, probes_best: false }
}
