//! Rows that a proof states. Any outcome keeps such a row or its opposite, so a tree may branch on it.

use concessions_model::{Rational, VariableId};

use super::line::Line;
use super::node::Node;
use super::rows::Stated;
use crate::text::{Change, Changes, Statement};

/// The function of `changes` at each of `starts`, with its slope from there.
pub(super) fn lines_at(starts: &[Rational], changes: &[Change]) -> Vec<Line> {
    let (mut line, mut latest, mut changes) = (Line::default(), &starts[0], changes.iter().peekable());
    let mut lines = Vec::with_capacity(starts.len());
    for start in starts {
        while let Some(Change { at, jump, kink }) = changes.next_if(|change| change.at <= *start) {
            line = line.moved(std::mem::replace(&mut latest, at), at);
            line.value += jump;
            line.slope += kink;
        }
        lines.push(line.moved(latest, start));
    }
    lines
}

/// The lines of each term. It fails unless they are in scope, and straight on every piece that is not flat.
fn on_pieces(node: &Node, terms: &[Changes]) -> Result<Vec<(VariableId, Vec<Line>)>, String> {
    let pieces = &node.pieces;
    let lines = |(variable, changes): &Changes| {
        node.check_scope(*variable)?;
        for Change { at, jump, kink } in changes {
            let piece = pieces.holding(*variable, at);
            let is_beyond =
                || pieces.end(*variable, piece).is_some_and(|end| *at > end || *at == end && jump.is_zero());
            if !(pieces.flat[piece] || *at == pieces.starts[piece] || jump.is_zero() && kink.is_zero() || is_beyond()) {
                return Err(format!("{at} lies inside a piece of variable {} that is not flat", variable.index()));
            }
        }
        Ok((*variable, lines_at(&pieces.starts[pieces.of(*variable)], changes)))
    };
    terms.iter().map(lines).collect()
}

/// The row that has the negative of each term, and nothing else.
pub(super) fn negated(node: &Node, terms: &[Changes]) -> Result<Stated, String> {
    let mut terms = on_pieces(node, terms)?;
    for line in terms.iter_mut().flat_map(|(_, lines)| lines) {
        *line = Line::new(-&line.value, -&line.slope);
    }
    Ok(Stated { terms, ..Stated::default() })
}

/// The row of `statement`, and one that holds wherever that is below 0.
pub(super) fn sides(node: &Node, statement: Statement) -> Result<(Stated, Stated), String> {
    let Statement { constant, terms, rounds_along_cells } = &statement;
    let changes = || terms.iter().flat_map(|(_, changes)| changes);
    let mut opposite = Stated { constant: -constant, is_strict: true, ..negated(node, terms)? };
    let moves_in_steps = |(variable, changes): &Changes| {
        let is_whole = *rounds_along_cells && node.pieces.is_whole(*variable);
        changes.iter().all(|change| change.kink.is_zero() || is_whole && change.at.is_integer())
    };
    if terms.iter().all(moves_in_steps) {
        // Its values lie a step apart, so below 0 it is at most the greatest of them there.
        let step = changes().fold(Rational::ZERO, |step, change| step.gcd(&change.jump).gcd(&change.kink));
        let step = if step.is_zero() { Rational::ONE } else { step };
        opposite.constant = -((constant / &step).floor() + Rational::ONE) * step;
        opposite.is_strict = false;
    }
    let (constant, terms) = (constant.clone(), on_pieces(node, terms)?);
    Ok((Stated { constant, terms, is_strict: false, statement: Some(statement) }, opposite))
}
