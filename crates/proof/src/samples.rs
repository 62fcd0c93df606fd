//! Small seeded settings for tests, and their feasible outcomes by brute force.

use concessions_model::{Curve, Deal, Outcome, Rational, Setting};
use seeds::Dice;

/// A setting whose curves have breakpoints among 1, 2 and 3. `rise` is told whether a curve is its owner's.
pub(crate) fn setting(
    dice: &mut Dice,
    size: usize,
    sloped: bool,
    rise: impl Fn(&mut Dice, bool) -> Rational,
) -> Setting {
    let mut builder = Setting::builder();
    for agent in 0..size {
        let max = [None, Some(2.into()), Some(Rational::new(5, 2)), Some(3.into())][dice.below(4)].clone();
        let mut described = builder.agent(agent.to_string());
        described.controls_with(agent.to_string(), max);
        for variable in 0..size {
            let (mut points, mut utility) = (Vec::new(), Rational::ZERO);
            for x in 1..=3 {
                if dice.below(2) == 0 {
                    utility += rise(dice, agent == variable);
                    points.push((x, utility.clone()));
                }
            }
            let curve = if sloped && dice.below(3) > 0 { Curve::linear(points) } else { Curve::steps(points) };
            described.curve(variable.to_string(), curve.unwrap());
        }
    }
    builder.build().unwrap()
}

/// The feasible outcomes whose values are all among `values`.
pub(crate) fn deals(setting: &Setting, values: &[Rational]) -> Vec<Deal> {
    let extend = |starts: Vec<Vec<Rational>>, _| {
        starts.iter().flat_map(|start| values.iter().map(|x| [&start[..], std::slice::from_ref(x)].concat())).collect()
    };
    let outcomes = setting.variables().fold(vec![Vec::new()], extend).into_iter();
    outcomes.filter_map(|values| Deal::new(setting, Outcome::new(setting, values).ok()?).ok()).collect()
}

/// Breakpoints, values just below them, values between and values far beyond.
pub(crate) fn grid() -> Vec<Rational> {
    [0, 50, 99, 100, 150, 199, 200, 250, 299, 300, 400, 5000].map(|x| Rational::new(x, 100)).into()
}
