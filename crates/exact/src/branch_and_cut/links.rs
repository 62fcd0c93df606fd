//! Whether a problem is of the kind that general solvers are made for.
//!
//! The tableau's search suits rows that each weigh many variables against a budget. Rows that tie a few variables to each
//! other are another matter: nearly all of them are tight, and without cuts their relaxation is weak.

use super::conjunctions;
use crate::problem::{OBJECTIVE, Problem, RowId, Strip};

/// From this share of links among the rows, they decide how hard a problem is.
const LINKED: f64 = 0.3;
/// An even sample of about this many rows stands for all.
const SAMPLE: usize = 256;

/// Whether many rows are sides of equations, ties among a few variables, or conjunctions.
pub(crate) fn is_linked(problem: &Problem) -> bool {
    let is_link = |&row: &RowId| {
        is_short(problem, row)
            || is_other_side(problem, row, row - 1)
            || problem.constraints().contains(row + 1) && is_other_side(problem, row, row + 1)
            || conjunctions::switch_of(problem, row).is_some()
    };
    let sample = problem.constraints().step_by(problem.rows.len().div_ceil(SAMPLE));
    sample.clone().filter(is_link).count() as f64 >= LINKED * sample.len().max(1) as f64
}

/// Whether the row has two variables, or three that are each on or off.
fn is_short(problem: &Problem, row: RowId) -> bool {
    let mut strips = problem.strips_in(row);
    let is_switch = |variable| problem.levels_of(variable).len() == 2 && !problem.variables[variable].has_lines;
    strips.len() == 2 || strips.len() == 3 && strips.all(|strip| is_switch(strip.variable))
}

/// Whether the two rows rise and fall against each other on the same variables.
fn is_other_side(problem: &Problem, row: RowId, other: RowId) -> bool {
    let (own, others) = (problem.strips_in(row), problem.strips_in(other));
    let is_opposite = |(own, other): (&Strip, &Strip)| {
        own.variable == other.variable
            && problem.exact_entries(own).eq(problem.exact_entries(other).map(|entry| -entry))
    };
    // A total's own quantity may stand for a range of sums, so it need not match.
    let mismatches = own.clone().zip(others.clone()).filter(|&pair| !is_opposite(pair));
    other != OBJECTIVE && own.len() == others.len() && mismatches.take(2).count() < 2
}
