//! The best reply in one variable with a range.
//!
//! Its utility is one polynomial until it passes a breakpoint of its own, or takes a total past one.

use concessions_math::Rational;
use concessions_math::piecewise::{Peak, Piece};

use super::best::Best;
use crate::block::{Block, Decision, Entry};
use crate::failure::{Effort, Failure};

/// The evaluations of each curve that a piece needs.
const EFFORT_PER_PIECE: usize = 6;

/// Offers the best value of the decision at `position` beside `entry`, with which the totals are `base`.
pub(super) fn offer(
    block: &Block,
    position: usize,
    entry: &Entry,
    base: &[Rational],
    best: &mut Best,
    effort: &mut Effort,
) -> Result<(), Failure> {
    let decision = &block.decisions[position];
    let starts = starts(block, decision, base, effort)?;
    effort.spend_on(EFFORT_PER_PIECE * starts.len() * (1 + base.len()), base)?;
    let piece = |(index, start): (usize, &Rational)| {
        let end = starts.get(index + 1).or(decision.max.as_ref());
        let inside = end.map_or_else(|| start + Rational::ONE, |end| (start + end) / Rational::from(2));
        let mut polynomial = decision.own.above(start).clone();
        for (((_, utility), part), base) in block.cares.iter().zip(&decision.parts).zip(base) {
            let line = part.above(start);
            let held = utility.above(&(base + line.at(&inside)));
            polynomial.add(&Rational::ONE, &held.along(&(base + &line.constant), &line.slope));
        }
        Piece { start: start.clone(), polynomial }
    };
    let pieces: Vec<_> = starts.iter().enumerate().map(piece).collect();
    let at = |x: &Rational| block.ranged_worth(std::iter::once(x), base);
    match Peak::sweep(&pieces, decision.max.as_ref(), decision.is_whole, at) {
        Peak::At { x, height } => {
            let mut values = entry.values.clone();
            values[position] = x;
            best.reach(height + &entry.worth, &values);
        }
        Peak::Near { x, piece } => best.approach(piece.polynomial.at(&x) + &entry.worth, decision.variable),
        Peak::Infinite(_) => return Err(Failure::Unbounded(decision.variable)),
    }
    Ok(())
}

/// 0 and the values in range at which the polynomial may change, in order.
fn starts(
    block: &Block,
    decision: &Decision,
    base: &[Rational],
    effort: &mut Effort,
) -> Result<Vec<Rational>, Failure> {
    let mut starts: Vec<_> = decision.own.pieces().iter().map(|piece| piece.start.clone()).collect();
    for (((_, utility), part), base) in block.cares.iter().zip(&decision.parts).zip(base) {
        effort.spend(part.pieces().len() * utility.pieces().len())?;
        starts.extend(part.breakpoints().cloned());
        for Piece { polynomial: line, .. } in part.pieces().iter().filter(|piece| !piece.polynomial.is_constant()) {
            let crossings = utility.breakpoints().map(|total| (total - base - &line.constant) / &line.slope);
            starts.extend(crossings.filter(|x| x.is_positive() && part.above(x) == line));
        }
    }
    starts.retain(|x| decision.max.as_ref().is_none_or(|max| x <= max));
    starts.sort();
    starts.dedup();
    Ok(starts)
}
