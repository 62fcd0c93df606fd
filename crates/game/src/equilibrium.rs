//! The equilibrium among agents who act alone or in clubs.

use concessions_base::{AgentId, Stop};
use concessions_math::Rational;

use crate::block::Block;
use crate::failure::{Effort, Failure};
use crate::guess;
use crate::market::Market;
use crate::rules::Rules;

/// A game, prepared for finding its equilibria under many partitions into players. Threads can share it.
#[derive(Debug)]
pub struct Game<'a> {
    rules: Rules<'a>,
    /// The blocks of each agent when it plays alone.
    alone: Vec<Result<Vec<Block>, Failure>>,
    /// What each equilibrium may take.
    effort: Effort,
}

impl<'a> Game<'a> {
    /// Prepares `rules`, all of whose curves must be rational. Once `stop` is due, a long search fails as if its effort
    /// were spent.
    pub fn new(rules: Rules<'a>, stop: Stop) -> Self {
        let effort = Effort::for_rules(&rules, stop);
        let mut preparing = effort.clone();
        let alone = rules.agents().map(|agent| Block::all_of(&rules, &[agent], &mut preparing)).collect();
        Self { rules, alone, effort }
    }

    /// What the game was made from.
    pub fn rules(&self) -> &Rules<'a> {
        &self.rules
    }

    /// Each variable's value at an equilibrium in which each of `clubs` maximises the sum of its members' utilities,
    /// and every other agent its own, or why none was found.
    ///
    /// # Panics
    /// If an agent is listed twice.
    pub fn equilibrium(&self, clubs: &[&[AgentId]]) -> Result<Vec<Rational>, String> {
        self.values(clubs).map_err(|failure| failure.describe(&self.rules))
    }

    fn values(&self, clubs: &[&[AgentId]]) -> Result<Vec<Rational>, Failure> {
        let mut effort = self.effort.clone();
        let mut is_member = vec![false; self.alone.len()];
        let mut joint = Vec::new();
        for club in clubs {
            for member in *club {
                assert!(!std::mem::replace(&mut is_member[member.index()], true), "an agent is listed twice");
            }
            let mut members = club.to_vec();
            members.sort();
            joint.extend(Block::all_of(&self.rules, &members, &mut effort)?);
        }
        let mut blocks: Vec<_> = joint.iter().collect();
        for (alone, _) in self.alone.iter().zip(is_member).filter(|(_, is_member)| !is_member) {
            blocks.extend(alone.as_ref().map_err(Failure::clone)?);
        }
        blocks.sort_by_key(|block| block.decisions[0].variable);

        settle(&self.rules, blocks, self.rules.idle_values(), &mut effort)
    }
}

/// Fills in an equilibrium among `blocks`. In `values` their variables are 0, and all others are final.
pub(crate) fn settle(
    rules: &Rules,
    blocks: Vec<&Block>,
    mut values: Vec<Rational>,
    effort: &mut Effort,
) -> Result<Vec<Rational>, Failure> {
    let (settled, linked): (Vec<_>, Vec<_>) = blocks.into_iter().partition(|block| block.cares.is_empty());
    for block in settled {
        block.write(&block.menu[0].values, &mut values);
    }
    for market in Market::all(rules, &linked, &values) {
        let point = guess::equilibrium(&market, effort)?;
        market.blocks.iter().zip(&point).for_each(|(block, chosen)| block.write(chosen, &mut values));
    }
    Ok(values)
}
