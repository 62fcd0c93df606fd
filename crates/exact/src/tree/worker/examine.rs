//! What a worker does with one node: refute it, take its solution, or choose where it branches.

use concessions_model::Rational;

use super::{Cutoff, Shared, Worker};
use crate::leaf::{self, Basis, Settlement};
use crate::problem::{Id, LevelId, OBJECTIVE, Point, RowId, Solution};
use crate::proof_log::Effect;
use crate::query::Query;
use crate::target::Target;
use crate::technique::Technique;
use crate::tree::bound::refutes_exactly;
use crate::tree::branching::{Split, score};
use crate::tree::core::{COST_ROW, Core, Member, Role};
use crate::tree::node::Node;
use crate::tree::simplex::Status;
use crate::tree::ties::simple_weights;

/// Floats may be off by this much, so a bound this close to the target is not worth an early exact test.
const NOISE: f64 = 2e-5;
/// A fall that passes the target counts as at most this many times the room that there was.
const MOST_FALL: f64 = 2.0;
/// The share of the columns that must look hopeless before an exact test is spent on dropping them.
const WORTH_DROPPING: f64 = 0.05;
const TRIAL_PIVOTS: usize = 20;

/// What came of looking at a node.
pub(super) enum Fate {
    Refuted,
    /// Branch at this split, the upper side first or not.
    Branch(Split, bool),
    /// The run was stopped before anything was known.
    Undecided,
}

