//! Depth-first search of one subtree, a slice of work at a time.

use std::collections::VecDeque;

use concessions_model::Rational;

use super::bound::{Weighing, refutes_exactly};
use super::branching::{Cut, Cuts, PseudoCosts, score};
use super::core::{Core, FLOAT_UNIT, Member};
use super::node::{Node, variable};
use super::simplex::{Simplex, Status};
use crate::problem::{Lattice, OBJECTIVE, RowId, Solution};
use crate::run::{Meter, Run, Work};
use crate::search::Quest;
use crate::tape::{Effect, Tape};

/// The least objective worth looking for, in each form that is needed.
#[derive(Clone)]
pub(super) struct Target {
    /// On the problem's lattice.
    pub value: Rational,
    /// On the core's, which may be coarser.
    raised: Rational,
    fixed: i64,
    float: f64,
}

impl Target {
    pub fn new(core: &Core, value: Rational) -> Self {
        let raised = core.lattice.at_or_above(&value);
        let fixed = core.fixed_target(&raised);
        Self { value, raised, fixed, float: fixed as f64 * FLOAT_UNIT - core.jitter * core.variable_count as f64 }
    }
}

/// What the lanes of one tree share and never change.
pub(super) struct Shared<'a> {
    pub core: &'a Core<'a>,
    pub quest: &'a Quest,
    pub lattice: &'a Lattice,
}

/// A node that waits to be searched.
pub(super) struct Waiting {
    pub node: Box<Node>,
    /// The cut that made it, the side that it is, and its parent's objective.
    origin: Option<(Cut, bool, f64)>,
}

impl Waiting {
    pub fn root(node: Node) -> Self {
        Self { node: Box::new(node), origin: None }
    }
}

pub(super) struct Lane<'a> {
    /// The next node is at the back, and the one nearest the root at the front.
    pub waiting: VecDeque<Waiting>,
    pub target: Target,
    /// The best solution found in this slice.
    pub found: Option<Solution>,
    pub costs: PseudoCosts,
    pub tape: Tape,
    pub meter: Meter<'a>,
    pub nodes: u64,
    /// How often a cut is tried out before its pseudo-costs are trusted.
    trials: f32,
    #[expect(clippy::vec_box, reason = "nodes move in and out of `waiting`, and a box moves quickly")]
    spare: Vec<Box<Node>>,
    simplex: Simplex,
    weighing: Weighing,
    cuts: Cuts,
}

/// What came of looking at a node.
enum Fate {
    Refuted,
    /// Branch at this cut, the upper side first or not.
    Branch(Cut, bool),
}

/// Floats may be off by this much, so a bound this close to the target is not worth an early exact test.
const NOISE: f64 = 2e-5;
/// A fall that passes the target counts as at most this many times the room that there was.
const MOST_FALL: f64 = 2.0;
/// The share of the columns that must look hopeless before an exact test is spent on dropping them.
const WORTH_DROPPING: f64 = 0.05;
const TRIAL_PIVOTS: usize = 20;
/// How many blocks a lane's spare nodes may keep from one slice to the next.
const SPARE_ROOM: usize = 1 << 14;

impl<'a> Lane<'a> {
    pub fn new(core: &Core, target: Target, trials: f32, run: &Run<'a>) -> Self {
        Self {
            waiting: VecDeque::new(),
            target,
            found: None,
            costs: PseudoCosts::default(),
            tape: run.tape(),
            meter: run.meter(),
            nodes: 0,
            trials,
            spare: Vec::new(),
            simplex: Simplex::new(core),
            weighing: Weighing::new(core),
            cuts: Cuts::new(),
        }
    }

    /// Searches until the subtree is done, `slice` is spent or a decision is reached.
    pub fn advance(&mut self, shared: &Shared, slice: Work) {
        let (core, end) = (shared.core, self.meter.work + slice);
        let decided = |found: &Solution| shared.quest.decision && found.value >= shared.quest.floor;
        while self.meter.work < end && !self.meter.stopped && !self.found.as_ref().is_some_and(decided) {
            let Some(Waiting { mut node, origin }) = self.waiting.pop_back() else { break };
            self.nodes += 1;
            let Fate::Branch(cut, upper_first) = self.examine(shared, &mut node, origin) else {
                self.spare.push(node);
                continue;
            };
            self.tape.branch(core.problem, core.origins[cut.level as usize], upper_first);
            let [first, second] = self.children(core, node, cut, upper_first);
            self.waiting.push_back(second);
            self.waiting.push_back(first);
        }
    }

