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
mod kernels;
mod lane;
mod node;
mod root;
mod rows;
mod scout;
mod simplex;
mod tree;

use crate::search::Search;
use branching::PseudoCosts;
use descent::Descent;
use root::Root;
use scout::Scout;
use tree::Tree;

/// Solves the relaxation. Unless that ends the search, returns each level's share and the bound.
pub(crate) fn relax(search: &mut Search) -> Option<(Vec<f64>, f64)> {
    let root = Root::new(search);
    Some((root.shares(), root.bound()?.to_f64())).filter(|_| !search.is_over())
}

pub(crate) fn solve(search: &mut Search) {
    if search.is_over() {
        return;
    }
    let problem = search.problem;
    let root = Root::new(search);
    if let Ok(solution) = problem.check(root.guide().levels) {
        search.offer(solution);
    }
    let mut costs = PseudoCosts::new(problem.levels.len());
    let (mut descent, mut scout) = (Descent::new(&root, search), Scout::new(search, &root));
    while !search.is_over() {
        let (target, before) = (descent.target(search), search.work);
        let core = root.core_with(&root.allowed(&target), search);
        let setting_up = search.work - before;
        let mut tree = Tree::new(&core, target, costs.for_core(&core), root.tape.clone(), search);
        while !search.is_over() {
            tree.advance(search, scout.patience(search, &descent.top));
            costs.keep(&core, &tree.costs);
            if let Some((target, tape)) = tree.conclusion() {
                search.prove_below(&target, tape);
                break;
            }
            if !search.is_over() {
                scout.take_turn(search, &root, &mut costs);
            }
        }
        descent.deepen(tree.work, setting_up);
    }
}
