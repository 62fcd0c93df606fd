//! The exact equilibrium among agents who act alone or in clubs.

use std::collections::BTreeSet;

use concessions_base::{AgentId, Stop};
use concessions_math::Rational;

use crate::block::Block;
use crate::failure::{Effort, Failure};
use crate::guess;
use crate::market::Market;
use crate::rules::Rules;

#[derive(Debug)]
pub(crate) struct Exact<'a> {
    rules: Rules<'a>,
    /// The blocks of each agent when it plays alone.
    alone: Vec<Result<Vec<Block>, Failure>>,
    /// What each equilibrium may take.
    effort: Effort,
}

impl<'a> Exact<'a> {
    /// `rules` have no stocks, and all their curves are rational.
    pub(crate) fn new(rules: Rules<'a>, stop: Stop) -> Self {
        let rules = rules.with_penalties();
        let effort = Effort::for_rules(&rules, stop);
        let mut preparing = effort.clone();
        let alone = rules.agents().map(|agent| Block::all_of(&rules, &[agent], &mut preparing)).collect();
        Self { rules, alone, effort }
    }

    pub(crate) fn rules(&self) -> &Rules<'a> {
        &self.rules
    }

    /// Whether no agent's best reply depends on the others.
    pub(crate) fn has_only_dominant_choices(&self) -> bool {
        self.alone.iter().flatten().flatten().all(|block| block.cares.is_empty())
    }

    /// Each variable's value at an equilibrium among `clubs`, whose members are in order, and all other agents.
    pub(crate) fn values(&self, clubs: &[Vec<AgentId>]) -> Result<Vec<Rational>, Failure> {
        let mut effort = self.effort.clone();
        let mut is_member = vec![false; self.alone.len()];
        let mut joint = Vec::new();
        for club in clubs {
            for member in club {
                assert!(!std::mem::replace(&mut is_member[member.index()], true), "an agent is listed twice");
            }
            joint.extend(Block::all_of(&self.rules, club, &mut effort)?);
        }
        let mut blocks: Vec<_> = joint.iter().collect();
        for (alone, _) in self.alone.iter().zip(is_member).filter(|(_, is_member)| !is_member) {
            blocks.extend(alone.as_ref().map_err(Failure::clone)?);
        }
        blocks.sort_by_key(|block| block.decisions[0].variable);

        let values = settle(&self.rules, blocks, self.rules.idle_values(), &mut effort)?;
        self.check_limits(clubs, &values)?;
        Ok(values)
    }

    /// Fails at a broken limit that binds a player who has a variable in its total.
    fn check_limits(&self, clubs: &[Vec<AgentId>], values: &[Rational]) -> Result<(), Failure> {
        let (rules, mut totals) = (&self.rules, None);
        let player = |agent: AgentId| clubs.iter().find(|club| club.contains(&agent)).map_or(agent, |club| club[0]);
        for total in rules.totals().filter(|&total| !rules.total(total).binds.is_empty()) {
            if rules.allows(total, totals.get_or_insert_with(|| rules.totals_at(values))) {
                continue;
            }
            let bound: BTreeSet<_> = rules.total(total).binds.iter().map(|&agent| player(agent)).collect();
            let mut owners =
                rules.parts.row(total.index()).iter().filter_map(|part| rules.variable(part.variable).owner);
            if owners.any(|owner| bound.contains(&player(owner))) {
                return Err(Failure::Breaks(total));
            }
        }
        Ok(())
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
