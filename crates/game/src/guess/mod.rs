//! The search for an equilibrium of one market. Whatever it returns has passed `Market::is_equilibrium`.

mod floats;
mod sharpen;

use std::collections::HashSet;
use std::hash::BuildHasher;

use concessions_math::Rational;

use super::market::Profile;
use super::odometer::advance;
use crate::block::Block;
use crate::failure::{Effort, Failure};
use crate::market::Market;
use floats::Sketch;

/// How many starting profiles are tried. The first is all 0.
const STARTS: usize = 24;
/// How often the variables with a range are solved for, from one start.
const STAGES: usize = 10;
/// The rounds in floating point at the first stage. They double at each stage.
const FIRST_FLOAT_ROUNDS: usize = 32;
/// The rounds of exact replies at each stage, if some variable is continuous.
const ROUNDS_BETWEEN_SOLVES: usize = 2;
/// The same if none is. A cycle ends them early.
const DISCRETE_ROUNDS: usize = 1_000;
/// The most profiles that are tried one by one.
const MOST_PROFILES: usize = 1 << 18;
/// A scattered start puts a variable with a range at one of this many steps.
const SCATTER_STEPS: usize = 16;

pub(super) fn equilibrium(market: &Market, effort: &mut Effort) -> Result<Profile, Failure> {
    let mut search = Search { market, effort, obstacle: None, draws: 0 };
    let found = search.run();
    found.map_err(|failure| search.obstacle.unwrap_or(failure))
}

/// The length of the menu, and how many values each variable with a range has. `usize::MAX` stands for no end.
fn sizes_of(block: &Block) -> Vec<usize> {
    let count = |&position: &usize| {
        let decision = &block.decisions[position];
        let max = decision.max.as_ref().filter(|_| decision.is_whole)?;
        usize::try_from(max.to_i64()?).ok()?.checked_add(1)
    };
    std::iter::once(block.menu.len()).chain(block.ranged.iter().map(|at| count(at).unwrap_or(usize::MAX))).collect()
}

struct Search<'a> {
    market: &'a Market<'a>,
    effort: &'a mut Effort,
    /// The first best reply that did not exist. It may exist at another profile, so the search goes on.
    obstacle: Option<Failure>,
    draws: u64,
}