    /// Branches every waiting node once, and adds the children that stay above the target with their promise:
    /// the objective, less part of what the cuts ahead are expected to cost.
    pub fn expand(&mut self, shared: &Shared, children: &mut Vec<(f64, Waiting)>) {
        let core = shared.core;
        while let Some(Waiting { mut node, .. }) = self.waiting.pop_back() {
            self.nodes += 2;
            let Fate::Branch(cut, upper_first) = self.examine(shared, &mut node, None) else {
                self.spare.push(node);
                continue;
            };
            for mut child in self.children(core, node, cut, upper_first) {
                let status = self.relax(core, &mut child.node, self.target.float, child.origin.take());
                if status == Status::Optimal {
                    self.cuts.find(core, &child.node);
                    let falls = self.cuts.found.iter().map(|&cut| self.costs.expect(cut));
                    let ahead: f64 = falls.map(|[lower, upper]| lower.min(upper)).sum();
                    let promise = child.node.values[OBJECTIVE] - 0.5 * ahead;
                    children.push((if self.cuts.found.is_empty() { f64::INFINITY } else { promise }, child));
                } else {
                    self.spare.push(child.node);
                }
            }
        }
    }

    /// Frees unused room, and packs the nodes that will wait longest until the rest fit in `memory` blocks.
    ///
    /// A recycled node keeps the room of the largest tableau that it ever held, and a lane keeps as many nodes as
    /// its deepest dive took, so without this memory creeps up.
    pub fn trim(&mut self, core: &Core, memory: usize) {
        let (mut spare, mut held) = (0, 0);
        self.spare.retain(|node| {
            spare += node.tableau.capacity() + node.keys.len() / 8 + 16;
            spare <= SPARE_ROOM
        });
        for (turn, Waiting { node, .. }) in self.waiting.iter_mut().rev().enumerate() {
            if node.tableau.capacity() > 2 * node.tableau.len() + SPARE_ROOM / 32 {
                node.tableau = node.tableau.clone();
            }
            held += node.tableau.capacity();
            if held > memory && turn >= 2 && !node.is_packed() {
                node.pack(core);
            }
        }
    }

    pub fn recycle(&mut self, node: Box<Node>) {
        self.spare.push(node);
    }

    /// The side to search first, and the other.
    #[inline]
    fn children(&mut self, core: &Core, mut node: Box<Node>, cut: Cut, upper_first: bool) -> [Waiting; 2] {
        let origin = |upper| (cut.upper_share > 0.0).then_some((cut, upper, node.values[OBJECTIVE]));
        let (mut first, origins) = (self.spare.pop().unwrap_or_default(), [origin(upper_first), origin(!upper_first)]);
        first.copy_from(&node);
        first.split(core, cut.level, upper_first);
        node.split(core, cut.level, !upper_first);
        self.meter.spend(node.size() + 3 * node.columns.len() + node.keys.len() / 8 + 200);
        [Waiting { node: first, origin: origins[0] }, Waiting { node, origin: origins[1] }]
    }

    /// Solves the node's relaxation, and learns from the branch that led to it.
    #[inline]
    fn relax(&mut self, core: &Core, node: &mut Node, cutoff: f64, origin: Option<(Cut, bool, f64)>) -> Status {
        let status = self.simplex.solve(core, node, cutoff, 50 * core.rows.len() + 200, &mut self.meter);
        if let Some((cut, upper, parent)) = origin {
            self.costs.learn(cut, upper, self.fall(parent, status, node));
        }
        status
    }

    fn examine(&mut self, shared: &Shared, node: &mut Node, mut origin: Option<(Cut, bool, f64)>) -> Fate {
        let core = shared.core;
        // If the floats say "refuted" and the integers disagree, go further, and then start afresh.
        for attempt in 0..3 {
            if attempt == 2 {
                node.pack(core);
            }
            let cutoff = self.target.float - if attempt == 0 { NOISE } else { 0.05 };
            if self.relax(core, node, cutoff, origin.take()) == Status::Optimal {
                return self.examine_solved(shared, node);
            }
            if self.is_refuted(core, node) {
                return Fate::Refuted;
            }
        }
        self.examine_without_guide(shared, node)
    }

    /// How far the objective fell from `parent`.
    fn fall(&self, parent: f64, status: Status, node: &Node) -> f64 {
        match status {
            Status::CutOff(objective) => (parent - objective).min(MOST_FALL * (parent - self.target.float)),
            _ => parent - node.values[OBJECTIVE],
        }
    }

    /// Tests the simplex method's last weights exactly.
    fn is_refuted(&mut self, core: &Core, node: &Node) -> bool {
        self.meter.spend(self.weighing.weigh(core, node, &self.simplex.weights));
        let refuted = self.weighing.margin(self.target.fixed) < 0
            || self.weighing.is_near_tie(core, self.target.fixed) && {
                self.meter.spend(20 * core.problem.size());
                refutes_exactly(core, node, &self.weighing.on_problem(core).collect::<Vec<_>>(), &self.target.raised)
            };
        if refuted {
            self.record(core, Effect::Refutes);
        }
        refuted
    }

    fn record(&mut self, core: &Core, effect: Effect) {
        if self.tape.is_recording() {
            self.tape.weights(effect, core.problem, self.weighing.on_problem(core));
        }
    }

