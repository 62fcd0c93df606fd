//! Equilibria within a proven tolerance, for any concave curves.
//!
//! Blocks reply to each other in floats. The result is rounded to short decimals, and `check` then bounds what each player
//! could still gain.

mod block;
mod bound;
mod check;
mod climb;
mod form;
mod function;
mod number;
mod profile;
mod short;

use std::sync::OnceLock;

use concessions_base::AgentId;

use crate::failure::{Effort, Failure};
use crate::found::Equilibrium;
use crate::rules::Rules;
use block::Block;
use check::{Fault, check};
use form::Form;
use profile::{Profile, Start};

/// The rounds of the first stage. They double at each stage.
const FIRST_ROUNDS: usize = 50;
/// The rounds after which the multipliers are scaled again, since the start says little of the sizes at the end.
const SCOUTING_ROUNDS: usize = 8;
/// For each stage, the share of its best move that a variable makes.
const DAMPING: [f64; 10] = [1.0, 1.0, 1.0, 1.0, 0.5, 1.0, 0.25, 1.0, 0.1, 0.02];
/// For each stage, the stiffness of the multipliers.
const STIFFNESS: [f64; 10] = [4.0, 4.0, 32.0, 1.0, 8.0, 256.0, 2.0, 16.0, 4.0, 4.0];
/// Once rounding has broken a limit, limits are aimed at from this share of their rows.
const INSET: f64 = 2e-11;
/// How often each block may change its cells, on average.
const SWITCHES: usize = 20;

#[derive(Debug)]
pub(crate) struct Near<'a> {
    form: Form<'a>,
    /// The blocks of each agent when it plays alone.
    alone: Vec<Result<Vec<Block<'a>>, Failure>>,
    /// The equilibrium with no club, from which all others start.
    first: OnceLock<Option<Start>>,
}

impl<'a> Near<'a> {
    pub(crate) fn new(rules: &Rules<'a>) -> Result<Self, Failure> {
        let form = Form::new(rules)?;
        let alone = rules.agents().map(|agent| Block::all_of(rules, &form, &[agent])).collect();
        Ok(Self { form, alone, first: OnceLock::new() })
    }

    /// An equilibrium among `clubs`, whose members are in order, and all other agents.
    pub(crate) fn equilibrium(
        &self,
        rules: &Rules,
        clubs: &[Vec<AgentId>],
        effort: &Effort,
    ) -> Result<Equilibrium, Failure> {
        let joint = clubs.iter().map(|club| Block::all_of(rules, &self.form, club)).collect::<Result<Vec<_>, _>>()?;
        let mut blocks = self.outsiders(clubs)?;
        blocks.extend(joint.iter().flatten());
        blocks.sort_by_key(|block| block.movers[0].variable);
        let without_clubs = || {
            let mut profile = Profile::new(&self.form, self.outsiders(&[]).ok()?, self.corner(false));
            settle(rules, &mut profile, &mut effort.clone()).ok().map(|_| profile.places)
        };
        let start = if clubs.is_empty() { None } else { self.first.get_or_init(without_clubs).clone() };
        let mut profile = Profile::new(&self.form, blocks, start.unwrap_or_else(|| self.corner(false)));
        settle(rules, &mut profile, &mut effort.clone())
    }

    /// Equilibria with no club from other starts, and with the agents in the other order.
    pub(crate) fn others(&self, rules: &Rules, effort: &Effort) -> impl Iterator<Item = Equilibrium> {
        let has_cells = self.form.cells.iter().any(|cells| cells.len() > 1);
        has_cells.then_some(false).into_iter().chain([true]).filter_map(|is_top| {
            let mut blocks = self.outsiders(&[]).ok()?;
            blocks.reverse();
            settle(rules, &mut Profile::new(&self.form, blocks, self.corner(is_top)), &mut effort.clone()).ok()
        })
    }

    fn outsiders(&self, clubs: &[Vec<AgentId>]) -> Result<Vec<&Block<'a>>, Failure> {
        let mut blocks = Vec::new();
        for (agent, alone) in self.alone.iter().enumerate() {
            if clubs.iter().all(|club| club.binary_search(&AgentId::new(agent)).is_err()) {
                blocks.extend(alone.as_ref().map_err(Failure::clone)?);
            }
        }
        Ok(blocks)
    }

    /// Every variable at its least value, or else at its greatest or its last step.
    fn corner(&self, is_top: bool) -> Start {
        let place = |cells: &Vec<form::Cell>| {
            let cell = if is_top { cells.len() - 1 } else { 0 };
            let (from, to) = cells[cell].range();
            (cell, if is_top && to.is_finite() { to } else { from })
        };
        self.form.cells.iter().map(place).collect()
    }
}

fn settle(rules: &Rules, profile: &mut Profile, effort: &mut Effort) -> Result<Equilibrium, Failure> {
    let (mut stage, mut inset, mut switches) = (0, 0.0, SWITCHES * profile.blocks.len());
    let mut failure = Failure::NotFound;
    while stage < DAMPING.len() {
        if profile.has_kinks() {
            profile.tune(STIFFNESS[stage], inset);
            profile.iterate(SCOUTING_ROUNDS, DAMPING[stage], effort)?;
            profile.tune(STIFFNESS[stage], inset);
        }
        profile.iterate(FIRST_ROUNDS << stage, DAMPING[stage], effort)?;
        match check(rules, profile, effort)? {
            Ok(found) => return Ok(found),
            Err(Fault::Bettered(block, stand)) => {
                switches = switches.checked_sub(1).ok_or(Failure::NotFound)?;
                profile.stands[block] = stand;
                profile.publish(block);
                continue;
            }
            Err(Fault::Breaks(total)) => {
                inset = INSET;
                failure = Failure::Breaks(total);
            }
            Err(Fault::Loose) => failure = Failure::NotFound,
        }
        stage += 1;
    }
    Err(failure)
}