impl Search<'_> {
    fn run(&mut self) -> Result<Profile, Failure> {
        let blocks = &self.market.blocks;
        let zero = blocks.iter().map(|block| vec![Rational::ZERO; block.decisions.len()]).collect();
        let mut order: Vec<_> = (0..blocks.len()).collect();
        if let Some(found) = self.settle(zero, &order, false)? {
            return Ok(found);
        }
        let counts: Vec<_> =
            blocks.iter().map(|block| sizes_of(block).into_iter().fold(1, usize::saturating_mul)).collect();
        let widest = (0..counts.len()).max_by_key(|&index| counts[index]).expect("a market has a block");
        let others = (0..counts.len()).filter(|&index| index != widest).map(|index| counts[index]);
        if others.fold(1, usize::saturating_mul) <= MOST_PROFILES {
            return self.try_all(widest);
        }
        for start in 1..STARTS {
            (1..order.len()).for_each(|last| order.swap(last, self.draw(last + 1)));
            let profile = self.scattered();
            if let Some(found) = self.settle(profile, &order, start % 2 == 1)? {
                return Ok(found);
            }
        }
        Err(Failure::NotFound)
    }

    /// Lets the blocks reply in `order`, and solves for the continuous variables in between.
    fn settle(&mut self, mut profile: Profile, order: &[usize], is_damped: bool) -> Result<Option<Profile>, Failure> {
        let blocks = &self.market.blocks;
        let is_concave = blocks.iter().all(|block| block.is_concave);
        let is_discrete = blocks.iter().all(|block| block.ranged.iter().all(|&at| block.decisions[at].is_whole));
        let mut seen = HashSet::new();
        for stage in 0..STAGES {
            // Where replies can jump, exact ones choose the pieces first.
            let is_sketched = if stage == 0 { is_concave } else { !is_discrete };
            if is_sketched {
                let mut sketch = Sketch::new(self.market, &profile, stage == 0);
                if stage > 0 || !sketch.balance_one_total() {
                    sketch.iterate(FIRST_FLOAT_ROUNDS << stage, is_damped, self.effort)?;
                }
                sharpen::solve(self.market, &sketch, &mut profile, self.effort)?;
                if self.accepts(&profile)? {
                    return Ok(Some(profile));
                }
            }
            for _ in 0..if is_discrete { DISCRETE_ROUNDS } else { ROUNDS_BETWEEN_SOLVES } {
                if !self.round(&mut profile, order)? {
                    return Ok(self.accepts(&profile)?.then_some(profile));
                }
                // After a cycle, only more rounds in floating point can bring anything new.
                let is_new = seen.insert(foldhash::quality::FixedState::default().hash_one(&profile));
                if !is_new && (is_discrete || (!is_concave && stage > 1)) {
                    return Ok(None);
                }
            }
        }
        Ok(None)
    }

    /// Gives each block in turn its best reply, and says whether any changed.
    fn round(&mut self, profile: &mut Profile, order: &[usize]) -> Result<bool, Failure> {
        let mut totals = self.market.totals_at(profile);
        let mut has_changed = false;
        for &index in order {
            let block = self.market.blocks[index];
            let reply = block.better_reply(&profile[index], &self.market.seen_by(block, &totals), self.effort);
            let Some(reply) = self.tolerate(reply)? else { continue };
            for ((decision, old), new) in block.decisions.iter().zip(&profile[index]).zip(&reply) {
                for (total, part) in &decision.feeds {
                    if let Some(slot) = self.market.slot(*total) {
                        totals[slot] += part.at(new) - part.at(old);
                    }
                }
            }
            profile[index] = reply;
            has_changed = true;
        }
        Ok(has_changed)
    }

    /// Tries every choice of all blocks but one, with the reply of that one.
    fn try_all(&mut self, replying: usize) -> Result<Profile, Failure> {
        let blocks = &self.market.blocks;
        let mut sizes: Vec<_> = blocks.iter().map(|block| sizes_of(block)).collect();
        sizes[replying].fill(1);
        let sizes = sizes.concat();
        let mut digits = vec![0; sizes.len()];
        loop {
            let mut rest = &digits[..];
            let mut profile = Profile::new();
            for block in blocks {
                let mut values = block.menu[rest[0]].values.clone();
                block.ranged.iter().zip(&rest[1..]).for_each(|(&position, &x)| values[position] = x.into());
                rest = &rest[1 + block.ranged.len()..];
                profile.push(values);
            }
            self.round(&mut profile, &[replying])?;
            if self.accepts(&profile)? {
                return Ok(profile);
            }
            if !advance(&mut digits, &sizes) {
                return Err(Failure::NoneExists);
            }
        }
    }

    fn accepts(&mut self, profile: &Profile) -> Result<bool, Failure> {
        let verdict = self.market.is_equilibrium(profile, self.effort);
        self.tolerate(verdict)
    }

    /// Notes a best reply that does not exist, and gives `false` or `None` in its place.
    fn tolerate<T: Default>(&mut self, result: Result<T, Failure>) -> Result<T, Failure> {
        match result {
            Err(failure @ (Failure::Unattained(_) | Failure::Unbounded(_))) => {
                self.obstacle.get_or_insert(failure);
                Ok(T::default())
            }
            other => other,
        }
    }

    fn scattered(&mut self) -> Profile {
        let mut profile = Profile::new();
        for block in &self.market.blocks {
            let mut values = block.menu[self.draw(block.menu.len())].values.clone();
            for &position in &block.ranged {
                let decision = &block.decisions[position];
                let reach = decision.max.clone().unwrap_or(SCATTER_STEPS.into());
                let x = reach * Rational::new(self.draw(SCATTER_STEPS + 1), SCATTER_STEPS);
                values[position] = if decision.is_whole { x.floor() } else { x };
            }
            profile.push(values);
        }
        profile
    }

    /// The next number below `count` from Knuth's linear congruential generator, which is the same everywhere.
    fn draw(&mut self, count: usize) -> usize {
        self.draws = self.draws.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.draws >> 33) as usize % count
    }
}
