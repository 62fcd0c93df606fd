//! The check that accepts a rounded profile, with its tolerance, or finds a block that does better in other cells.

use std::collections::BTreeMap;

use concessions_base::TotalId;
use concessions_math::Rational;

use super::block::Block;
use super::bound::Position;
use super::climb::{Manner, Stand};
use super::form::Form;
use super::profile::{LOOKS_PER_UNIT, Profile};
use super::short::Short;
use crate::estimate::Estimate;
use crate::failure::{Effort, Failure};
use crate::found::Equilibrium;
use crate::odometer::advance;
use crate::rules::Rules;

/// No block may be able to gain more than this share of its stakes.
const SHARE: f64 = 1e-9;
/// As [`Manner::nudge`]. Where a variable has no `max`, only a tangent past its best value bounds the utility.
const NUDGE: f64 = 1e-10;
/// The most passes of a block that replies alone.
const PASSES: usize = 500;
/// A limit that is broken by this share of its row is beyond what rounding explains.
const BROKEN: f64 = 1e-7;
/// The price of such a limit is raised by this factor, so that the bound shows that the cells have no reply.
const PROHIBITIVE: f64 = 1e6;

/// Why a profile is not accepted.
pub(super) enum Fault {
    /// The block at this place does better at this stand.
    Bettered(usize, Stand),
    Breaks(TotalId),
    Loose,
}

pub(super) fn check(
    rules: &Rules,
    profile: &mut Profile,
    effort: &mut Effort,
) -> Result<Result<Equilibrium, Fault>, Failure> {
    let form = profile.form;
    let cells = || form.cells.iter().zip(&profile.places).map(|(cells, &(cell, _))| &cells[cell]);
    let shorts: Vec<_> = cells().zip(&profile.places).map(|(cell, &(_, x))| Short::near(x, cell)).collect();
    let values: Vec<_> = cells().zip(&shorts).map(|(cell, short)| short.estimate(cell)).collect();
    let exact: Vec<_> = cells().zip(&shorts).map(|(cell, short)| short.exact(cell)).collect();
    let mut rows: Vec<_> = form.starts.iter().map(|start| start.sure).collect();
    let mut utilities = vec![Estimate::ZERO; form.functions.len()];
    for (cell, &x) in cells().zip(&values) {
        cell.column.iter().for_each(|(row, part)| rows[*row] += part.at(x));
        cell.worths.iter().for_each(|(agent, worth)| utilities[agent.index()] = utilities[agent.index()] + *worth);
    }

    let mut totals = None;
    let mut gains = BTreeMap::<_, Estimate>::new();
    let mut fault = None;
    for place in 0..profile.blocks.len() {
        profile.refresh(place);
        let (block, stand) = (profile.blocks[place], &profile.stands[place]);
        let position = Position {
            stand,
            values: block.movers.iter().map(|mover| values[mover.variable.index()]).collect(),
            rows: block.cares.iter().map(|care| rows[care.row]).collect(),
        };
        // A limit that is met to the last digit needs the totals themselves.
        let mut limits = block.all_kinks().filter_map(|(care, kink)| kink.excess(position.rows[care]));
        let broken = limits.find(|&(total, excess)| {
            !excess.is_at_most_zero()
                && (excess.sign().is_some()
                    || !rules.allows(total, totals.get_or_insert_with(|| rules.totals_at(&exact))))
        });
        match gain(form, block, &position, broken.is_none(), effort)? {
            Gain::Better(stand) => return Ok(Err(Fault::Bettered(place, stand))),
            _ if broken.is_some() => fault = broken.map(|(total, _)| Fault::Breaks(total)),
            Gain::Loose => fault = fault.or(Some(Fault::Loose)),
            Gain::AtMost(gain) => *gains.entry(block.player).or_default() += gain,
        }
    }
    if let Some(fault) = fault {
        return Ok(Err(fault));
    }
    for (utility, functions) in utilities.iter_mut().zip(&form.functions) {
        *utility += functions.iter().map(|(&row, function)| function.at(rows[row]).0).sum();
    }
    let widths = utilities.iter().map(|&utility| utility.upper_end() - utility);
    let tolerance = gains.into_values().chain(widths).fold(Estimate::ZERO, Estimate::max).ends();
    let utilities: Option<Vec<Rational>> = utilities.iter().map(|utility| utility.ends().map(|[low, _]| low)).collect();
    Ok(match tolerance.zip(utilities) {
        Some(([_, tolerance], utilities)) => Ok(Equilibrium::within(exact, &tolerance, utilities)),
        None => Err(Fault::Loose),
    })
}

