//! Lines that reach far beyond what some row can bear.
//!
//! A payment with no `max`, or with a huge one, ends where its payer has nothing left. Ending it near there turns a
//! ray into an ordinary line, and leaves digits for the rest of its rows.

use concessions_model::Rational;

use super::domains::Domains;
use crate::problem::{Draft, LevelId, Link, OBJECTIVE, Part, Point, Problem, RowId, VarId};
use crate::proof_log::{Effect, ProofLog, Restatement};
use crate::query::Work;
use crate::search::Search;
use crate::target::Target;
use crate::technique::Technique;

/// A line with an end is shortened only to less than 2 to this power of its length.
const WORTHWHILE_BITS: i64 = -6;
/// One line's end can limit another's. Two can do so to each other for ever.
const MOST_PASSES: usize = 4;

/// Solves the problem with shorter lines if any can be, and says whether it did.
pub(crate) fn solve_shortened(search: &mut Search) -> bool {
    let (problem, target) = (search.problem, search.target());
    let (mut shortest, mut ends) = (None::<Part>, Vec::new());
    for _ in 0..if problem.has_lines { MOST_PASSES } else { 0 } {
        let current = shortest.as_ref().map_or(problem, |part| &part.problem);
        let shares = shares(current, &target, search.run.is_proving());
        let count = shares.iter().flatten().count();
        search.work += 4 * problem.size() as Work;
        if count == 0 || search.run.is_stopped() {
            break;
        }
        search.run.count(Technique::Shortening, count);
        let mut part = shortened(current, &shares);
        for (variable, limit) in problem.variable_ids().zip(&shares) {
            let x = &part.problem.levels[part.problem.levels_of(variable).end() - 1].x;
            ends.extend(limit.as_ref().map(|(_, row)| End { variable, at: x.clone(), row: *row }));
        }
        if let Some(before) = &shortest {
            part.origins.iter_mut().for_each(|origin| *origin = before.origins[*origin]);
        }
        shortest = Some(part);
    }
    let Some(mut part) = shortest else { return false };
    let run = search.run.without(&[Technique::Shortening]);
    let log = prove(problem, &ends, &mut part.problem, run.log());
    search.on_part(&part, Point::at(problem.best_levels()), log, |query| run.solve(&part.problem, query));
    true
}

/// The new end of a line, from which on `row` cannot be kept.
struct End {
    variable: VarId,
    at: Rational,
    row: RowId,
}

/// The steps from `problem` to the `shortened` one, which gets their names.
fn prove(problem: &Problem, ends: &[End], shortened: &mut Problem, log: ProofLog) -> ProofLog {
    let mut cuts = vec![Vec::new(); problem.variables.len()];
    ends.iter().for_each(|end| cuts[end.variable].push(end.at.clone()));
    let restatement = Restatement::new(problem, &cuts, log);
    restatement.rename(shortened);
    let mut log = restatement.finish().log;
    ends.iter().for_each(|end| log.row(Effect::Drops, shortened, end.row));
    log
}

/// For each variable, the share of its last line that is left, if that is worth a change, and the row that says so.
///
/// A proof drops whole pieces of single quantities. So `for_proof` a little is left of every line, and all of a blend.
fn shares(problem: &Problem, target: &Target, for_proof: bool) -> Vec<Option<(Rational, RowId)>> {
    let domains = Domains::new(problem, problem.all_levels(), problem.fixed_target(target));
    let share = |variable: VarId| {
        let last = Some(problem.levels_of(variable).end() - 1).filter(|&last| problem.is_joined(last))?;
        if for_proof && problem.is_blend(variable) || problem.variables[variable].is_range() {
            return None;
        }
        let is_ray = problem.levels[last].link == Link::Ray;
        let limits = problem.strip_ids(variable).filter_map(|id| {
            let (strip, room) = (&problem.strips[id], domains.slack_at(id, last - 1).max(for_proof.into()));
            let row = &problem.rows[strip.row];
            let is_free = row.rises || strip.row == OBJECTIVE && target.value().is_none();
            if is_free || !is_ray && domains.slack_at(id, last) >= 0 {
                return None;
            }
            let fall = Some(-problem.rise(strip, last)).filter(Rational::is_positive)?;
            Some((Rational::from(room) * &row.unit / fall, strip.row))
        });
        let (share, row) = limits.min()?;
        if share.is_zero() {
            return Some((share, row));
        }
        // A power of two keeps the numbers short.
        (is_ray || share.magnitude() < WORTHWHILE_BITS).then(|| (Rational::power_of_two(share.magnitude()), row))
    };
    problem.variable_ids().map(share).collect()
}

fn shortened(problem: &Problem, shares: &[Option<(Rational, RowId)>]) -> Part {
    let mut draft = Draft::like(problem, std::iter::empty());
    let mut origins = Vec::with_capacity(problem.levels.len());
    for variable in problem.variable_ids() {
        let levels = problem.levels_of(variable);
        let Some((share, _)) = &shares[variable] else {
            origins.extend(levels);
            draft.copy_variable(problem, variable);
            continue;
        };
        let last = levels.end() - 1;
        let kept = levels.filter(|&level| level != last || share.is_positive());
        let moved = |level: LevelId, figure: &dyn Fn(LevelId) -> Rational| match level == last {
            true => figure(last - 1) + (figure(last) - figure(last - 1)) * share,
            false => figure(level),
        };
        let link = |level: LevelId| if level == last { Link::Line } else { problem.levels[level].link };
        let new_levels = kept.clone().map(|level| (moved(level, &|l| problem.levels[l].x.clone()), link(level)));
        draft.variable(problem.variables[variable].label.clone(), new_levels);
        for strip in problem.strips_of(variable) {
            let entries: Vec<_> = kept.clone().map(|level| moved(level, &|l| problem.exact(strip, l))).collect();
            draft.strip(strip.row, entries.iter());
        }
        origins.extend(kept);
    }
    Part { problem: draft.finish(), origins }
}
