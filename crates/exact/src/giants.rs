//! A few amounts that dwarf the rest of their row leave no digits for the rest, in floats or in fixed point.
//! Deciding their variables first folds them into exact constants, and each case is then scaled afresh.

use crate::problem::{LevelId, Problem, Strip};
use crate::search::{Quest, Search};
use crate::strategy;

/// How many times greater than the next a giant's jump is.
const RATIO: i64 = 1 << 14;
/// With more giants than this, the cases would be too many.
const MOST: usize = 12;

/// Solves the problem case by case if it has giants, and says whether it has.
pub(crate) fn split(search: &mut Search) -> bool {
    let (problem, run) = (search.problem, search.run);
    let Some(cut) = giant_jump(problem) else { return false };
    let levels = problem.levels_of(problem.variable_of(cut));
    let upper_first = problem.best_level(problem.variable_of(cut)) >= cut;
    let (mut tape, mut bound) = (run.tape(), None);
    tape.branch(problem, cut, upper_first);
    for upper in [upper_first, !upper_first] {
        if search.is_settled() {
            return true;
        }
        let allowed = (0..problem.levels.len()).map(|level| !levels.contains(&level) || (level >= cut) == upper);
        let quest = Quest { reports: false, ..search.remaining_quest() };
        let solved = strategy::solve(problem, allowed.collect(), &quest, run);
        solved.best.map(|best| search.offer(best));
        search.work += solved.work;
        tape.append(&solved.tape);
        bound = bound.max(Some(solved.bound));
    }
    search.prove_at_most(&bound.unwrap_or_default(), tape);
    true
}

/// The level just after a giant jump, if the problem has some but not too many.
fn giant_jump(problem: &Problem) -> Option<LevelId> {
    let jumps = |strip: &'_ Strip| {
        let (entries, first) = (problem.entries(strip), problem.levels_of(strip.variable()).start);
        (1..entries.len()).map(move |index| ((entries[index] - entries[index - 1]).abs(), first + index))
    };
    let mut giants = Vec::new();
    for row in 0..problem.rows.len() {
        let all = problem.strips_in(row).flat_map(jumps);
        // A rounded row may show its small jumps as 0.
        let all = all.filter(|&(size, _)| size > 0 || problem.rows[row].rounded);
        let (least, most) =
            all.clone().fold((i64::MAX, 0), |(least, most), (size, _)| (least.min(size), most.max(size)));
        if most / RATIO <= least {
            continue;
        }
        let mut sorted: Vec<_> = all.collect();
        if sorted.len() > MOST + 1 {
            sorted.select_nth_unstable_by(MOST, |a, b| b.cmp(a));
            sorted.truncate(MOST + 1);
        }
        sorted.sort_unstable_by(|a, b| b.cmp(a));
        let count = sorted.windows(2).position(|pair| pair[0].0 / RATIO > pair[1].0).map_or(0, |last| last + 1);
        // One tiny amount among a few ordinary ones does not make giants of them.
        if 2 * count <= problem.strips_in(row).len() {
            giants.extend(sorted[..count].iter().map(|&(_, level)| level));
        }
    }
    giants.sort_unstable();
    giants.dedup();
    giants.first().copied().filter(|_| giants.len() <= MOST)
}
