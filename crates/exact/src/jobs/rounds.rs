//! The falling target of a divided search.
//!
//! The first deals are poor, and to show that a part holds nothing better takes far longer than to show that it holds
//! nothing near the bound. So, as in one [`tree`](crate::tree), the search runs in rounds. All jobs of a round share
//! one aim, and look only above it. A part that has nothing there waits for the next round, which aims lower.

use std::collections::BTreeMap;

use concessions_model::Rational;
use serde::{Deserialize, Serialize};

use super::text;
use crate::tree::{self, FASTEST_DEEPENING, SLOWEST_DEEPENING};

/// A round is skipped if the best deal lies within this share of a step below its aim, since it would save too little.
const NEAR: f64 = 0.3;

/// How the first rounds of the whole went, as [`tree::Pace`] has it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Pace {
    #[serde(with = "text")]
    top: Rational,
    #[serde(with = "text")]
    depth: Rational,
    factor: f64,
}

impl From<tree::Pace> for Pace {
    fn from(tree::Pace { top, depth, factor }: tree::Pace) -> Self {
        Self { top, depth, factor }
    }
}

#[derive(Default)]
struct Round {
    /// How far below the top it aims.
    depth: f64,
    /// The nodes that each part took, of those that have finished it.
    nodes: BTreeMap<usize, u64>,
}

pub(super) struct Rounds {
    /// The bound of the whole's relaxation.
    top: Rational,
    /// How much deeper than the last each round aims. Far from the top, equal steps multiply the work about equally.
    step: f64,
    /// The rounds are numbered from 1.
    pub number: usize,
    current: Round,
    previous: Round,
}

impl Rounds {
    /// The rounds that follow the search of the whole, which has shown `bound`.
    pub fn new(pace: Pace, bound: Option<&Rational>) -> Self {
        let factor = pace.factor.clamp(SLOWEST_DEEPENING, FASTEST_DEEPENING);
        let step = pace.depth.to_f64() * (factor - 1.0);
        let shown = bound.map(|bound| &pace.top - bound).unwrap_or_default();
        let current = Round { depth: shown.max(pace.depth).to_f64(), nodes: BTreeMap::new() };
        let mut rounds = Self { top: pace.top, step, number: 0, current, previous: Round::default() };
        rounds.deepen();
        rounds
    }

    /// The value above which this round looks, unless it may as well look for anything above `best`.
    pub fn aim(&self, best: &Rational) -> Option<Rational> {
        let is_near_best = (&self.top - best).to_f64() <= self.current.depth + NEAR * self.step;
        // Few digits keep the jobs' arithmetic short.
        let depth = Rational::from_f64(f64::from(self.current.depth as f32))?;
        Some(&self.top - &depth).filter(|aim| aim > best && depth.is_positive() && !is_near_best)
    }

    /// Takes note that `part` has finished the round with this `number`.
    pub fn record(&mut self, number: usize, part: usize, nodes: u64) {
        if number == self.number {
            self.current.nodes.insert(part, nodes);
        } else if number + 1 == self.number {
            self.previous.nodes.insert(part, nodes);
        }
    }

    /// Begins the next round.
    pub fn deepen(&mut self) {
        let depth = self.current.depth;
        if let Some(growth) = self.growth() {
            self.step = depth * (tree::deepening(depth / self.previous.depth, growth) - 1.0);
        }
        let depth = (depth + self.step).max(depth * SLOWEST_DEEPENING);
        self.previous = std::mem::replace(&mut self.current, Round { depth, nodes: BTreeMap::new() });
        self.number += 1;
    }

    /// How many times the last round's nodes this one took, in the parts that have finished both.
    fn growth(&self) -> Option<f64> {
        let (mut before, mut now) = (0.0, 0.0);
        for (part, &nodes) in &self.current.nodes {
            if let Some(&earlier) = self.previous.nodes.get(part) {
                before += earlier as f64;
                now += nodes as f64;
            }
        }
        (before > 0.0).then(|| now / before)
    }
}
