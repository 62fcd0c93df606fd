//! Branch-and-bound for problems small or dense enough for a full tableau.
//!
//! The search runs in rounds with a falling target. A round looks only for solutions close to the bound, which
//! rules out most levels at the root and keeps its tree small. If it finds none, the target is a new bound and
//! the next round aims lower. The first round that finds one also proves the best.

mod beam;
mod bound;
mod branching;
mod core;
mod descent;
mod forks;
mod kernels;
mod node;
mod parallel;
mod primal;
mod root;
mod rows;
mod simplex;
mod ties;
mod worker;

use crate::heuristics::{Guide, Improver};
use crate::problem::Point;
use crate::search::Search;
use crate::technique::Technique;
use branching::PseudoCosts;
use descent::Descent;
pub(crate) use descent::{FASTEST_DEEPENING, Pace, SLOWEST_DEEPENING, deepening};
pub(crate) use forks::{Fork, Forks, forks};
use parallel::Tree;
use primal::Primal;
use root::Root;

/// With this many variables between levels, the first exact program is a long way off, so a solution at levels
/// comes first.
const MANY_SPLITS: usize = 64;

/// Solves the relaxation. Unless that ends the search, returns each level's share and the bound.
pub(crate) fn relax(search: &mut Search) -> Option<(Vec<f64>, f64)> {
    let root = Root::new(search);
    Some((root.shares(), root.bound()?.to_f64())).filter(|_| !search.is_over())
}

/// Solves the relaxation, and returns each row's weight for its fixed-point entries.
pub(crate) fn weights(search: &mut Search) -> Vec<f64> {
    Root::new(search).guide().weights
}

pub(crate) fn solve(search: &mut Search) {
    solve_beside(search, |_| {});
}

/// The same, with a call of `rival` now and then, which may work on the search too.
pub(crate) fn solve_beside(search: &mut Search, rival: impl FnMut(&mut Search)) {
    if search.is_over() {
        return;
    }
    let root = Root::new(search);
    in_rounds(search, &root, rival);
}

/// Searches until the search is over, and returns what that has taught about branching, and how far the target fell.
fn in_rounds<'a>(
    search: &mut Search<'a>,
    root: &Root<'a>,
    mut rival: impl FnMut(&mut Search),
) -> (PseudoCosts, Descent) {
    let Guide { weights, levels } = root.guide();
    search.try_point(Point::at(levels.clone()));
    if search.problem.has_lines && search.incumbent.is_none() && root.split_count() >= MANY_SPLITS {
        Improver::round(search, levels, &weights);
    }
    let mut costs = PseudoCosts::new(search.problem.levels.len());
    let mut descent = Descent::new(root, search);
    let mut primal = Primal::new(search, root);
    while !search.is_over() {
        let target = descent.target(search);
        search.run.count(Technique::FallingTarget, usize::from(target > search.target()));
        let before = search.work;
        let allowed = root.allowed(&target);
        if let Some(known) = &search.known {
            known.assert_kept("the root's weights", &target, |level| allowed[level]);
        }
        let core = root.core_with(&allowed, search);
        let setting_up = search.work - before;
        let mut tree = Tree::new(&core, target, costs.for_core(&core), root.log.clone(), search);
        while !search.is_over() {
            tree.advance(search, primal.patience(search, descent.top.as_ref()));
            costs.keep(&core, &tree.costs);
            if let Some((target, log)) = tree.conclusion() {
                search.refute(target, log);
                descent.deepen(tree.work, setting_up);
                break;
            }
            if !search.is_over() {
                primal.take_turn(search, root, &mut costs);
                rival(search);
            }
        }
    }
    (costs, descent)
}
