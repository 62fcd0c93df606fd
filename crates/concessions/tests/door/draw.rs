//! Small random settings of each class, from a fixed seed.

use concessions::model::Curve;
use concessions::{Rational, Setting};
use proptest::prelude::*;

/// The curves that a setting may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curves {
    Steps,
    Concave,
    /// Steps and lines.
    Mixed,
    /// Steps, lines and quadratics.
    Any,
}

/// A choice of kind, and for each breakpoint its distance from the last and a rise or slope.
type Sketch = (u8, Vec<(i32, i32)>);

/// With a `sign`, the curve moves only that way.
fn curve(curves: Curves, sign: Option<i32>, (kind, mut moves): Sketch) -> Curve {
    if let Some(sign) = sign {
        moves.iter_mut().for_each(|(_, rise)| *rise = sign * rise.abs());
    }
    if curves == Curves::Any && kind == 0 {
        return Curve::quadratic(moves[0].1, Rational::new(moves[moves.len() - 1].1, 4));
    }
    if curves == Curves::Concave {
        moves.sort_by_key(|&(_, slope)| -slope);
    }
    let steps = curves == Curves::Steps || (curves != Curves::Concave && kind % 2 == 1);
    let points = moves.into_iter().scan((0, 0), |(x, utility), (run, rise)| {
        (*x, *utility) = (*x + run, *utility + if steps { 2 * rise } else { run * rise });
        Some((Rational::new(*x, 2), Rational::new(*utility, 3)))
    });
    if steps { Curve::steps(points) } else { Curve::linear(points) }.unwrap()
}

/// Settings of up to 4 agents and variables. If `monotone`, Algorithm 1 applies to them.
pub fn settings(curves: Curves, monotone: bool) -> impl Strategy<Value = Setting> {
    let sketch = (0..4u8, prop::collection::vec((1..4, -4..5), 1..4));
    let variable = (0..4usize, prop::option::weighted(0.7, 0..6), prop::collection::vec(prop::option::of(sketch), 4));
    (1..5usize, prop::collection::vec(variable, 0..5)).prop_map(move |(agents, variables)| {
        let mut builder = Setting::builder();
        let count = if monotone { agents } else { variables.len() };
        for (index, (owner, max, sketches)) in variables.into_iter().take(count).enumerate() {
            let (name, owner) = (format!("x{index}"), if monotone { index } else { owner % agents });
            builder.agent(format!("a{owner}")).controls_with(&name, max.map(Rational::from));
            for (agent, sketch) in sketches.into_iter().take(agents).enumerate() {
                let sign = monotone.then_some(if agent == owner { -1 } else { 1 });
                if let Some(sketch) = sketch {
                    builder.agent(format!("a{agent}")).curve(&name, curve(curves, sign, sketch));
                }
            }
        }
        builder.build().unwrap()
    })
}
