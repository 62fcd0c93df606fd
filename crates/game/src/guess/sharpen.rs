//! From a sketch to exact values: on known pieces, an equilibrium solves linear equations.
//!
//! A variable inside a piece gains nothing at the margin. A total at a kink of a player's curve stays there, and its
//! price to that player is unknown. The unknowns are those prices, then the variables, then the totals. So each
//! variable is first written in terms of the totals, and only the few equations of the totals are dense.

use concessions_math::{Rational, modular};

use super::floats::{Mover, Sketch, is_near};
use crate::failure::{Effort, Failure};
use crate::market::{Market, Profile};

/// How often the equations are solved, each time with the variables that left their pieces held at the ends.
const MOST_SOLVES: usize = 12;

/// A variable strictly inside a piece.
struct Free<'a> {
    mover: &'a Mover,
    from: &'a Rational,
    to: Option<&'a Rational>,
}

/// Moves `profile` to the exact point that `sketch` suggests. Every value stays in its variable's range.
pub(super) fn solve(
    market: &Market,
    sketch: &Sketch,
    profile: &mut Profile,
    effort: &mut Effort,
) -> Result<(), Failure> {
    let mut free = Vec::new();
    for mover in &sketch.movers {
        let decision = &market.blocks[mover.block].decisions[mover.position];
        let value = &mut profile[mover.block][mover.position];
        if decision.is_whole {
            *value = within(short(mover.x.round()), &Rational::ZERO, decision.max.as_ref());
            continue;
        }
        let inner =
            decision.own.breakpoints().filter(|x| **x > mover.from && mover.to.as_ref().is_none_or(|to| *x < to));
        let ends: Vec<_> = std::iter::once(&mover.from).chain(inner).chain(&mover.to).collect();
        let next = ends.partition_point(|end| end.to_f64() < mover.x);
        let (from, to) = (ends[next.saturating_sub(1)], ends.get(next).copied());
        let is_outside = next == 0 || (to.is_none() && mover.to.is_some());
        *value = from.clone();
        match to.filter(|to| is_near(to.to_f64(), mover.x)) {
            Some(to) => *value = to.clone(),
            None if is_outside || is_near(from.to_f64(), mover.x) => {}
            None => free.push(Free { mover, from, to }),
        }
    }
    for _ in 0..MOST_SOLVES {
        free.iter().for_each(|free| profile[free.mover.block][free.mover.position] = free.from.clone());
        let mut values = stationary(market, sketch, profile, &free, effort)?.into_iter();
        let count = free.len();
        free.retain(|free| {
            let x = values.next().expect("there is a value for each");
            let held = &mut profile[free.mover.block][free.mover.position];
            *held = within(x.clone(), free.from, free.to);
            *held == x
        });
        if free.len() == count {
            break;
        }
    }
    Ok(())
}

/// The values of `free` at which none gains at the margin. In `profile`, each is at the start of its piece.
fn stationary(
    market: &Market,
    sketch: &Sketch,
    profile: &Profile,
    free: &[Free],
    effort: &mut Effort,
) -> Result<Vec<Rational>, Failure> {
    let by_block = || free.chunk_by(|a, b| a.mover.block == b.mover.block);
    let first_variable: usize = by_block().map(|together| market.blocks[together[0].mover.block].cares.len()).sum();
    let first_total = first_variable + free.len();
    let totals: Vec<_> = sketch.totals.iter().copied().map(short).collect();
    let mut equations = Vec::new();
    let at_starts = market.totals_at(profile).into_iter().enumerate();
    let mut sums: Vec<_> = at_starts.map(|(slot, total)| (vec![(first_total + slot, Rational::ONE)], total)).collect();
    let mut margins = Vec::new();
    let mut first_price = 0;
    for together in by_block() {
        let block = market.blocks[together[0].mover.block];
        for (price, (slot, (_, utility))) in (first_price..).zip(market.slots_of(block).zip(&block.cares)) {
            let equation = match utility.breakpoints().find(|kink| is_near(kink.to_f64(), sketch.totals[slot])) {
                Some(kink) => (vec![(first_total + slot, Rational::ONE)], kink.clone()),
                None => {
                    let fall = -(utility.bend() + utility.bend());
                    (
                        vec![(price, Rational::ONE), (first_total + slot, fall)],
                        utility.above(&totals[slot]).slope.clone(),
                    )
                }
            };
            equations.push(equation);
        }
        for Free { mover, from, .. } in together {
            let decision = &block.decisions[mover.position];
            let unknown = first_variable + margins.len();
            let own = decision.own.above(from);
            let earnings = (first_price..).zip(decision.parts.iter().map(|part| part.above(from).slope.clone()));
            margins.push((earnings.chain([(unknown, &own.bend + &own.bend)]).collect(), -&own.slope));
            for (slot, part) in decision.feeds.iter().filter_map(|(total, part)| Some((market.slot(*total)?, part))) {
                let weight = &part.above(from).slope;
                sums[slot].0.push((unknown, -weight));
                sums[slot].1 -= weight * *from;
            }
        }
        first_price += block.cares.len();
    }
    equations.extend(margins);
    equations.extend(sums);
    effort.spend(equations.iter().map(|(terms, _)| terms.len()).sum())?;
    let guess = |unknown: usize| match unknown.checked_sub(first_total) {
        Some(slot) => totals[slot].clone(),
        None => unknown.checked_sub(first_variable).map_or(Rational::ZERO, |index| short(free[index].mover.x)),
    };
    let guesses = (0..first_total + totals.len()).map(guess).collect();
    let mut solution =
        modular::solve_in_order(equations, guesses, effort.left(), effort.stop()).map_err(|_| Failure::OutOfEffort)?;
    effort.spend_on(solution.len(), &solution)?;
    Ok(solution.drain(first_variable..first_total).collect())
}

fn within(x: Rational, from: &Rational, to: Option<&Rational>) -> Rational {
    match to {
        Some(to) if x > *to => to.clone(),
        _ if x < *from => from.clone(),
        _ => x,
    }
}

/// `x` to ten digits, or 0 if it is not finite.
fn short(x: f64) -> Rational {
    format!("{x:.9e}").parse().unwrap_or_default()
}
