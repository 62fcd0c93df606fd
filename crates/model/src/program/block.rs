//! The columns that stand for one variable, issue or total, in exact numbers, and the units that they are written in.
//!
//! With steps, a variable has a binary column for each breakpoint, of which at most one is 1. With concave curves
//! it has a column for each segment between breakpoints, and filling these out of order helps nobody (Theorem 7).

use concessions_formats::program::OBJECTIVE;

use super::form::{Form, is_whole, rise};
use super::sums::Sums;
use super::unit::{ORDINARY, Unit, order};
use crate::flat::{Flat, Role};
use crate::walk::Uses;
use crate::{Curve, IssueId, Rational, Setting, VariableId};

/// A `max` this many orders beyond the last breakpoint, as 1e30 is, stands for no limit and says nothing of sizes.
const NO_LIMIT: i64 = 15;

#[derive(Clone)]
pub(super) struct Block {
    pub(super) pieces: Vec<Piece>,
    pub(super) is_binary: bool,
    /// That of the variable's own column.
    pub(super) unit: Unit,
}

/// An option, a breakpoint, or the segment that starts there.
#[derive(Clone)]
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

/// A block for each quantity.
pub(super) fn blocks(flat: &Flat, forms: &[Form], sums: &Sums) -> Vec<Block> {
    let block = |(quantity, &form)| match flat.role(quantity) {
        Role::Issue(issue) => Block::of_issue(flat.setting(), *issue, sums),
        _ => Block::new(flat, quantity, form, sums),
    };
    let mut blocks: Vec<_> = flat.quantities().zip(forms).map(block).collect();
    let utility = Unit::fitting(blocks.iter().filter_map(Block::stake), ORDINARY);
    for (quantity, block) in flat.quantities().zip(&mut blocks) {
        if block.is_binary {
            block.unit = Unit::fitting(block.pieces.iter().filter_map(|piece| order(&piece.x)), ORDINARY);
        } else if !is_whole(flat, quantity) {
            block.scale_segments(utility);
        }
    }
    blocks
}

impl Block {
    fn new(flat: &Flat, quantity: VariableId, form: Form, sums: &Sums) -> Self {
        let is_binary = form == Form::Choice;
        let breakpoints = breakpoints(flat, quantity, form);
        let worth = |curve: &Curve, x: &Rational| match form {
            Form::Choice => curve.value(x),
            Form::Segments => curve.slope_above(x),
            Form::Counted => rise(curve, x),
        };
        let mut pieces = Vec::new();
        for (level, x) in breakpoints.iter().enumerate().skip(is_binary.into()) {
            let end = breakpoints.get(level + 1).or(flat.max(quantity));
            let length = end.filter(|_| !is_binary).map(|end| end - x);
            if length.as_ref().is_some_and(Rational::is_zero) {
                continue;
            }
            let mut utilities = vec![(OBJECTIVE, Rational::ZERO)];
            for term in flat.terms_on(quantity) {
                let utility = worth(&term.curve, x);
                if term.agent.index() < flat.setting().real_agents {
                    utilities[0].1 += &utility;
                }
                utilities.extend(sums.entry(term.agent, utility));
            }
            if *flat.role(quantity) == Role::Variable {
                let Uses { in_utilities: _, in_totals, in_interactions: _ } = flat.setting().uses_of(quantity);
                for part in in_totals {
                    utilities.extend(sums.definitions[part.total.index()].map(|row| (row, worth(&part.curve, x))));
                }
            }
            utilities.retain(|(_, value)| !value.is_zero());
            pieces.push(Piece { level, x: x.clone(), length, utilities, unit: Unit::ONE });
        }
        Self { pieces, is_binary, unit: Unit::ONE }
    }

    fn of_issue(setting: &Setting, issue: IssueId, sums: &Sums) -> Self {
        let mut columns = vec![vec![(OBJECTIVE, Rational::ZERO)]; setting.options(issue).len()];
        let Uses { in_utilities, in_totals, in_interactions: _ } = setting.uses_of_issue(issue);
        for term in in_utilities {
            for (option, score) in term.scores.listed() {
                if term.agent.index() < setting.real_agents {
                    columns[option.index()][0].1 += score;
                }
                columns[option.index()].extend(sums.entry(term.agent, score.clone()));
            }
        }
        for part in in_totals {
            for (option, score) in part.scores.listed() {
                let rows = &sums.with_parts[part.total.index()];
                columns[option.index()].extend(rows.iter().map(|&row| (row, score.clone())));
            }
        }
        let piece = |(level, mut utilities): (usize, Vec<(usize, Rational)>)| {
            utilities.retain(|(_, value)| !value.is_zero());
            Piece { level, x: level.into(), length: None, utilities, unit: Unit::ONE }
        };
        Self { pieces: columns.into_iter().enumerate().map(piece).collect(), is_binary: true, unit: Unit::ONE }
    }

    /// Measures the variable and all its segments in `unit`.
    pub(super) fn set_unit(&mut self, unit: Unit) {
        self.unit = unit;
        self.pieces.iter_mut().for_each(|piece| piece.unit = unit);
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

/// Where the pieces start. From version 2 on, a segment runs on until some curve bends.
fn breakpoints(flat: &Flat, quantity: VariableId, form: Form) -> Vec<Rational> {
    if form == Form::Choice || flat.setting().version() == 1 {
        return flat.breakpoints(quantity);
    }
    let bends = |curve: &Curve, x: &Rational| match form {
        Form::Counted => rise(curve, x) != rise(curve, &(x - Rational::ONE)),
        _ => curve.slope_above(x) != curve.slope_below(x),
    };
    let mut xs = flat.breakpoints(quantity);
    xs.retain(|x| x.is_zero() || flat.terms_on(quantity).any(|term| bends(&term.curve, x)));
    xs
}

impl Piece {
    /// The order of its greatest coefficient.
    fn steepest(&self) -> Option<i64> {
        self.utilities.iter().filter_map(|(_, utility)| order(utility)).max()
    }

    /// The order of the segment's length, if that is a real limit.
    pub(super) fn reach(&self) -> Option<i64> {
        let length = order(self.length.as_ref()?)?;
        order(&self.x).is_none_or(|start| length - start < NO_LIMIT).then_some(length)
    }
}
