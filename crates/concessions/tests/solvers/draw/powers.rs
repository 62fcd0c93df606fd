//! Small settings of powers and logarithms, on variables and on a total, that bend either way.

use concessions::model::{Curve, Rational, Setting};
use seeds::Dice;

use super::mixed::case_about;
use crate::case::{Budget, Case};
use crate::excuse::Excuse;

/// The polls of one solve. They are few, since those of a run that is not converging are dear.
const POLLS: u64 = 500;

/// A curve that rises or falls, as `sign` says.
fn curve(dice: &mut Dice, sign: i64, is_concave: bool) -> Curve {
    let size = Rational::new(sign * dice.within(1, 9), dice.pick(&[1, 2, 3]));
    // A curve that flattens is concave if it rises, and one that steepens is concave if it falls.
    let flattens = if is_concave || !dice.one_in(3) { sign > 0 } else { sign < 0 };
    let curve = match dice.within(1, 6) {
        1 => Curve::linear([(Rational::ONE, size)]),
        2 | 3 if flattens => Curve::log(size, Rational::new(dice.within(1, 6), 2)),
        _ if flattens => Curve::power(size, Rational::new(dice.pick(&[1, 2, 3, 3, 5]), 6)),
        _ => Curve::power(size, Rational::new(dice.pick(&[11, 15, 20, 28, 30]), 10)),
    };
    curve.unwrap()
}

/// Up to three agents, two variables and a total. Owners lose and others gain, as a rule.
pub fn setting(dice: &mut Dice) -> Setting {
    let is_concave = dice.one_in(2);
    let agents: Vec<_> = (0..dice.within(2, 3)).map(|index| format!("a{index}")).collect();
    let variables: Vec<_> = (0..dice.within(1, 2)).map(|index| format!("x{index}")).collect();
    let mut setting = Setting::builder();
    for name in &agents {
        let mut agent = setting.agent(name);
        agent.veto(!dice.one_in(4));
        if dice.one_in(2) {
            agent.reserve(dice.within(-6, 2));
        }
    }
    for (variable, owner) in variables.iter().zip(&agents) {
        let max = (!dice.one_in(6)).then(|| dice.within(1, 6).into());
        setting.agent(owner).controls_with(variable, max);
        if !is_concave && dice.one_in(3) {
            setting.agent(owner).whole(variable);
        }
        for agent in &agents {
            if agent == owner || !dice.one_in(4) {
                let sign = if agent == owner || dice.one_in(6) { -1 } else { 1 };
                setting.agent(agent).curve(variable, curve(dice, sign, is_concave));
            }
        }
    }
    if dice.one_in(2) {
        // Powers and logarithms need a total that cannot be negative.
        for variable in &variables {
            setting.total("t").weight(variable, dice.within(1, 3));
        }
        if dice.one_in(2) {
            setting.total("t").max(dice.within(1, 8));
        }
        let sign = dice.pick(&[1, 1, -1]);
        setting.agent(dice.pick(&agents)).curve("t", curve(dice, sign, is_concave));
    }
    setting.build().unwrap()
}

pub fn case(dice: &mut Dice) -> Case {
    let setting = setting(dice);
    let budget = Budget::new(POLLS, Excuse::SlowCurves);
    // The figures of irrational values cannot decide a target that is within a hair of the best.
    Case { budget, probes_best: false, ..case_about(dice, setting) }
}
