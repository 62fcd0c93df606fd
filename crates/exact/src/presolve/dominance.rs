//! A level is never needed if another of its variable is at least as good for every row.

use crate::problem::{LevelId, Problem};
use crate::tape::Tape;

/// Each level is compared with the first and with this many just below it, to keep the work linear.
const NEIGHBOURS: usize = 4;

/// Disallows dominated levels. Of two equal levels, the lower stays.
pub(crate) fn drop_dominated(problem: &Problem, allowed: &mut [bool], tape: &mut Tape) {
    for variable in problem.variable_ids() {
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
        for upper in levels.clone().skip(1) {
            let near = upper.saturating_sub(NEIGHBOURS).max(levels.start + 1)..upper;
            for lower in near.rev().chain([levels.start]) {
                if !allowed[lower] {
                    continue;
                }
                if dominates(lower, upper) {
                    allowed[upper] = false;
                    tape.dominated(problem, upper, lower);
                    break;
                }
                if dominates(upper, lower) {
                    allowed[lower] = false;
                    tape.dominated(problem, lower, upper);
                }
            }
        }
    }
}
