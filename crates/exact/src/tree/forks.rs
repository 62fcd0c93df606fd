//! The top of a search tree, as parts of about equal size that can be searched apart.
//!
//! A subtree's size grows steeply with the room between its bound and the target, so the node with the most room is
//! forked next. Floats choose the forks, and decide nothing: whatever they are, the parts cover every outcome.

use concessions_model::{Rational, VariableId};

use super::branching::PseudoCosts;
use super::core::COST_ROW;
use super::descent::Pace;
use super::node::Node;
use super::root::Root;
use super::worker::{Cutoff, Shared, Worker};
use crate::query::Work;
use crate::search::Search;

/// How often a split is tried out before its pseudo-costs are trusted. A poor one is dear at the top of a tree.
const TRIALS: f32 = 8.0;
/// The work of the rounds that teach the pseudo-costs beforehand.
const TRAINING: Work = 200_000_000;
/// The work that each fork may take on average.
const WORK_OF_FORK: Work = 20_000_000;
/// How many blocks of tableau the nodes may keep.
const MEMORY: usize = 1 << 22;
/// The share of the root's room that each level of depth counts as, where bounds say little.
const DEPTH: f64 = 0.005;

/// The whole is part 0, and fork k makes the parts 2k + 1, below `at`, and 2k + 2.
pub(crate) struct Fork {
    pub part: usize,
    pub variable: VariableId,
    pub at: Rational,
}

pub(crate) struct Forks {
    pub forks: Vec<Fork>,
    /// The parts that they leave, the largest first.
    pub order: Vec<usize>,
    /// That of the rounds which taught the pseudo-costs.
    pub pace: Option<Pace>,
}

struct Leaf {
    part: usize,
    depth: usize,
    /// The greater, the longer its search should take.
    size: f64,
    /// `None` if it is not worth a fork.
    node: Option<Box<Node>>,
}

/// Up to `count` forks on variables that `may_fork`.
pub(crate) fn forks(search: &mut Search, count: usize, may_fork: impl Fn(VariableId) -> bool) -> Forks {
    let root = Root::new(search);
    let mut costs = PseudoCosts::new(search.problem.levels.len());
    let mut pace = None;
    search.take_turn(search.run.threshold(TRAINING), |search| {
        let (learnt, descent) = super::in_rounds(search, &root, |_| {});
        costs = learnt;
        pace = descent.pace();
    });
    let (target, problem) = (search.target(), search.problem);
    let core = root.core_with(&root.allowed(&target), search);
    let cutoff = Cutoff::new(&core, target);
    let (floor, shared) = (cutoff.float, Shared::new(&core, search));
    let mut worker = Worker::new(&core, cutoff, TRIALS, search.run);
    worker.costs = costs.for_core(&core);
    worker.meter.limit = WORK_OF_FORK.saturating_mul(count as Work);

    let mut leaves = vec![Leaf { part: 0, depth: 0, size: 0.0, node: Some(Box::new(Node::root(&core))) }];
    let (mut forks, mut first_room) = (Vec::new(), None);
    while forks.len() < count && !worker.meter.stopped {
        let open = leaves.iter().enumerate().filter(|(_, leaf)| leaf.node.is_some());
        let Some((place, _)) = open.max_by(|a, b| a.1.size.total_cmp(&b.1.size)) else { break };
        let node = leaves[place].node.take().expect("the leaf is open");
        let Some((level, sides)) = worker.fork(&shared, node) else { continue };
        let variable = problem.quantity(problem.variable_of(level));
        if !may_fork(variable) {
            continue;
        }
        let Leaf { part, depth, .. } = leaves.swap_remove(place);
        for (side, mut node) in sides.into_iter().enumerate() {
            let size = node.as_ref().map_or(f64::NEG_INFINITY, |node| {
                let room = (node.values[COST_ROW] - floor).max(f64::MIN_POSITIVE);
                room / *first_room.get_or_insert(room) - DEPTH * depth as f64
            });
            node.iter_mut().filter(|node| node.size() * count > MEMORY).for_each(|node| node.pack(&core));
            leaves.push(Leaf { part: 2 * forks.len() + 1 + side, depth: depth + 1, size, node });
        }
        forks.push(Fork { part, variable, at: problem.levels[level].x.clone() });
    }
    leaves.sort_by(|a, b| b.size.total_cmp(&a.size));
    Forks { forks, order: leaves.into_iter().map(|leaf| leaf.part).collect(), pace }
}
