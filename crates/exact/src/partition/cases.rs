//! A few variables that spoil a row for the rest are decided first, and each case is then presolved afresh.
//!
//! Huge amounts, the "big M" of a model, leave no digits for the rest of their row, in floats or in fixed point. In
//! each case they are part of an exact constant. An odd amount among even ones hides the divisor that those share.

use num_integer::Integer;

use crate::problem::{LevelId, Problem, RowId, Strip};
use crate::query::Query;
use crate::search::Search;
use crate::target::Target;
use crate::technique::Technique;

/// How many times greater than the next a huge jump is.
const RATIO: i64 = 1 << 14;
/// With more huge jumps than this, the cases would be too many.
const MOST: usize = 12;

/// The most variables that may stand in the way of the rows' divisors.
const MOST_ODD: usize = 2;
/// In a shorter row, a divisor may be chance, and branching finds its effect soon enough.
const FEWEST_EVEN: usize = 18;

/// Solves the problem case by case if it has such variables, and says whether it has.
pub(crate) fn split(search: &mut Search) -> bool {
    let (problem, run) = (search.problem, search.run);
    let odd_jump = || odd_jump(problem, run.threshold(FEWEST_EVEN));
    let Some(split) = huge_jump(problem).or_else(|| run.uses(Technique::Divisors).then(odd_jump)?) else {
        return false;
    };
    run.count(Technique::Cases, 1);
    let levels = problem.levels_of(problem.variable_of(split));
    let upper_first = problem.best_level(problem.variable_of(split)) >= split;
    let (mut log, mut refuted) = (run.log(), Target::Any);
    log.branch(problem, split, upper_first);
    for upper in [upper_first, !upper_first] {
        if search.is_settled() {
            return true;
        }
        let allowed = problem.level_ids().map(|level| !levels.contains(level) || (level >= split) == upper);
        let query = Query { reports: false, ..search.remaining_query() };
        let solved = run.solve_within(problem, allowed.collect(), &query);
        solved.incumbent.map(|solution| search.offer(solution));
        search.work += solved.work;
        log.append(&solved.log);
        refuted = refuted.max(solved.refuted);
    }
    search.refute(refuted, log);
    true
}

/// The level just after a jump that keeps a row from having a divisor, if the whole problem has only a few such.
fn odd_jump(problem: &Problem, fewest: usize) -> Option<LevelId> {
    let mut odd = Vec::new();
    for levels in problem.constraints().filter_map(|row| odd_jumps_in(problem, row, fewest)) {
        odd.extend(levels);
        odd.sort_unstable();
        odd.dedup();
        if odd.len() > MOST_ODD {
            return None;
        }
    }
    odd.first().copied()
}

/// The levels just after the jumps that keep `row` from having a divisor, if they are few among `fewest` strips.
fn odd_jumps_in(problem: &Problem, row: RowId, fewest: usize) -> Option<Vec<LevelId>> {
    let strips = problem.strip_ids_in(row);
    if problem.rows[row].rounded || strips.len() < fewest.max(2 * (MOST_ODD + 1)) {
        return None;
    }
    // One of these runs has none of the odd variables.
    let divisors = strips.chunks_exact(strips.len() / (MOST_ODD + 1)).filter_map(|run| {
        let mut entries = run.iter().flat_map(|&id| problem.entries(&problem.strips[id]));
        entries.try_fold(0, |divisor: i64, entry| Some(divisor.gcd(entry)).filter(|&divisor| divisor != 1))
    });
    let divisor = divisors.filter(|&divisor| divisor > 1).reduce(|a, b| a.gcd(&b)).filter(|&divisor| divisor > 1)?;
    if problem.strips_in(row).any(|strip| problem.variables[strip.variable].has_lines) {
        return None;
    }
    let first_odd = |strip: &Strip| problem.levels_of(strip.variable).find(|&l| problem.entry(strip, l) % divisor != 0);
    let odd: Vec<_> = problem.strips_in(row).filter_map(first_odd).take(MOST_ODD + 1).collect();
    (odd.len() <= MOST_ODD).then_some(odd)
}

/// The level just after a huge jump, if the problem has some but not too many.
fn huge_jump(problem: &Problem) -> Option<LevelId> {
    let jumps = |strip: &'_ Strip| {
        let (entries, first) = (problem.entries(strip), problem.levels_of(strip.variable).start());
        (1..entries.len()).map(move |index| ((entries[index] - entries[index - 1]).abs(), first + index))
    };
    let mut huge = Vec::new();
    for row in problem.row_ids() {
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
        // One tiny amount among a few ordinary ones does not make them huge.
        if 2 * count <= problem.strips_in(row).len() {
            huge.extend(sorted[..count].iter().map(|&(_, level)| level).filter(|&level| !problem.is_joined(level)));
        }
    }
    huge.sort_unstable();
    huge.dedup();
    huge.first().copied().filter(|_| huge.len() <= MOST)
}
