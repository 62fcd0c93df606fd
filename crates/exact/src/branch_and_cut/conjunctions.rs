//! Rows that say "this only with all of those", taken apart.
//!
//! A step at the top of a total gives the row x + y + z ≥ 3·t. Its relaxation lets t be a third for x alone, where the rows
//! x ≥ t, y ≥ t and z ≥ t hold it at 0. They also imply the sum, which can then be left out.

use concessions_model::Rational;

use crate::problem::{Derived, Inequality, Problem, RowId, Strip};
use crate::proof_log::Lemmas;

/// The rows for the parts of each conjunction, and for each row of `problem` whether it was one.
pub(super) fn take_apart(problem: &Problem, lemmas: &mut Lemmas) -> (Vec<Derived>, Vec<bool>) {
    let mut parts = Vec::new();
    let mut is_replaced = vec![false; problem.rows.len()];
    for row in problem.constraints() {
        let Some(switch) = switch_of(problem, row) else { continue };
        is_replaced[row] = true;
        for part in problem.strips_in(row).filter(|strip| strip.variable != switch.variable) {
            parts.push(state_part(problem, switch, part, lemmas));
        }
    }
    (parts, is_replaced)
}

/// The least and the greatest entry of `strip`, and the least that it can lose against the greatest.
fn extremes(problem: &Problem, strip: &Strip) -> (i64, i64, i64) {
    let entries = problem.entries(strip).iter().copied();
    let (bottom, top) = (entries.clone().min().unwrap_or(0), entries.clone().max().unwrap_or(0));
    (bottom, top, entries.filter(|&entry| entry < top).max().map_or(i64::MAX, |second| top - second))
}

/// The strip at whose top `row` holds whatever the others do, and below whose top it needs all the others at theirs.
pub(super) fn switch_of(problem: &Problem, row: RowId) -> Option<&Strip> {
    let strips = problem.strips_in(row);
    let is_steps = |strip: &Strip| !problem.variables[strip.variable].has_lines;
    if problem.rows[row].rounded || strips.len() < 3 || !strips.clone().all(is_steps) {
        return None;
    }
    let mut others: Vec<_> = strips.map(|strip| (strip, extremes(problem, strip))).collect();
    let steepest = (0..others.len()).max_by_key(|&place| others[place].1.2)?;
    let (switch, (bottom, top, loss)) = others.swap_remove(steepest);
    let others = others.iter().map(|&(_, extremes)| extremes);
    let constant = problem.rows[row].fixed_constant;
    let worst = constant + top + others.clone().map(|(bottom, _, _)| bottom).sum::<i64>();
    let slack = constant + bottom + others.clone().map(|(_, top, _)| top).sum::<i64>();
    let needs_all = slack >= 0 && others.clone().all(|(_, _, loss)| loss > slack);
    (loss == top - bottom && worst >= 0 && needs_all).then_some(switch)
}

/// The row by which `switch` or `part` is at its top.
fn state_part(problem: &Problem, switch: &Strip, part: &Strip, lemmas: &mut Lemmas) -> Derived {
    let at_top = |strip: &Strip| {
        let (_, top, _) = extremes(problem, strip);
        (strip.variable, problem.entries(strip).iter().map(|&entry| i64::from(entry == top)).collect())
    };
    let mut terms = vec![at_top(switch), at_top(part)];
    terms.sort_by_key(|(variable, _)| *variable);
    lemmas.state(problem, Inequality { constant: -1, terms }, |lemmas, neither| {
        // With this weight on being below the top, neither strip gains by being there.
        let weight = Rational::from(extremes(problem, switch).2.max(extremes(problem, part).2));
        lemmas.log.contradiction(problem, [problem.per_unit(switch.row, 1)], &[(neither, weight)]);
    })
}
