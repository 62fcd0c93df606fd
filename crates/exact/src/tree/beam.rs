//! Beam search: go down the tree a layer at a time, keeping only the most promising nodes of each layer.
//! It proves nothing, but finds far better solutions than depth-first search does in the same time.

use super::branching::PseudoCosts;
use super::core::Core;
use super::node::Node;
use super::worker::{Cutoff, Shared, Waiting, Worker};
use crate::problem::LevelId;
use crate::search::Search;

/// A layer is dealt out to this many workers, whatever the number of threads.
const WORKERS: usize = 4;

/// Returns the rounded levels of the deepest node, which are close to a solution even if none was found.
pub(super) fn search(search: &mut Search, core: &Core, costs: &mut PseudoCosts, width: usize) -> Vec<LevelId> {
    let run = search.run.for_neighbourhoods();
    let mut cutoff = Cutoff::new(core, search.target());
    let mut workers: Vec<_> =
        (0..WORKERS.min(width)).map(|_| (Worker::new(core, cutoff.clone(), 1.0, &run), Vec::new())).collect();
    let mut layer = vec![(0.0, Waiting::root(Node::root(core)))];
    let mut deepest = Vec::new();
    search.run.among_threads(|| {
        while !layer.is_empty() && !search.is_over() {
            let count = workers.len();
            for (index, (_, waiting)) in layer.drain(..).enumerate() {
                let worker = &mut workers[index % count].0;
                if index < width { worker.waiting.push_back(waiting) } else { worker.recycle(waiting.node) }
            }
            let shared = Shared::new(core, search);
            search.run.each(&mut workers, |(worker, children)| {
                worker.cutoff = cutoff.clone();
                worker.costs.clone_from(costs);
                worker.expand(&shared, children);
            });
            costs.merge(workers.iter().map(|(worker, _)| &worker.costs));
            for (worker, children) in &mut workers {
                search.work += worker.meter.take();
                search.run.count_nodes(std::mem::take(&mut worker.nodes));
                if worker.found.take().is_some_and(|solution| search.offer(solution)) {
                    cutoff = Cutoff::new(core, search.target());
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
