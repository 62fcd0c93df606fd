//! The extension to several variables per agent (Proposition 4).

use concessions_fixpoint::model::{Curve, Options, Outcome, Rational, Setting};
use concessions_fixpoint::{Filter, Rounds};

use crate::random::{Family, Kind};
use crate::steps::deals;

fn proposition_4(curve: fn(i32) -> Curve) -> Setting {
    let mut builder = Setting::builder();
    for (agent, helpers) in [("1", ["2a", "3a"]), ("2", ["1a", "3b"]), ("3", ["1b", "2b"])] {
        let mut builder = builder.agent(agent);
        for (own, helper) in [format!("{agent}a"), format!("{agent}b")].into_iter().zip(helpers) {
            builder.controls(&own).curve(&own, curve(-3)).curve(helper, curve(2));
        }
    }
    builder.build().unwrap()
}

#[test]
fn proposition_4_gets_stuck_with_either_variable_but_not_both() {
    let steps = proposition_4(|height| Curve::steps([(1, height)]).unwrap());
    let continuous = proposition_4(|height| Curve::linear([(1, height), (2, height)]).unwrap());
    assert!(deals(&steps).iter().all(|deal| deal.outcome().is_trivial(&steps)));
    for setting in [steps, continuous] {
        let filter = Filter::new(&setting, &Options::default()).unwrap();
        let admits = |names: &[&str]| filter.admits(&Outcome::named(&setting, names.iter().map(|n| (n, 1))).unwrap());
        for [a, b] in [["1a", "1b"], ["2a", "2b"], ["3a", "3b"]] {
            assert!(admits(&[a]) && admits(&[b]) && !admits(&[a, b]));
        }
    }
}

/// Step 7 on explicit sets of vectors. A vector is an outcome in which the other agents' variables are 0.
fn printed_extension(setting: &Setting) -> Vec<Vec<Outcome>> {
    let vectors = |agent| {
        let alone = |x: &Outcome| setting.variables().all(|v| setting.owner(v) == agent || x[v].is_zero());
        setting.candidates().unwrap().outcomes().filter(alone).collect()
    };
    let mut sets: Vec<Vec<Outcome>> = setting.agents().map(vectors).collect();
    loop {
        let before = sets.clone();
        for agent in setting.agents() {
            let best = |set: &Vec<Outcome>| set.iter().map(|x| x.utility(setting, agent)).max().unwrap();
            // An agent's best among its own vectors is 0.
            let most: Rational = before.iter().map(best).sum();
            sets[agent.index()].retain(|x| !(x.utility(setting, agent) + &most).is_negative());
        }
        if sets == before {
            return sets;
        }
    }
}

#[test]
fn on_steps_it_is_the_printed_extension_and_keeps_every_deal() {
    Family { variables_each: 2, ..Family::of(2..=2, &[Kind::Steps]) }.check(300, |setting| {
        let (filter, printed) = (Filter::new(setting, &Options::default()).unwrap(), printed_extension(setting));
        for outcome in setting.candidates().unwrap().outcomes() {
            let has =
                |agent, set: &Vec<Outcome>| set.iter().any(|x| setting.controls(agent).all(|v| x[v] == outcome[v]));
            let survives = setting.agents().zip(&printed).all(|(agent, set)| has(agent, set));
            assert_eq!(filter.admits(&outcome), survives);
            assert!(survives || !outcome.is_feasible(setting));
            assert!(!survives || setting.variables().all(|v| filter.set(v).contains(&outcome[v])));
        }
    });
}

#[test]
fn on_any_curves_it_keeps_every_deal_of_a_grid() {
    let kinds = &[Kind::Steps, Kind::Linear, Kind::Quadratic];
    Family { variables_each: 2, ..Family::of(2..=2, kinds) }.check(150, |setting| {
        let filter = Filter::new(setting, &Options::default()).unwrap();
        let grid = (0..625).map(|k| [k % 5, k / 5 % 5, k / 25 % 5, k / 125].map(|x| Rational::new(x * x, 3)).to_vec());
        for deal in grid.filter_map(|x| Outcome::new(setting, x).ok()).filter(|x| x.is_feasible(setting)) {
            assert!(filter.admits(&deal) && setting.variables().all(|v| filter.set(v).contains(&deal[v])));
        }
    });
}

#[test]
fn with_one_variable_each_it_is_algorithm_1() {
    Family::of(1..=6, &[Kind::Steps]).check(300, |setting| {
        let filter = Filter::new(setting, &Options::default()).unwrap();
        let sets = Rounds::new(setting).unwrap().last().unwrap().sets;
        assert!(setting.variables().map(|variable| filter.set(variable)).eq(&sets));
    });
}
