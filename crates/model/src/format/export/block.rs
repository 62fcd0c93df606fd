//! The columns that stand for one variable, in exact numbers, and the units that they are written in.
//!
//! With steps, a variable has a binary column for each breakpoint, of which at most one is 1. With concave curves
//! it has a column for each segment between breakpoints, and filling these out of order helps nobody (Theorem 7).

use super::unit::{ORDINARY, Unit, order};
use crate::{Rational, Setting, VariableId};

/// A `max` this many orders beyond the last breakpoint, as 1e30 is, stands for no limit and says nothing of sizes.
const NO_LIMIT: i64 = 15;
/// The row of the objective. Each agent's follows, in order.
pub(super) const OBJECTIVE: usize = 0;

pub(super) struct Block {
    pub(super) pieces: Vec<Piece>,
    /// That of the variable's own column.
    pub(super) unit: Unit,
}

/// A breakpoint, or the segment that starts there.
pub(super) struct Piece {
    /// The number of the breakpoint.
    pub(super) level: usize,
    pub(super) x: Rational,
    /// That of a segment that ends.
    pub(super) length: Option<Rational>,
    /// Rows, with the utility at the breakpoint or the slope on the segment. None is 0.
    pub(super) utilities: Vec<(usize, Rational)>,
    pub(super) unit: Unit,
}

/// A block for each variable.
pub(super) fn blocks(setting: &Setting, binary: bool) -> Vec<Block> {
    let mut blocks: Vec<_> = setting.variables().map(|variable| Block::new(setting, variable, binary)).collect();
    if binary {
        for block in &mut blocks {
            block.unit = Unit::fitting(block.pieces.iter().filter_map(|piece| order(&piece.x)), ORDINARY);
        }
    } else {
        let utility = Unit::fitting(blocks.iter().filter_map(Block::stake), ORDINARY);
        blocks.iter_mut().for_each(|block| block.scale_segments(utility));
    }
    blocks
}

impl Block {
    fn new(setting: &Setting, variable: VariableId, binary: bool) -> Self {
        let breakpoints = setting.breakpoints(variable);
        let mut pieces = Vec::new();
        for (level, x) in breakpoints.iter().enumerate().skip(binary.into()) {
            let end = breakpoints.get(level + 1).or(setting.max(variable));
            let length = end.filter(|_| !binary).map(|end| end - x);
            if length.as_ref().is_some_and(Rational::is_zero) {
                continue;
            }
            let mut utilities = vec![(OBJECTIVE, Rational::ZERO)];
            for term in setting.terms_on(variable) {
                let utility = if binary { term.curve.value(x) } else { term.curve.slope_above(x) };
                utilities[0].1 += &utility;
                utilities.push((OBJECTIVE + 1 + term.agent.index(), utility));
            }
            utilities.retain(|(_, value)| !value.is_zero());
            pieces.push(Piece { level, x: x.clone(), length, utilities, unit: Unit::ONE });
        }
        Self { pieces, unit: Unit::ONE }
    }

    /// The order of the most utility that one of its segments moves.
    fn stake(&self) -> Option<i64> {
        self.pieces.iter().filter_map(|piece| Some(piece.steepest()? + piece.reach()?)).max()
    }

    /// Gives each segment that needs it a unit over which it moves about one `utility`.
    fn scale_segments(&mut self, utility: Unit) {
        let Some(steepest) = self.pieces.iter().filter_map(Piece::steepest).max() else { return };
        for piece in &mut self.pieces {
            let Some(slope) = piece.steepest().map(|slope| slope - utility.0) else { continue };
            let is_short = piece.reach().is_some_and(|reach| reach < ORDINARY.start);
            let exponent = if slope < ORDINARY.start {
                // A slope that is only rounding error must not make the unit dwarf the variable.
                let endless = order(&piece.x).unwrap_or(0).max(utility.0 - steepest);
                (-slope).min(piece.reach().unwrap_or(endless)).max(0)
            } else if slope >= ORDINARY.end || is_short {
                -slope
            } else {
                0
            };
            if exponent.abs() > ORDINARY.start.abs() {
                piece.unit = Unit(exponent);
            }
        }
        let (flat, sloped): (Vec<_>, Vec<_>) = self.pieces.iter_mut().partition(|piece| piece.utilities.is_empty());
        self.unit = sloped.iter().map(|piece| piece.unit).max().unwrap_or_default();
        flat.into_iter().for_each(|piece| piece.unit = self.unit);
    }
}

impl Piece {
    /// The order of its greatest coefficient.
    fn steepest(&self) -> Option<i64> {
        self.utilities.iter().filter_map(|(_, utility)| order(utility)).max()
    }

    /// The order of the segment's length, if that is a real limit.
    fn reach(&self) -> Option<i64> {
        let length = order(self.length.as_ref()?)?;
        order(&self.x).is_none_or(|start| length - start < NO_LIMIT).then_some(length)
    }
}
