//! Blocks that affect each other through totals, and the exact check that accepts an equilibrium among them.

use std::collections::BTreeSet;

use concessions_base::{TotalId, connected};
use concessions_math::{Rational, Total};

use crate::block::Block;
use crate::failure::{Effort, Failure};
use crate::rules::Rules;

/// The values of the decisions of each block of a market.
pub(crate) type Profile = Vec<Vec<Rational>>;

/// Blocks whose best replies depend on no block outside.
pub(crate) struct Market<'a> {
    pub(crate) blocks: Vec<&'a Block>,
    /// The totals that they care about, in order. A total's position here is its slot.
    totals: Vec<TotalId>,
    /// What the variables outside the market add in each slot.
    outside: Vec<Rational>,
}

impl<'a> Market<'a> {
    /// The markets of `blocks`. In `values` their variables are 0, and all others are final.
    pub(crate) fn all(rules: &Rules, blocks: &[&'a Block], values: &[Rational]) -> Vec<Self> {
        let cared_for = |block: &'a Block| block.cares.iter().map(|(total, _)| *total);
        let watched: BTreeSet<_> = blocks.iter().copied().flat_map(cared_for).collect();
        let links = |index: usize| {
            let feeds = blocks[index].decisions.iter().flat_map(|decision| &decision.feeds);
            feeds.map(|(total, _)| *total).filter(|total| watched.contains(total))
        };
        let outside = |total: &TotalId| rules.total_at(*total, values);
        let market = |group: Vec<usize>| {
            let blocks: Vec<_> = group.into_iter().map(|index| blocks[index]).collect();
            let totals: BTreeSet<_> = blocks.iter().copied().flat_map(cared_for).collect();
            Self { blocks, outside: totals.iter().map(outside).collect(), totals: totals.into_iter().collect() }
        };
        connected(blocks.len(), links).into_iter().map(market).collect()
    }

    /// Whether every block holds its least best reply to the others.
    pub(crate) fn is_equilibrium(&self, profile: &Profile, effort: &mut Effort) -> Result<bool, Failure> {
        effort.spend(self.blocks.len())?;
        let totals = self.totals_at(profile);
        for (block, values) in self.blocks.iter().zip(profile) {
            if block.better_reply(values, &self.seen_by(block, &totals), effort)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The total in each slot.
    pub(crate) fn totals_at(&self, profile: &Profile) -> Vec<Rational> {
        let mut sums = vec![Total::default(); self.totals.len()];
        for (decision, x) in self.blocks.iter().zip(profile).flat_map(|(block, xs)| block.decisions.iter().zip(xs)) {
            for (total, part) in &decision.feeds {
                if let Some(slot) = self.slot(*total) {
                    sums[slot].add(&part.at(x));
                }
            }
        }
        sums.iter().zip(&self.outside).map(|(sum, outside)| sum.value() + outside).collect()
    }

    /// Those of `totals` that `block` cares about.
    pub(crate) fn seen_by(&self, block: &Block, totals: &[Rational]) -> Vec<Rational> {
        self.slots_of(block).map(|slot| totals[slot].clone()).collect()
    }

    /// The slot of each total that `block` cares about.
    pub(crate) fn slots_of(&self, block: &Block) -> impl Iterator<Item = usize> {
        block.cares.iter().filter_map(|(total, _)| self.slot(*total))
    }

    pub(crate) fn slot(&self, total: TotalId) -> Option<usize> {
        self.totals.binary_search(&total).ok()
    }
}