impl Worker<'_> {
    /// Solves the node's relaxation, and learns from the branch that led to it.
    #[inline]
    pub(super) fn relax(
        &mut self,
        core: &Core,
        node: &mut Node,
        cutoff: f64,
        origin: Option<(Split, bool, f64)>,
    ) -> Status {
        let status = self.simplex.solve(core, node, cutoff, 50 * core.rows.len() + 200, &mut self.meter);
        if let Some((split, upper, parent)) = origin {
            self.costs.learn(split, upper, self.fall(parent, status, node));
        }
        status
    }

    /// As `examine`, and holds the result to the known deal if there is one.
    #[inline]
    pub(super) fn examine_checked(
        &mut self,
        shared: &Shared,
        node: &mut Node,
        origin: Option<(Split, bool, f64)>,
    ) -> Fate {
        let Some(known) = shared.known else { return self.examine(shared, node, origin) };
        let before = node.levels(shared.core);
        let fate = self.examine(shared, node, origin);
        if known.is_within(&self.cutoff.target, |level| before.binary_search(&level).is_ok()) {
            let after = if matches!(fate, Fate::Refuted) { Vec::new() } else { node.levels(shared.core) };
            known.assert_kept("a node's weights", &self.cutoff.target, |level| after.binary_search(&level).is_ok());
        }
        fate
    }

    pub(super) fn examine(&mut self, shared: &Shared, node: &mut Node, mut origin: Option<(Split, bool, f64)>) -> Fate {
        let core = shared.core;
        // If the floats say "refuted" and the integers disagree, go further, and then start afresh.
        for attempt in 0..3 {
            if attempt == 2 {
                node.pack(core);
            }
            let cutoff = self.cutoff.float - if attempt == 0 { NOISE } else { 0.05 };
            if self.relax(core, node, cutoff, origin.take()) == Status::Optimal {
                return self.examine_solved(shared, node);
            }
            if self.is_refuted(core, node) {
                return Fate::Refuted;
            }
        }
        self.examine_exactly(shared, node, false)
    }

    /// How far the objective fell from `parent`.
    fn fall(&self, parent: f64, status: Status, node: &Node) -> f64 {
        match status {
            Status::CutOff(objective) => (parent - objective).min(MOST_FALL * (parent - self.cutoff.float)),
            _ => parent - node.values[COST_ROW],
        }
    }

    /// Tests the simplex method's last weights exactly.
    fn is_refuted(&mut self, core: &Core, node: &Node) -> bool {
        self.meter.spend(self.weighing.weigh(core, node, &self.simplex.weights));
        let refuted = self.weighing.margin(self.cutoff.fixed) < 0
            || self.weighing.is_near_tie(core, self.cutoff.fixed) && {
                self.meter.spend(20 * core.problem.size());
                refutes_exactly(core, node, &self.weighing.on_problem(core).collect::<Vec<_>>(), &self.cutoff.raised)
            };
        if refuted {
            self.record(core, Effect::Refutes);
        }
        refuted
    }

    /// Whether simple weights show that a solved node at best equals a target that it must beat.
    fn is_tied(&mut self, Shared { core, run, .. }: &Shared, node: &Node) -> bool {
        let doubt = NOISE + 2.0 * core.jitter * core.variable_count as f64;
        if !self.cutoff.raised.is_strict()
            || node.values[COST_ROW] - self.cutoff.float > doubt
            || !run.uses(Technique::Ties)
        {
            return false;
        }
        let Some(weights) = simple_weights(core, &self.simplex.weights) else { return false };
        self.meter.spend(20 * core.problem.size());
        let is_tied = refutes_exactly(core, node, &weights, &self.cutoff.raised);
        if is_tied {
            run.count(Technique::Ties, 1);
            self.log.weights(Effect::Refutes, core.problem, weights);
        }
        is_tied
    }

    fn record(&mut self, core: &Core, effect: Effect) {
        if self.log.is_recording() {
            self.log.weights(effect, core.problem, self.weighing.on_problem(core));
        }
    }

    fn examine_solved(&mut self, shared: &Shared, node: &mut Node) -> Fate {
        let core = shared.core;
        if self.is_tied(shared, node) {
            return Fate::Refuted;
        }
        self.splits.find(core, node);
        if self.splits.found.is_empty() {
            return self.examine_exactly(shared, node, true);
        }
        node.remove_loose_rows(core);
        let room = node.values[COST_ROW] - self.cutoff.float;
        let costs = node.row(COST_ROW).as_flattened().iter().zip(&node.columns);
        let costly = costs.filter(|&(&cost, &member)| (cost > room as f32) & core.is_level(member));
        // A level on a line to its variable's key cannot be dropped.
        let is_apart =
            |member: Member| core.stretch_starts[member] != core.stretch_starts[node.keys[core.variable(member)]];
        let hopeless =
            if core.has_lines { costly.filter(|(_, member)| is_apart(**member)).count() } else { costly.count() };
        if room < NOISE || hopeless as f64 > WORTH_DROPPING * node.columns.len() as f64 {
            if self.is_refuted(core, node) {
                return Fate::Refuted;
            }
            self.record(core, Effect::Drops);
            self.weighing.drop_levels(core, node, self.weighing.margin(self.cutoff.fixed));
            self.meter.spend(hopeless * node.basis.len() + 2 * node.columns.len());
        }
        self.choose_split(core, node, room.max(0.0))
    }

    /// Picks by pseudo-costs, and tries out the splits that have none yet.
    fn choose_split(&mut self, core: &Core, node: &Node, room: f64) -> Fate {
        let mut best = (f64::NEG_INFINITY, self.splits.found[0], [0.0; 2]);
        for index in 0..self.splits.found.len() {
            let split = self.splits.found[index];
            let falls = if self.costs.is_known(split, self.trials) {
                self.costs.expect(split)
            } else {
                let falls = [false, true].map(|upper| self.try_side(core, node, split, upper));
                if falls[0].max(falls[1]) > room + NOISE {
                    return Fate::Branch(split, falls[1] > falls[0]);
                }
                falls
            };
            if score(falls, room) > best.0 {
                best = (score(falls, room), split, falls);
            }
        }
        self.meter.spend(20 * self.splits.found.len());
        Fate::Branch(best.1, best.2[1] < best.2[0])
    }

    /// The fall in the objective on one side of a split, after a few pivots.
    fn try_side(&mut self, core: &Core, node: &Node, split: Split, upper: bool) -> f64 {
        let mut child = self.spare.pop().unwrap_or_default();
        child.copy_from(node);
        child.split(core, split.level, upper);
        self.meter.spend(node.size() + 3 * node.columns.len() + 200);
        let status = self.simplex.solve(core, &mut child, self.cutoff.float - NOISE, TRIAL_PIVOTS, &mut self.meter);
        let fall = self.fall(node.values[COST_ROW], status, &child);
        self.costs.learn(split, upper, fall);
        self.spare.push(child);
        fall
    }

    /// For a node whose relaxation lies within one stretch of each variable, or else could not be solved.
    fn examine_exactly(&mut self, shared: &Shared, node: &mut Node, is_solved: bool) -> Fate {
        if shared.core.has_lines {
            self.examine_lines(shared, node, is_solved)
        } else {
            self.examine_steps(shared, node)
        }
    }

    /// Solves the lines of the likeliest stretches, and then whatever else of the node the weights leave.
    fn examine_lines(&mut self, shared: &Shared, node: &mut Node, is_solved: bool) -> Fate {
        let (core, problem) = (shared.core, shared.core.problem);
        let basis = is_solved.then(|| basis(core, node));
        let likeliest = core.lift(node.rounded(core).into_iter());
        let is_likely = |&level: &LevelId| problem.stretch_of(likeliest[problem.variable_of(level)]).contains(level);
        let likely: Vec<_> = node.levels(core).into_iter().filter(is_likely).collect();
        let Some(mut settlement) = self.settle(shared, &likely, basis.as_ref()) else { return Fate::Undecided };
        if self.cutoff.target == Target::Infinite || self.is_refuted(core, node) {
            return Fate::Refuted;
        }
        self.record(core, Effect::Drops);
        self.weighing.drop_levels(core, node, self.weighing.margin(self.cutoff.fixed));
        let left = node.levels(core);
        if !left.iter().all(is_likely) {
            let Some(whole) = self.settle(shared, &left, basis.as_ref()) else { return Fate::Undecided };
            settlement = whole;
        }
        match settlement {
            Settlement::Closed(_, weights) => {
                self.log.weights(Effect::Refutes, problem, weights);
                Fate::Refuted
            }
            Settlement::Split(level) => {
                let member = Member::new(core.origins.partition_point(|&origin| origin < level));
                Fate::Branch(Split { level: core.stretch_starts[member], upper_share: 0.0 }, true)
            }
        }
    }

    /// Relaxes these levels exactly, and keeps the solution if that gives one. `None` if the run was stopped.
    fn settle(&mut self, shared: &Shared, levels: &[LevelId], basis: Option<&Basis>) -> Option<Settlement> {
        let query = Query { floor: self.cutoff.raised.clone(), ..shared.query.clone() };
        let mut settlement = leaf::settle(shared.core.problem, levels, basis, &query, shared.run, &mut self.meter)?;
        if let Settlement::Closed(found, _) = &mut settlement {
            found.take().into_iter().for_each(|solution| self.keep(shared, solution));
        }
        Some(settlement)
    }

    fn examine_steps(&mut self, shared: &Shared, node: &mut Node) -> Fate {
        let (core, problem) = (shared.core, shared.core.problem);
        let levels = node.rounded(core);
        self.meter.spend(3 * problem.strips.len());
        let culprit: RowId = match problem.check(Point::at(core.lift(levels.iter().copied()))) {
            Ok(solution) => {
                self.keep(shared, solution);
                OBJECTIVE
            }
            Err(row) => row,
        };
        if self.is_refuted(core, node) {
            return Fate::Refuted;
        }
        let margin = self.weighing.margin(self.cutoff.fixed);
        self.record(core, Effect::Drops);
        self.weighing.drop_levels(core, node, margin);
        self.meter.spend(10 * problem.strips.len());
        if refutes_exactly(core, node, &[(culprit, Rational::ONE)], &self.cutoff.raised) {
            self.log.row(Effect::Refutes, problem, culprit);
            return Fate::Refuted;
        }
        // Branch where another level could do most for the culprit.
        let strip = |level: Member| problem.strip(problem.variable_of(core.origins[level]), culprit);
        let entry = |level: Member| strip(level).map_or(0, |strip| problem.entry(strip, core.origins[level]));
        let rival = |level: Member| node.keys[core.variable(level)];
        let promise = |&level: &Member| (strip(level).is_some(), (entry(level) - entry(rival(level))).abs());
        match node.alternatives(core).max_by_key(promise) {
            Some(other) => {
                let level = Member::new((other.index() + rival(other).index()).div_ceil(2));
                Fate::Branch(Split { level, upper_share: 0.0 }, levels[core.variable(level)] >= level)
            }
            // The levels that were checked have just been dropped, so check those that remain.
            None => self.examine_steps(shared, node),
        }
    }

    fn keep(&mut self, shared: &Shared, solution: Solution) {
        let target = shared.lattice.raise(shared.query.target_after(&solution));
        if target > self.cutoff.target {
            self.cutoff = Cutoff::new(shared.core, target);
        }
        if shared.query.prefers(&solution, self.found.as_ref()) {
            self.found = Some(solution);
        }
    }
}

/// The node's basis, in the problem's terms.
fn basis(core: &Core, node: &Node) -> Basis {
    let basic = node.basis.iter().filter(|&&member| core.is_level(member)).map(|&member| core.origins[member]);
    let tight = node.columns.iter().filter_map(|&member| match core.role(member) {
        Role::Slack(row) => Some(core.rows[row]),
        Role::Level | Role::Banned | Role::Idle => None,
    });
    Basis { keys: core.lift(node.keys.iter().copied()), basic: basic.collect(), tight: tight.collect() }
}
