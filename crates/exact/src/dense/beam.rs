//! Beam search: go down the tree a layer at a time, keeping only the most promising nodes of each layer.
//! It proves nothing, but finds far better solutions than depth-first search does in the same time.

use super::branching::PseudoCosts;
use super::core::Core;
use super::lane::{Lane, Shared, Target, Waiting};
use super::node::Node;
use crate::problem::LevelId;
use crate::search::Search;

/// A layer is dealt out to this many lanes, whatever the number of threads.
const LANES: usize = 4;

/// Returns the rounded levels of the deepest node, which are close to a solution even if none was found.
pub(super) fn search(search: &mut Search, core: &Core, costs: &mut PseudoCosts, width: usize) -> Vec<LevelId> {
    let run = search.run.for_neighbourhoods();
    let mut target = Target::new(core, search.target());
    let mut lanes: Vec<_> =
        (0..LANES.min(width)).map(|_| (Lane::new(core, target.clone(), 1.0, &run), Vec::new())).collect();
    let mut layer = vec![(0.0, Waiting::root(Node::root(core)))];
    let mut deepest = Vec::new();
    search.run.among_threads(|| {
        while !layer.is_empty() && !search.is_over() {
            let count = lanes.len();
            for (index, (_, waiting)) in layer.drain(..).enumerate() {
                let lane = &mut lanes[index % count].0;
                if index < width { lane.waiting.push_back(waiting) } else { lane.recycle(waiting.node) }
            }
            let shared = Shared { core, quest: &search.quest, lattice: &search.lattice };
            search.run.each(&mut lanes, |(lane, children)| {
                lane.target = target.clone();
                lane.costs.clone_from(costs);
                lane.expand(&shared, children);
            });
            costs.merge(lanes.iter().map(|(lane, _)| &lane.costs));
            for (lane, children) in &mut lanes {
                search.work += lane.meter.take();
                search.run.count_nodes(std::mem::take(&mut lane.nodes));
                if lane.found.take().is_some_and(|solution| search.offer(solution)) {
                    target = Target::new(core, search.target());
                }
                layer.append(children);
            }
            layer.sort_by(|a, b| b.0.total_cmp(&a.0));
            if let Some((_, best)) = layer.first() {
                deepest = best.node.rounded(core);
            }
        }
    });
    core.lift(deepest.into_iter())
}
