//! Lines that reach far beyond what some row can bear.
//!
//! A payment with no `max`, or with a huge one, ends where its payer has nothing left. Ending it near there turns a
//! ray into an ordinary line, and leaves digits for the rest of its rows.

use concessions_model::Rational;

use super::domains::Domains;
use crate::problem::{Draft, LevelId, Link, OBJECTIVE, Part, Point, Problem, VarId};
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
    let mut shortest: Option<Part> = None;
    for _ in 0..if problem.has_lines { MOST_PASSES } else { 0 } {
        let current = shortest.as_ref().map_or(problem, |part| &part.problem);
        let shares = shares(current, &target);
        let count = shares.iter().flatten().count();
        search.work += 4 * problem.size() as Work;
        if count == 0 || search.run.is_stopped() {
            break;
        }
        search.run.count(Technique::Shortening, count);
        let mut part = shortened(current, &shares);
        if let Some(before) = &shortest {
            part.origins.iter_mut().for_each(|origin| *origin = before.origins[*origin]);
        }
        shortest = Some(part);
    }
    let Some(part) = shortest else { return false };
    let run = search.run.without(&[Technique::Shortening]);
    search.on_part(&part, Point::at(problem.best_levels()), run.log(), |query| run.solve(&part.problem, query));
    true
}

/// For each variable, the share of its last line that is left, if that is worth a change.
fn shares(problem: &Problem, target: &Target) -> Vec<Option<Rational>> {
    let domains = Domains::new(problem, problem.all_levels(), problem.fixed_target(target));
    let share = |variable: VarId| {
        let last = Some(problem.levels_of(variable).end() - 1).filter(|&last| problem.is_joined(last))?;
        let is_ray = problem.levels[last].link == Link::Ray;
        let limits = problem.strip_ids(variable).filter_map(|id| {
            let (strip, room) = (&problem.strips[id], domains.slack_at(id, last - 1).max(0));
            let row = &problem.rows[strip.row];
            let is_free = row.rises || strip.row == OBJECTIVE && target.value().is_none();
            if is_free || !is_ray && domains.slack_at(id, last) >= 0 {
                return None;
            }
            let fall = Some(-problem.rise(strip, last)).filter(Rational::is_positive)?;
            Some(Rational::from(room) * &row.unit / fall)
        });
        match limits.min()? {
            share if share.is_zero() => Some(share),
            // A power of two keeps the numbers short.
            share => (is_ray || share.magnitude() < WORTHWHILE_BITS).then(|| Rational::power_of_two(share.magnitude())),
        }
    };
    problem.variable_ids().map(share).collect()
}

fn shortened(problem: &Problem, shares: &[Option<Rational>]) -> Part {
    let mut draft = Draft::like(problem, std::iter::empty());
    let mut origins = Vec::with_capacity(problem.levels.len());
    for variable in problem.variable_ids() {
        let levels = problem.levels_of(variable);
        let Some(share) = &shares[variable] else {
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
