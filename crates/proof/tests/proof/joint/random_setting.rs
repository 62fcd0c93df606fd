//! Small seeded settings of version 2, and their deals by brute force.

use concessions_proof::model::{Curve, Deal, OptionId, Outcome, Rational, Setting};
use seeds::Dice;

const OPTIONS: [&str; 3] = ["a", "b", "c"];

/// Its breakpoints are among 1, 3/2, 2 and 3.
fn curve(dice: &mut Dice, sloped: bool) -> Curve {
    let point = |halves| dice.one_in(2).then(|| (Rational::new(halves, 2), dice.within(-4, 4)));
    let points: Vec<_> = [2, 3, 4, 6].into_iter().filter_map(point).collect();
    if sloped && dice.one_in(2) { Curve::linear(points) } else { Curve::steps(points) }.unwrap()
}

fn scores(dice: &mut Dice) -> [(&'static str, i64); 3] {
    OPTIONS.map(|option| (option, dice.within(-2, 3)))
}

/// Two agents with a variable each, a total, and perhaps an issue.
pub fn setting(dice: &mut Dice) -> Setting {
    let (mut builder, sloped, has_issue) = (Setting::builder(), dice.one_in(2), dice.one_in(3));
    if has_issue {
        builder.issue("i", OPTIONS).total("t").options("i", scores(dice));
    }
    for (name, variable) in [("A", "x"), ("B", "y")] {
        if dice.one_in(3) {
            builder.total("t").curve(variable, curve(dice, sloped));
        } else {
            builder.total("t").weight(variable, dice.within(-1, 2));
        }
        let mut agent = builder.agent(name);
        let max = (!dice.one_in(4)).then(|| Rational::new(dice.within(4, 7), 2));
        agent.controls_with(variable, max).veto(!dice.one_in(4));
        for subject in ["x", "y", "t"] {
            if !dice.one_in(3) {
                agent.curve(subject, curve(dice, sloped));
            }
        }
        if dice.one_in(2) {
            agent.whole(variable);
        }
        if dice.one_in(3) {
            agent.reserve(dice.within(-3, 3));
        }
        if has_issue {
            agent.options("i", scores(dice));
        }
    }
    if dice.one_in(3) {
        builder.total("t").min(Rational::new(dice.within(-4, 3), 2));
    }
    if dice.one_in(3) {
        builder.total("t").max(Rational::new(dice.within(3, 8), 2));
    }
    let without_baseline = builder.clone().build().unwrap();
    if dice.one_in(2) {
        return without_baseline;
    }
    builder.baseline().value("x", dice.within(0, 2));
    if has_issue {
        builder.baseline().option("i", OPTIONS[dice.below(3)]);
    }
    builder.build().unwrap_or(without_baseline)
}

/// The deals at breakpoints, just below them, between them and far beyond.
pub fn deals(setting: &Setting) -> Vec<Deal> {
    let grid = [0, 50, 99, 100, 149, 150, 199, 200, 250, 299, 300, 350, 400, 5000].map(|x| Rational::new(x, 100));
    let mut deals = Vec::new();
    for option in 0..if setting.issues().len() > 0 { OPTIONS.len() } else { 1 } {
        for (x, y) in grid.iter().flat_map(|x| grid.iter().map(move |y| (x.clone(), y.clone()))) {
            let choices = vec![OptionId::new(option); setting.issues().len()];
            deals.extend(Outcome::with_choices(setting, vec![x, y], choices).and_then(|at| Deal::new(setting, at)));
        }
    }
    deals
}
