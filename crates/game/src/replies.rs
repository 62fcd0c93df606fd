//! The exact best reply of one player, while everything else stays as it is. Limits do not bind it.

use concessions_base::{AgentId, Stop, VariableId};
use concessions_math::Rational;

use crate::block::Block;
use crate::equilibrium::settle;
use crate::failure::{Effort, Failure};
use crate::rules::Rules;

/// Why no best reply is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoReply {
    /// More of some variable is always better.
    Unbounded,
    /// It is irrational, never reached, or too much work. A solver may still bound it.
    NotFound,
}

impl From<Failure> for NoReply {
    fn from(failure: Failure) -> Self {
        if matches!(failure, Failure::Unbounded(_)) { Self::Unbounded } else { Self::NotFound }
    }
}

/// A game, prepared for many best replies. Threads can share it.
#[derive(Debug)]
pub struct Replies<'a> {
    rules: Rules<'a>,
    /// What each reply may take.
    effort: Effort,
}

impl<'a> Replies<'a> {
    /// Once `stop` is due, a reply that takes long is not found.
    pub fn new(rules: Rules<'a>, stop: Stop) -> Self {
        Self { effort: Effort::for_rules(&rules, stop), rules }
    }

    /// The most that `agent` gains by changing its own variables, from these `values` and the `totals` that they give.
    pub fn gain(&self, agent: AgentId, values: &[Rational], totals: &[Rational]) -> Result<Rational, NoReply> {
        let mut effort = self.effort.clone();
        let variables: Vec<_> = self.rules.controls(agent).collect();
        let mut gain = Rational::ZERO;
        for block in self.blocks(&[agent], &variables, &mut effort)? {
            let values: Vec<_> = block.decisions.iter().map(|d| values[d.variable.index()].clone()).collect();
            let mut totals: Vec<_> = block.cares.iter().map(|(total, _)| totals[total.index()].clone()).collect();
            let Some(reply) = block.better_reply(&values, &totals, &mut effort)? else { continue };
            gain -= block.utility(&values, &totals);
            for ((decision, old), new) in block.decisions.iter().zip(&values).zip(&reply) {
                totals.iter_mut().zip(&decision.parts).for_each(|(total, part)| *total += part.at(new) - part.at(old));
            }
            gain += block.utility(&reply, &totals);
        }
        Ok(gain)
    }

    /// The values with the most welfare, those of the joint variables too.
    pub fn best(&self) -> Result<Vec<Rational>, NoReply> {
        let mut effort = self.effort.clone();
        let agents: Vec<_> = self.rules.agents().collect();
        let free: Vec<_> = self.rules.variables().collect();
        let values = vec![Rational::ZERO; free.len()];
        let blocks = self.blocks(&agents, &free, &mut effort)?;
        Ok(settle(&self.rules, blocks.iter().collect(), values, &mut effort)?)
    }

    fn blocks(&self, members: &[AgentId], free: &[VariableId], effort: &mut Effort) -> Result<Vec<Block>, NoReply> {
        let rules = &self.rules;
        let has_rational_curves = |&member: &AgentId| {
            let mut irrational = rules.terms.row(member.index()).iter().filter(|term| !term.curve.is_rational());
            irrational.all(|term| free.binary_search(&term.variable).is_err())
                && rules.total_terms.row(member.index()).iter().all(|term| term.curve.is_rational())
        };
        if free.is_empty() {
            Ok(Vec::new())
        } else if members.iter().all(has_rational_curves) {
            Ok(Block::over(rules, members, free, effort)?)
        } else {
            Err(NoReply::NotFound)
        }
    }
}
