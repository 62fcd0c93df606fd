//! Random settings with steps and slopes. Small whole numbers make ties and open ends common.

use concessions_model::{Curve, Objective, Rational, Setting};
use proptest::collection::{btree_map, vec};
use proptest::option::weighted;
use proptest::prelude::*;

#[derive(Clone, Copy)]
pub struct Kind {
    pub agents: usize,
    pub variables: usize,
    /// The most curves on one variable.
    pub curves: usize,
    /// Whether sizes range from 1e-12 to 1e30.
    pub wild: bool,
    /// How many curves in 10 are quadratic. With any, every variable has a `max`.
    pub quadratic: u32,
}

pub const SMALL: Kind = Kind { agents: 3, variables: 3, curves: 5, wild: false, quadratic: 0 };

fn curve(Kind { wild, quadratic, .. }: Kind) -> impl Strategy<Value = Curve> {
    let scale =
        prop::sample::select(&["1e-12", "1/3", "1", "1.000000000001", "1e30", "1000000000000000000000000000001"][..]);
    let amount = (-3..=3, scale)
        .prop_map(move |(n, scale)| Rational::from(n) * crate::tests::number(if wild { scale } else { "1" }));
    (0..10u32, btree_map(1..=3, amount, 0..=3), -3..=3, -2..=2).prop_map(move |(die, points, a, b)| match die {
        _ if die < quadratic => Curve::quadratic(a, b),
        _ if die % 2 == 0 => Curve::steps(points).unwrap(),
        _ => Curve::linear(points).unwrap(),
    })
}

/// A setting with social welfare, or with weights from 0 to 2.
pub fn problem(kind: Kind) -> impl Strategy<Value = (Setting, Objective)> {
    let max =
        (0..=8, 0..10).prop_map(move |(halves, die)| (die < 7 || kind.quadratic > 0).then(|| Rational::new(halves, 2)));
    let variable = (0..kind.agents, max, vec((0..kind.agents, curve(kind)), 1..=kind.curves));
    let variables = vec(variable, kind.variables / 2..=kind.variables);
    (variables, weighted(0.3, vec(0..=2, kind.agents))).prop_map(|(variables, weights)| {
        let mut setting = Setting::builder();
        for (index, (owner, max, curves)) in variables.into_iter().enumerate() {
            setting.agent(format!("a{owner}")).controls_with(format!("x{index}"), max);
            for (agent, curve) in std::collections::BTreeMap::from_iter(curves) {
                setting.agent(format!("a{agent}")).curve(format!("x{index}"), curve);
            }
        }
        let setting = setting.build().unwrap();
        let names = setting.agents().map(|agent| setting.agent_name(agent));
        let objective = Objective::weighted(&setting, names.zip(weights.unwrap_or_default())).unwrap();
        (setting, objective)
    })
}
