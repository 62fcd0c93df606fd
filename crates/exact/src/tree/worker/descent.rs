//! How a worker goes from a node to its children: depth first, or one level at a time.

use super::examine::Fate;
use super::{Shared, Waiting, Worker};
use crate::problem::LevelId;
use crate::query::Work;
use crate::target::Target;
use crate::tree::branching::Split;
use crate::tree::core::{COST_ROW, Core};
use crate::tree::node::Node;
use crate::tree::simplex::Status;

impl Worker<'_> {
    /// Searches until the subtree is done, `slice` is spent or a decision is reached.
    pub fn advance(&mut self, shared: &Shared, slice: Work) {
        let (core, end) = (shared.core, self.meter.work + slice);
        while self.meter.work < end && !self.meter.stopped && self.cutoff.target != Target::Infinite {
            let Some(Waiting { mut node, origin }) = self.waiting.pop_back() else { break };
            self.nodes += 1;
            let (split, upper_first) = match self.examine_checked(shared, &mut node, origin) {
                Fate::Branch(split, upper_first) => (split, upper_first),
                Fate::Refuted => {
                    self.spare.push(node);
                    continue;
                }
                Fate::Undecided => return self.waiting.push_back(Waiting { node, origin: None }),
            };
            self.log.branch(core.problem, core.origins[split.level], upper_first);
            let [first, second] = self.children(core, node, split, upper_first);
            self.waiting.push_back(second);
            self.waiting.push_back(first);
        }
    }

    /// Branches every waiting node once, and adds the children that stay above the target with their promise:
    /// the objective, less part of what the splits ahead are expected to cost.
    pub fn expand(&mut self, shared: &Shared, children: &mut Vec<(f64, Waiting)>) {
        let core = shared.core;
        while let Some(Waiting { mut node, .. }) = self.waiting.pop_back() {
            self.nodes += 2;
            let Fate::Branch(split, upper_first) = self.examine(shared, &mut node, None) else {
                self.spare.push(node);
                continue;
            };
            for mut child in self.children(core, node, split, upper_first) {
                let status = self.relax(core, &mut child.node, self.cutoff.float, child.origin.take());
                if status == Status::Optimal {
                    self.splits.find(core, &child.node);
                    let falls = self.splits.found.iter().map(|&split| self.costs.expect(split));
                    let ahead: f64 = falls.map(|[lower, upper]| lower.min(upper)).sum();
                    let promise = child.node.values[COST_ROW] - 0.5 * ahead;
                    children.push((if self.splits.found.is_empty() { f64::INFINITY } else { promise }, child));
                } else {
                    self.spare.push(child.node);
                }
            }
        }
    }

    /// The level at which `node` would branch, and its lower and its upper side, solved, if they stay above the target.
    pub fn fork(&mut self, shared: &Shared, mut node: Box<Node>) -> Option<(LevelId, [Option<Box<Node>>; 2])> {
        let Fate::Branch(split, _) = self.examine(shared, &mut node, None) else { return None };
        let sides = self.children(shared.core, node, split, false).map(|Waiting { mut node, origin }| {
            (self.relax(shared.core, &mut node, self.cutoff.float, origin) == Status::Optimal).then_some(node)
        });
        Some((shared.core.origins[split.level], sides))
    }

    /// The side to search first, and the other.
    #[inline]
    fn children(&mut self, core: &Core, mut node: Box<Node>, split: Split, upper_first: bool) -> [Waiting; 2] {
        let origin = |upper| (split.upper_share > 0.0).then_some((split, upper, node.values[COST_ROW]));
        let (mut first, origins) = (self.spare.pop().unwrap_or_default(), [origin(upper_first), origin(!upper_first)]);
        first.copy_from(&node);
        first.split(core, split.level, upper_first);
        node.split(core, split.level, !upper_first);
        self.meter.spend(node.size() + 3 * node.columns.len() + node.keys.len() / 8 + 200);
        [Waiting { node: first, origin: origins[0] }, Waiting { node, origin: origins[1] }]
    }
}
