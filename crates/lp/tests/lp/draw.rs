//! Random concave settings. Small whole numbers make ties and degenerate bases common.

use concessions_lp::model::{Objective, Rational, Setting};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

/// A number from `range`. If `wild`, it is multiplied by anything from 1e-12 to 1e18, and may be 1e-12 off.
pub fn amount(range: std::ops::RangeInclusive<i64>, wild: bool) -> impl Strategy<Value = Rational> + Clone {
    let scale = prop::sample::select(&["1e-12", "1e-6", "1/3", "1", "1", "1.000000000001", "1e9", "1e18"][..]);
    (range, scale).prop_map(move |(n, scale)| Rational::from(n) * crate::number(if wild { scale } else { "1" }))
}

#[derive(Clone, Debug)]
enum Draft {
    /// Widths and slopes.
    Linear(Vec<(Rational, Rational)>),
    Quadratic(Rational, Rational),
}

#[derive(Clone, Copy)]
pub struct Kind {
    pub wild: bool,
    /// The most segments in a curve.
    pub segments: usize,
    /// How many curves in 10 are quadratic.
    pub quadratic: u32,
}

pub const PLAIN: Kind = Kind { wild: false, segments: 3, quadratic: 0 };

pub fn setting(Kind { wild, segments, quadratic }: Kind) -> impl Strategy<Value = Setting> {
    let steepest = segments as i64;
    let segment = (amount(1..=steepest, wild), amount(-steepest..=steepest, wild));
    let curve = (0..10u32, vec(segment, 0..=segments), amount(-2..=4, wild), amount(-2..=0, wild)).prop_map(
        move |(die, lines, a, b)| if die < quadratic { Draft::Quadratic(a, b) } else { Draft::Linear(lines) },
    );
    let variable = (0..4usize, weighted(0.6, amount(0..=steepest * steepest, wild)), vec(weighted(0.8, curve), 4));
    (1..=4usize, vec(variable, 0..=4)).prop_map(|(agents, variables)| {
        let mut setting = Setting::builder();
        for (index, (owner, max, curves)) in variables.into_iter().enumerate() {
            let name = format!("x{index}");
            setting.agent(format!("a{}", owner % agents)).controls_with(&name, max);
            for (agent, curve) in curves.into_iter().take(agents).enumerate() {
                let mut agent = setting.agent(format!("a{agent}"));
                match curve {
                    Some(Draft::Linear(segments)) => agent.linear(&name, points(segments)),
                    Some(Draft::Quadratic(a, b)) => agent.quadratic(&name, a, b),
                    None => continue,
                };
            }
        }
        setting.build().unwrap()
    })
}

fn points(mut segments: Vec<(Rational, Rational)>) -> Vec<(Rational, Rational)> {
    segments.sort_by(|a, b| b.1.cmp(&a.1));
    let (mut x, mut utility) = (Rational::ZERO, Rational::ZERO);
    let next = |(width, slope): (Rational, Rational)| {
        utility += slope * &width;
        x += width;
        (x.clone(), utility.clone())
    };
    segments.into_iter().map(next).collect()
}

/// A setting with social welfare, or with weights from 0 to 2.
pub fn problem(kind: Kind) -> impl Strategy<Value = (Setting, Objective)> {
    (setting(kind), weighted(0.4, vec(0..=2, 4))).prop_map(|(setting, weights)| {
        let names = setting.agents().map(|agent| setting.agent_name(agent));
        let objective = Objective::weighted(&setting, names.zip(weights.unwrap_or_default())).unwrap();
        (setting, objective)
    })
}
