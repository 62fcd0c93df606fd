//! Funds with many members, such as a budget that thousands of voters pool.
//!
//! Members who pay at the same rates are first treated as one agent. That is a relaxation with a handful of rows,
//! each a weighted sum of agents' rows, so a proof can speak of them. Its best point is then shared out among the
//! real members. Where that fails, some in a class can afford what others cannot, so the class is divided by that
//! and the search repeats. A few rounds are usually enough.

mod fund;
mod settling;

use std::collections::BTreeMap;

use crate::problem::{Beyond, Id, Point, Problem};
use crate::query::{Query, Work};
use crate::search::Search;
use crate::technique::Technique;
use fund::{Class, Fund};
use settling::Regime;

/// A fund with fewer members is searched as it is, unless they are this many for each other variable.
const MANY_MEMBERS: [usize; 2] = [128, 3];
/// No fund with fewer payments is worth a look.
const FEWEST_PAYMENTS: usize = 24;
/// The work that a relaxation gets at first. It grows whenever that divides no class.
const FIRST_BUDGET: Work = 100_000_000;
/// The work of a round for each member, apart from the search.
const WORK_EACH: Work = 1000;

/// Solves the problem by classes if it has a large fund, and says whether it did.
pub(crate) fn solve_by_classes(search: &mut Search) -> bool {
    let (problem, run) = (search.problem, search.run);
    let Some(fund) = problem.has_lines.then(|| Fund::find(problem, run.threshold(FEWEST_PAYMENTS))).flatten() else {
        return false;
    };
    let [many, each] = MANY_MEMBERS.map(|usual| run.threshold(usual));
    if fund.members.len() < many.min(each * fund.others.len()) {
        return false;
    }
    let mut classes = fund.classes();
    if 2 * classes.len() > fund.members.len() {
        return false;
    }
    let mut budget = run.threshold(FIRST_BUDGET);
    while !search.is_over() {
        run.count(Technique::Payments, 1);
        let relaxation = fund.relaxation(&classes);
        let query = Query { budget: budget.min(search.remaining_work()), reports: false, ..search.remaining_query() };
        let solved = run.solve(&relaxation, &query);
        search.work += solved.work + WORK_EACH * fund.members.len() as Work;
        search.refute(solved.refuted.max(query.floor), solved.log);
        let count = classes.len();
        if let Some(relaxed) = solved.incumbent {
            // Sharing out one point says nothing about a limit or a ray.
            if relaxed.beyond != Beyond::Nothing {
                return false;
            }
            let mut point = without_payments(&fund, &relaxation, &relaxed.point);
            let regimes = settling::settle(&fund, &mut point);
            let real = problem.check(point);
            if !real.as_ref().is_ok_and(|real| real.value >= relaxed.value) {
                classes = divided(classes, &regimes);
            }
            real.into_iter().for_each(|real| _ = search.offer(real));
        }
        if classes.len() == count {
            budget = budget.saturating_mul(4);
        }
    }
    true
}

/// The problem's point at which nobody pays, and all else is as at `point` of the `relaxation`.
fn without_payments(fund: &Fund, relaxation: &Problem, point: &Point) -> Point {
    let problem = fund.problem;
    let mut real = Point::at(problem.first_levels());
    for (&variable, copy) in fund.others.iter().zip(relaxation.variable_ids()) {
        let place = point.levels[copy].index() - relaxation.levels_of(copy).start().index();
        real.set(variable, (real.levels[variable] + place, point.shares[copy].clone()));
    }
    real
}

fn divided(classes: Vec<Class>, regimes: &[Regime]) -> Vec<Class> {
    let by_regime = |class: Class| {
        let mut parts = BTreeMap::<_, Class>::new();
        class.into_iter().for_each(|member| parts.entry(regimes[member]).or_default().push(member));
        parts.into_values()
    };
    classes.into_iter().flat_map(by_regime).collect()
}
