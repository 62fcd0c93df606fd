//! Payments, clubs and walking out, against brute force on settings with few outcomes.

mod clubs;
mod games;
mod payments;
mod screen;
mod tolerances;
mod walkouts;

use concessions::model::{AgentId, Curve, Domain, OptionId, Outcome, Rational, Setting};
use seeds::Dice;

/// What a finite setting may have besides variables.
#[derive(Clone, Copy, PartialEq)]
enum Extras {
    Nothing,
    Totals,
    /// Totals with limits, an issue and a baseline.
    Everything,
}

fn steps(dice: &mut Dice, low: i64, high: i64) -> Curve {
    let unit = dice.pick(&[1, 1, 1, 10]);
    Curve::steps((1..=2).map(|x| (x, Rational::new(dice.within(low * unit, high * unit), unit)))).unwrap()
}

/// A setting of version 2 whose variables have steps or are whole.
fn finite_setting(dice: &mut Dice, agents: i64, extras: Extras) -> Setting {
    let mut builder = Setting::builder();
    builder.unit("points");
    let agents: Vec<_> = (0..agents).map(|index| format!("a{index}")).collect();
    agents.iter().for_each(|agent| _ = builder.agent(agent));
    // The helper of a subproblem would like this name.
    let variables: Vec<_> = (0..agents.len()).map(|index| format!("rest{}", "'".repeat(index))).collect();
    for (index, name) in variables.iter().enumerate() {
        let owner = if dice.one_in(5) { dice.pick(&agents) } else { agents[index].clone() };
        let is_whole = dice.one_in(4);
        builder.agent(&owner).controls_up_to(name, 2).curve(name, steps(dice, -6, 1));
        if is_whole {
            builder.agent(&owner).whole(name);
        }
        for agent in agents.iter().filter(|agent| **agent != owner) {
            match dice.within(1, 4) {
                1 => {}
                2 if is_whole => _ = builder.agent(agent).quadratic(name, dice.within(0, 5), dice.within(-2, 1)),
                _ => _ = builder.agent(agent).curve(name, steps(dice, -1, 5)),
            }
        }
    }
    let options = ["north", "south", "east"];
    let scores = |dice: &mut Dice| {
        options.map(|option| (option, dice.within(-3, 3))).into_iter().skip(dice.within(0, 2) as usize)
    };
    if extras == Extras::Everything {
        builder.issue("site", options);
        agents.iter().for_each(|agent| _ = builder.agent(agent).options("site", scores(dice)));
        if dice.one_in(2) {
            builder.baseline().option("site", "south").value(dice.pick(&variables), dice.within(1, 2));
        }
    }
    for total in ["held", "t"].into_iter().take(if extras == Extras::Nothing { 0 } else { dice.within(1, 2) as usize })
    {
        builder.total(total);
        for variable in &variables {
            if !dice.one_in(3) {
                builder.total(total).weight(variable, dice.within(-1, 2));
            }
        }
        let is_straight = dice.one_in(3);
        for agent in &agents {
            match dice.within(1, 3) {
                1 => {}
                _ if is_straight => _ = builder.agent(agent).linear(total, [(1, dice.within(-1, 3))]),
                _ => _ = builder.agent(agent).curve(total, steps(dice, -2, 6)),
            }
        }
        if extras == Extras::Everything {
            match dice.within(1, 4) {
                1 => _ = builder.total(total).max(dice.within(0, 3)).options("site", scores(dice)),
                2 => _ = builder.total(total).min(dice.within(0, 3)),
                _ => {}
            }
        }
    }
    builder.build().unwrap()
}

/// Every outcome of a finite setting with at most one issue, the lower values of earlier variables first.
fn outcomes(setting: &Setting) -> Vec<Outcome> {
    let mut all = vec![Vec::new()];
    for variable in setting.variables() {
        let values = match setting.domain(variable) {
            Domain::Whole => (0..=setting.max(variable).unwrap().to_i64().unwrap()).map(Rational::from).collect(),
            _ => setting.breakpoints(variable),
        };
        all = all
            .iter()
            .flat_map(|start| values.iter().map(|x| [&start[..], std::slice::from_ref(x)].concat()))
            .collect();
    }
    let choices: Vec<Vec<OptionId>> = match setting.issues().next() {
        Some(issue) => setting.options(issue).map(|option| vec![option]).collect(),
        None => vec![Vec::new()],
    };
    let outcome = |values: &Vec<_>, choices: &Vec<_>| Outcome::with_choices(setting, values.clone(), choices.clone());
    all.iter().flat_map(|values| choices.iter().map(move |choices| outcome(values, choices).unwrap())).collect()
}

/// The agents whose bits are set.
fn members(club: usize) -> Vec<AgentId> {
    (0..usize::BITS as usize).filter(|index| club >> index & 1 == 1).map(AgentId::new).collect()
}

/// The game of Hongxiu Li and Horatiu Rus, "Climate Change Adaptation and International Mitigation Agreements with
/// Heterogeneous Countries". A country has α·e − β·e²/2 − φ·E²/2, where e is its emissions and E the world's.
fn li_and_rus() -> Setting {
    const ALPHA_BETA_PHI: [[&str; 3]; 10] = [
        ["2726563.75", "254.92", "0.000535"],
        ["832838.63", "0.45", "0.026759"],
        ["1210438.38", "4.83", "0.002007"],
        ["1530063.75", "6.58", "0.009366"],
        ["232675760", "6619563", "0.00004"],
        ["6543675.5", "4941.58", "0.000401"],
        ["955863.94", "1.88", "0.004014"],
        ["1054546", "43.55", "0.000937"],
        ["1908327.88", "33.74", "0.001003"],
        ["444350", "12.3", "0.000669"],
    ];
    let mut builder = Setting::builder();
    for (country, parameters) in (1..).zip(ALPHA_BETA_PHI) {
        let [alpha, beta, phi] = parameters.map(crate::number);
        let (emissions, half) = (format!("e{country}"), Rational::new(-1, 2));
        builder.total("E").weight(&emissions, 1);
        let mut agent = builder.agent(format!("{country}"));
        agent.controls(&emissions).quadratic(&emissions, alpha, beta * &half).quadratic("E", 0, phi * &half);
    }
    builder.build().unwrap()
}
