//! A level is never needed if another of its variable is at least as good for every row.

use crate::problem::{Id, Ids, LevelId, Link, Problem, VarId};
use crate::proof_log::ProofLog;

/// Each level is compared with the first and with this many just below it, to keep the work linear.
const NEIGHBOURS: usize = 4;

/// Disallows dominated levels. Of two equal levels, the lower stays.
pub(crate) fn drop_dominated(problem: &Problem, allowed: &mut [bool], log: &mut ProofLog) {
    for variable in problem.variable_ids() {
        let shape = &problem.variables[variable];
        // A proof would still count a range's first lines when it rounds a target.
        if shape.has_lines && !shape.is_range() {
            drop_first_lines(problem, variable, allowed);
        } else if !shape.has_lines && !shape.label.hides_pieces {
            drop_steps(problem, variable, allowed, log);
        }
    }
}

/// Drops the start of each first line that rises in every row. A proof needs no step for this: under any weights
/// the line's end is at least as good, and no branch comes between them.
fn drop_first_lines(problem: &Problem, variable: VarId, allowed: &mut [bool]) {
    for level in problem.levels_of(variable).skip(1) {
        let rises = || problem.strips_of(variable).iter().all(|strip| problem.compare(strip, level, level - 1).is_ge());
        if problem.levels[level].link != Link::Line || !rises() {
            break;
        }
        allowed[level - 1] = false;
    }
}

fn drop_steps(problem: &Problem, variable: VarId, allowed: &mut [bool], log: &mut ProofLog) {
    let (strips, levels) = (problem.strips_of(variable), problem.levels_of(variable));
    // The strips that last told two levels apart are likely to tell the next two apart as well.
    let mut witnesses = [0, 0];
    let mut dominates = |a: LevelId, b: LevelId| {
        let witness = &mut witnesses[usize::from(a < b)];
        let worse = |index: &usize| problem.compare(&strips[*index], a, b).is_lt();
        let found = std::iter::once(*witness).chain(0..strips.len()).find(worse);
        *witness = found.unwrap_or(*witness);
        found.is_none()
    };
    let first = levels.start();
    for upper in levels.skip(1) {
        let nearest = LevelId::new(upper.index().saturating_sub(NEIGHBOURS)).max(first + 1);
        for lower in Ids::new(nearest, upper).rev().chain([first]) {
            if !allowed[lower] {
                continue;
            }
            if dominates(lower, upper) {
                allowed[upper] = false;
                log.dominated(problem, upper, lower);
                break;
            }
            if dominates(upper, lower) {
                allowed[lower] = false;
                log.dominated(problem, lower, upper);
            }
        }
    }
}
