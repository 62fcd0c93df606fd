//! Branch-and-bound for problems small or dense enough for a full tableau.
//!
//! The search runs in rounds with a falling target. A round looks only for solutions close to the bound, which
//! rules out most levels at the root and keeps its tree small. If it finds none, the target is a new bound and
//! the next round aims lower. The first round that finds one also proves the best.

mod bound;
mod branching;
mod core;
mod kernels;
mod lane;
mod node;
mod root;
mod simplex;
mod tree;

use concessions_model::Rational;

use self::core::Core;
use crate::improve::Improver;
use crate::run::Work;
use crate::search::Search;
use branching::PseudoCosts;
use root::Root;
use tree::Tree;

/// A search that is settled within this much work has no need of heuristics.
const QUICK: Work = 4_000_000;

pub(crate) fn solve(search: &mut Search) {
    let (problem, start) = (search.problem, search.work);
    let root = Root::new(search);
    if let Ok(solution) = problem.check(root.guide().levels) {
        search.offer(solution);
    }
    let mut costs = PseudoCosts::new(problem.levels.len());
    let mut descent = Descent::new(&root, search);
    let (mut improver, mut next_improvement) = (None, start + search.run.techniques.threshold(QUICK));
    while !search.is_over() {
        let target = descent.target(search);
        let core = Core::new(problem, &root.allowed(&target));
        search.work += 3 * problem.strips.len() as Work;
        let mut tree = Tree::new(&core, target.clone(), costs.for_core(&core), root.tape.clone(), search);
        while !search.is_over() {
            tree.advance(search, next_improvement.saturating_sub(search.work));
            if let Some((target, tape)) = tree.conclusion() {
                search.prove_below(&target, tape);
                break;
            }
            if search.work >= next_improvement {
                let spent = search.work - start;
                if search.run.techniques.improvement && !search.is_over() {
                    improver
                        .get_or_insert_with(|| Improver::new(search, root.guide()))
                        .advance(search, (spent as f64 * 0.1) as Work);
                }
                next_improvement = search.work + spent / 2;
            }
        }
        costs.keep(&core, &tree.costs);
        descent.deepen(tree.work);
    }
}

/// How far below the root's bound each round aims.
struct Descent {
    top: Rational,
    /// A target at or below this rules out nothing.
    bottom: Rational,
    /// The first depth, and the multiple of it that is next.
    unit: Rational,
    depth: f64,
    /// The last round's depth and work.
    last: Option<(f64, f64)>,
}

impl Descent {
    fn new(root: &Root, search: &Search) -> Self {
        let mut losses: Vec<_> = root.losses().into_iter().filter(|&loss| loss > 0).collect();
        losses.sort_unstable();
        let rank = root.node.basis.iter().filter(|&&member| root.core.is_level(member)).count() + 8;
        let unit = root.amount(losses.get(rank).or(losses.last()).copied().unwrap_or(0));
        let (top, bottom) =
            (root.bound().unwrap_or_else(|| search.bound.clone()), search.problem.unconstrained_worst());
        let unit = unit.max(search.lattice.step.clone());
        // An earlier search may have lowered the bound already.
        let depth = ((&top - &search.bound) / &unit).to_f64() * 1.2;
        Self { top, bottom, unit, depth: depth.max(1.0), last: None }
    }

    fn target(&self, search: &Search) -> Rational {
        let at = |depth: f64| Some(&self.top - &self.unit * Rational::from_f64(depth as f32 as f64)?);
        match at(self.depth) {
            Some(target) if target > self.bottom && search.run.techniques.falling_target && !search.quest.decision => {
                search.lattice.at_or_above(&target).min(search.bound.clone()).max(search.target())
            }
            _ => search.target(),
        }
    }

    fn deepen(&mut self, work: Work) {
        let work = work as f64;
        let growth = match self.last.replace((self.depth, work)) {
            Some((depth, before)) if work > 100_000.0 => {
                let exponent = ((work / before).ln() / (self.depth / depth).ln()).max(2.0);
                4.0_f64.powf(1.0 / exponent).clamp(1.05, 1.6)
            }
            _ => 1.6,
        };
        self.depth *= growth;
    }
}