enum Gain {
    AtMost(Estimate),
    Better(Stand),
    Loose,
}

/// What `block` could gain from `position`, over every combination of its cells.
fn gain(
    form: &Form,
    block: &Block,
    position: &Position,
    is_allowed: bool,
    effort: &mut Effort,
) -> Result<Gain, Failure> {
    let present = block.appraise(form, position);
    let is_small = |gain: Estimate| (gain - Estimate::near(SHARE * present.stakes)).is_at_most_zero();
    let (sizes, mut most) = (block.sizes(), Estimate::ZERO);
    let mut cells = vec![0; sizes.len()];
    let mut best: Option<(f64, Stand)> = None;
    loop {
        let is_present = cells == position.stand.cells;
        if is_present && is_small(present.headroom) {
            most = most.max(present.headroom);
        } else {
            let (stand, keeps_limits) = reply(form, block, position.stand, &cells, effort)?;
            let moved = block.moved(form, position, &stand);
            if !block.is_barred(&moved) {
                let there = block.appraise(form, &moved);
                let gain = there.utility - present.utility;
                most = most.max(gain + there.headroom);
                let is_better = !is_allowed || gain.guess() > SHARE * present.stakes / 2.0;
                if keeps_limits && !is_present && is_better && best.as_ref().is_none_or(|(top, _)| gain.guess() > *top)
                {
                    best = Some((gain.guess(), stand));
                }
            }
        }
        if !advance(&mut cells, &sizes) {
            break;
        }
    }
    // A limit that is missed by a rounding is no reason to leave these cells.
    let is_kept = is_allowed || !breaks_limits(block, position.stand).any(|is_broken| is_broken);
    Ok(match best {
        Some((gain, stand)) if !is_kept || gain > SHARE * present.stakes / 2.0 => Gain::Better(stand),
        _ if is_small(most) => Gain::AtMost(most),
        _ => Gain::Loose,
    })
}

/// For each kink, whether it is a limit that `stand` plainly breaks.
fn breaks_limits(block: &Block, stand: &Stand) -> impl Iterator<Item = bool> {
    block.all_kinks().map(|(care, kink)| {
        let (row, excess) = (stand.rows[care], kink.excess(Estimate::near(stand.rows[care])));
        excess.is_some_and(|(_, excess)| excess.guess() > BROKEN * row.abs().max(kink.at.guess.abs()).max(BROKEN))
    })
}

/// The best reply of `block` within `cells`, and whether it seems to keep the limits.
fn reply(
    form: &Form,
    block: &Block,
    from: &Stand,
    cells: &[usize],
    effort: &mut Effort,
) -> Result<(Stand, bool), Failure> {
    let mut stand = from.clone();
    for (place, (mover, &cell)) in block.movers.iter().zip(cells).enumerate() {
        let (least, most) = form.cells[mover.variable.index()][cell].range();
        block.place(form, &mut stand, place, cell, from.values[place].max(least).min(most));
    }
    effort.spend(block.work())?;
    for _ in 0..PASSES {
        effort.spend(block.work().div_ceil(LOOKS_PER_UNIT))?;
        if !block.pass(form, &mut stand, Manner { damping: 1.0, nudge: NUDGE })? {
            break;
        }
    }
    let broken: Vec<_> = breaks_limits(block, &stand).collect();
    for (multiplier, _) in stand.multipliers.iter_mut().zip(&broken).filter(|(_, is_broken)| **is_broken) {
        multiplier.price *= PROHIBITIVE;
    }
    Ok((stand, !broken.contains(&true)))
}