    fn examine_solved(&mut self, shared: &Shared, node: &mut Node) -> Fate {
        let core = shared.core;
        self.cuts.find(core, node);
        if self.cuts.found.is_empty() {
            return self.examine_without_guide(shared, node);
        }
        node.remove_loose_rows(core);
        let room = node.values[OBJECTIVE] - self.target.float;
        let costs = node.row(OBJECTIVE).as_flattened().iter().zip(&node.columns);
        let hopeless = costs.filter(|&(&cost, &member)| (cost > room as f32) & core.is_level(member)).count();
        if room < NOISE || hopeless as f64 > WORTH_DROPPING * node.columns.len() as f64 {
            if self.is_refuted(core, node) {
                return Fate::Refuted;
            }
            self.record(core, Effect::Drops);
            self.weighing.drop_levels(core, node, self.weighing.margin(self.target.fixed));
            self.meter.spend(hopeless * node.basis.len() + 2 * node.columns.len());
        }
        self.choose_cut(core, node, room.max(0.0))
    }

    /// Picks by pseudo-costs, and tries out the cuts that have none yet.
    fn choose_cut(&mut self, core: &Core, node: &Node, room: f64) -> Fate {
        let mut best = (f64::NEG_INFINITY, self.cuts.found[0], [0.0; 2]);
        for index in 0..self.cuts.found.len() {
            let cut = self.cuts.found[index];
            let falls = if self.costs.is_known(cut, self.trials) {
                self.costs.expect(cut)
            } else {
                let falls = [false, true].map(|upper| self.try_side(core, node, cut, upper));
                if falls[0].max(falls[1]) > room + NOISE {
                    return Fate::Branch(cut, falls[1] > falls[0]);
                }
                falls
            };
            if score(falls, room) > best.0 {
                best = (score(falls, room), cut, falls);
            }
        }
        self.meter.spend(20 * self.cuts.found.len());
        Fate::Branch(best.1, best.2[1] < best.2[0])
    }

    /// The fall in the objective on one side of a cut, after a few pivots.
    fn try_side(&mut self, core: &Core, node: &Node, cut: Cut, upper: bool) -> f64 {
        let mut child = self.spare.pop().unwrap_or_default();
        child.copy_from(node);
        child.split(core, cut.level, upper);
        self.meter.spend(node.size() + 3 * node.columns.len() + 200);
        let status = self.simplex.solve(core, &mut child, self.target.float - NOISE, TRIAL_PIVOTS, &mut self.meter);
        let fall = self.fall(node.values[OBJECTIVE], status, &child);
        self.costs.learn(cut, upper, fall);
        self.spare.push(child);
        fall
    }

    /// For a node whose relaxation is whole, or could not be solved. Everything here is exact.
    fn examine_without_guide(&mut self, shared: &Shared, node: &mut Node) -> Fate {
        let (core, problem) = (shared.core, shared.core.problem);
        let levels = node.rounded(core);
        self.meter.spend(3 * problem.strips.len());
        let culprit: RowId = match problem.check(core.lift(levels.iter().copied())) {
            Ok(solution) => {
                self.keep(shared, solution);
                OBJECTIVE
            }
            Err(row) => row,
        };
        if self.is_refuted(core, node) {
            return Fate::Refuted;
        }
        let margin = self.weighing.margin(self.target.fixed);
        self.record(core, Effect::Drops);
        self.weighing.drop_levels(core, node, margin);
        self.meter.spend(10 * problem.strips.len());
        if refutes_exactly(core, node, &[(culprit, Rational::ONE)], &self.target.raised) {
            self.tape.row(Effect::Refutes, problem, culprit);
            return Fate::Refuted;
        }
        // Branch where another level could do most for the culprit.
        let strip = |level: Member| {
            let strips = problem.strips_of(problem.variable_of(core.origins[level as usize]));
            strips.binary_search_by_key(&culprit, |strip| strip.row()).ok().map(|found| &strips[found])
        };
        let entry = |level: Member| strip(level).map_or(0, |strip| problem.entry(strip, core.origins[level as usize]));
        let rival = |level: Member| node.keys[variable(core, level)];
        let promise = |&level: &Member| (strip(level).is_some(), (entry(level) - entry(rival(level))).abs());
        match node.alternatives(core).max_by_key(promise) {
            Some(other) => {
                let level = (other + rival(other)).div_ceil(2);
                Fate::Branch(Cut { level, upper_share: 0.0 }, levels[variable(core, level)] >= level)
            }
            // The levels that were checked have just been dropped, so check those that remain.
            None => self.examine_without_guide(shared, node),
        }
    }

    fn keep(&mut self, shared: &Shared, solution: Solution) {
        let target = shared.quest.target_after(&solution.value, shared.lattice);
        if target > self.target.value {
            self.target = Target::new(shared.core, target);
        }
        if self.found.as_ref().is_none_or(|found| solution.value > found.value) {
            self.found = Some(solution);
        }
    }
}
