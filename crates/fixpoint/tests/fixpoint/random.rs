//! Seeded settings to which Algorithm 1 applies. Their numbers are few and small, so ties are common.

use std::ops::RangeInclusive;

use concessions_fixpoint::model::{Curve, Rational, Setting};
use proptest::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Steps,
    Linear,
    Quadratic,
}

#[derive(Clone)]
pub struct Family {
    pub agents: RangeInclusive<usize>,
    pub variables_each: usize,
    pub kinds: &'static [Kind],
    /// How likely a variable is to have a `max`.
    pub capped: f64,
    /// Whether slopes have long denominators, which makes the solver round.
    pub ragged: bool,
}

impl Family {
    pub fn of(agents: RangeInclusive<usize>, kinds: &'static [Kind]) -> Self {
        Self { agents, variables_each: 1, kinds, capped: 0.5, ragged: false }
    }

    /// Runs `test` on `cases` settings.
    pub fn check(&self, cases: u32, test: impl Fn(&Setting)) {
        seeds::for_each(cases, self.settings(), |setting| test(&setting));
    }

    fn settings(&self) -> impl Strategy<Value = Setting> + use<> {
        let Self { variables_each: each, kinds, capped, ragged, .. } = *self;
        self.agents.clone().prop_flat_map(move |agents| {
            let pieces = prop::collection::vec((1..=2, 0..=3), 1..=3);
            let curve = (prop::sample::select(kinds), pieces, 0..1000);
            let curves = prop::collection::vec(prop::option::weighted(0.8, curve), (agents + 1) * agents * each);
            let caps = prop::collection::vec(prop::option::weighted(capped.min(0.999), 0..=12), agents * each);
            (curves, caps).prop_map(move |(curves, mut caps)| {
                if capped == 1.0 {
                    caps.iter_mut().for_each(|cap| _ = cap.get_or_insert(1));
                }
                let mut builder = Setting::builder();
                for (variable, cap) in caps.iter().enumerate() {
                    let cap = cap.map(|halves| Rational::new(halves, 2));
                    builder.agent(format!("a{}", variable / each)).controls_with(format!("x{variable}"), cap);
                }
                // The last agent controls nothing.
                for (index, curve) in curves.iter().enumerate() {
                    let (agent, variable) = (index / caps.len(), index % caps.len());
                    let Some((kind, pieces, noise)) = curve else { continue };
                    let size = if agent == variable / each { -(agents as i64 - 1).max(1) } else { 1 };
                    let scale = Rational::from(size) * Rational::new(100_003 + noise * i32::from(ragged), 100_003);
                    let curve = monotone(*kind, pieces, &scale, caps[variable]);
                    builder.agent(format!("a{agent}")).curve(format!("x{variable}"), curve);
                }
                builder.build().unwrap()
            })
        })
    }
}

/// A curve that moves only in the direction of `scale` up to its variable's cap, given in halves.
pub fn monotone(kind: Kind, pieces: &[(i32, i32)], scale: &Rational, cap: Option<i32>) -> Curve {
    let points = pieces.iter().scan((0, 0), |(x, utility), (width, slope)| {
        (*x, *utility) = (*x + width, *utility + width * slope);
        Some((*x, scale * Rational::from(*utility)))
    });
    let (bend, slope) = (pieces[0].0, pieces[0].1);
    match (kind, cap) {
        (Kind::Steps, _) => Curve::steps(points).unwrap(),
        (Kind::Linear, _) => Curve::linear(points).unwrap(),
        (Kind::Quadratic, Some(halves @ 1..)) if pieces.len() == 1 => {
            Curve::quadratic(scale * Rational::from(slope), scale * Rational::new(-slope, halves * bend))
        }
        (Kind::Quadratic, _) => Curve::quadratic(scale * Rational::from(slope), scale * Rational::new(bend, 4)),
    }
}
