//! Branch-and-cut on sparse rows, as general solvers do it.
//!
//! The problem becomes a mixed-integer program, in which a whole variable is a range that a branch splits. Its relaxation
//! is solved in floats by a sparse dual simplex method, and made stronger by cuts at the root. As everywhere, the floats
//! only propose: weights are tested in integers, and solutions in rationals.

mod branching;
mod conjunctions;
mod cuts;
mod diving;
mod domain;
mod guess;
mod links;
mod lowering;
mod narrowing;
mod neighbourhood;
mod node;
mod program;
mod pseudo_costs;
mod root;
mod simplex;
mod solver;
mod tree;
mod weighing;

use concessions_model::Rational;

use crate::proof_log::{Lemmas, ProofLog};
use crate::query::Work;
use crate::search::Search;
use crate::target::Target;
use crate::technique::Technique;
use diving::Rounding;
use domain::Domain;
pub(crate) use links::is_linked;
use node::Fate;
use program::ENDLESS;
use root::Root;
use solver::Solver;
use tree::{Open, Tree};

/// A whole variable with no `max` may have fractions for ever. The search gives up if the best node lies beyond so many.
const MOST_RAISES: usize = 4096;
/// The heuristics get this share of the work, and less by each turn that finds nothing.
const HEURISTIC_SHARE: f64 = 0.25;
const PATIENCE: f64 = 3.0;
/// The least work for a neighbourhood.
const LEAST_NEIGHBOURHOOD: Work = 2_000_000;
/// The bound is passed on after this many nodes.
const REPORT_INTERVAL: u64 = 256;

pub(crate) fn solve(search: &mut Search) {
    if search.is_over() {
        return;
    }
    let problem = search.problem;
    let mut lemmas = Lemmas::new(problem, search.run.log());
    let (parts, is_replaced) = conjunctions::take_apart(problem, &mut lemmas);
    if parts.is_empty() {
        return solve_as_it_is(search);
    }
    search.run.count(Technique::Conjunctions, parts.len());
    search.on_stronger(&lemmas.with_rows_replaced(problem, |row| is_replaced[row], &parts), solve_as_it_is);
}

fn solve_as_it_is(search: &mut Search) {
    search.run.count(Technique::BranchAndCut, 1);
    let mut lemmas = Lemmas::new(search.problem, search.run.log());
    let program = lowering::lower(search.problem, Some(&mut lemmas));
    let domain = Domain::new(&program);
    let mut solver = Solver::new(program, domain, search);
    if let Some(root) = Root::new(&mut solver, lemmas, search) {
        let tree = Tree::new(&solver.domain);
        Walk { solver: &mut solver, tree, root, nodes: 0, turns: 0, barren: 0, heuristic_work: 0 }.run(search);
    }
    solver.is_over(search);
}

/// The search below the root.
struct Walk<'s, 'a> {
    solver: &'s mut Solver<'a>,
    tree: Tree,
    root: Root,
    nodes: u64,
    /// How many turns the heuristics have had, how many since they last found anything, and their work.
    turns: usize,
    barren: usize,
    heuristic_work: Work,
}

impl Walk<'_, '_> {
    fn run(mut self, search: &mut Search) {
        let mut ended = search.run.log();
        ended.ended();
        let start = search.work;
        if self.root.is_worth_restart() {
            return self.root.restart(self.solver, search);
        }
        let mut goes_on = self.visit(None, self.root.lemmas.log.clone(), search);
        while goes_on && !self.solver.is_over(search) {
            let is_fresh = self.tree.is_between_plunges();
            if !self.root.narrow(self.solver, &mut self.tree) {
                return search.refute(search.target(), self.root.ended());
            }
            if self.root.is_worth_restart() {
                return self.root.restart(self.solver, search);
            }
            let Some(node) = self.tree.next(self.solver.cutoff.float) else { break };
            if node.bound < self.solver.cutoff.float || !self.enter(node) {
                self.tree.close(Some(node), ended.clone());
                continue;
            }
            if is_fresh && node.raises > MOST_RAISES {
                self.tree.put_back(node);
                self.give_up(node, search);
                break;
            }
            if is_fresh && self.is_turn_of_heuristics(search.work - start) {
                self.try_heuristics(search);
            }
            goes_on = self.visit(Some(node), search.run.log(), search);
            // Without a proof to close, the bound can be passed on at any time.
            if self.nodes.is_multiple_of(REPORT_INTERVAL) && !ended.is_recording() {
                search.refute(self.refuted(), ProofLog::default());
            }
        }
        let refuted = self.refuted();
        if let Some(proof) = self.tree.into_proof(&ended) {
            search.refute(refuted, proof);
        }
    }

    /// Gives the domain the bounds of `node`, and says whether anything is left.
    fn enter(&mut self, node: Open) -> bool {
        let (Solver { program, domain, .. }, branch) = (&mut *self.solver, self.tree.branch_of(node));
        self.tree.move_to(node, domain).is_ok()
            && domain.narrow(program, branch.column, branch.bounds(node.is_upper)).is_ok()
    }

    /// Examines `node`, or the root, which the domain is at. Says whether the search can go on.
    fn visit(&mut self, node: Option<Open>, mut log: ProofLog, search: &mut Search) -> bool {
        self.nodes += 1;
        search.run.count_nodes(1);
        let origin = node.map(|node| (self.tree.branch_of(node), node.is_upper));
        let learn = |solver: &mut Solver| {
            origin.inspect(|(branch, is_upper)| solver.costs.learn(branch, *is_upper, solver.simplex.objective()));
        };
        match self.solver.examine(search, &mut log, learn) {
            Fate::Closed => self.tree.close(node, log),
            Fate::Branch(branch) => {
                self.solver.program.write_branch(branch.column, branch.count, &mut log);
                let is_endless = self.solver.domain.of(branch.column).upper == ENDLESS;
                self.tree.fork(node, branch, is_endless, log, &self.solver.domain);
            }
            unfinished => {
                if let Fate::Beyond(variable) = unfinished {
                    search.give_up_on(variable);
                }
                node.inspect(|&node| self.tree.put_back(node));
                return false;
            }
        }
        true
    }

    /// Ends the run, for want of a `max` on the column that has been raised furthest on the way to `node`.
    fn give_up(&self, node: Open, search: &Search) {
        let Solver { program, domain, .. } = &*self.solver;
        let endless = program.column_ids().filter(|&column| program.columns[column].upper == ENDLESS);
        let furthest = endless.max_by_key(|&column| domain.of(column).lower);
        search.give_up_on(program.columns[furthest.unwrap_or(self.tree.branch_of(node).column)].variable);
    }

    fn is_turn_of_heuristics(&self, work: Work) -> bool {
        let share = HEURISTIC_SHARE * PATIENCE / (PATIENCE + self.barren as f64);
        self.heuristic_work as f64 <= share * work as f64
    }

    /// Dives from the node that the domain is at, or searches the neighbourhood that its relaxation suggests.
    fn try_heuristics(&mut self, search: &mut Search) {
        let (solver, before, target) = (&mut *self.solver, search.work, search.target());
        let best = search.incumbent.as_ref().map(|best| solver.program.columns_at(&best.point));
        self.turns += 1;
        if self.turns % 2 == 1 {
            let rounding = match (&best, self.turns / 2 % 3) {
                (Some(best), 0) => Rounding::Towards(best),
                (_, 1) => Rounding::Up,
                _ => Rounding::ByChance,
            };
            solver.dive(rounding, search);
        } else if solver.solve(solver.cutoff.float) == simplex::Status::Optimal {
            let budget = LEAST_NEIGHBOURHOOD.max(self.heuristic_work / 4);
            self.root.neighbourhoods.search(solver, self.root.domain.clone(), budget, search);
        }
        solver.is_over(search);
        self.heuristic_work += search.work - before;
        self.barren = if search.target() > target { 0 } else { self.barren + 1 };
    }

    /// What the nodes so far have ruled out.
    fn refuted(&self) -> Target {
        let bound = self.tree.bound();
        let in_open_nodes = match Rational::from_f64(bound) {
            Some(units) => Target::above(self.solver.program.value_of(&units)),
            None if bound < 0.0 => Target::Any,
            None => Target::Infinite,
        };
        in_open_nodes.max(self.solver.cutoff.target.clone())
    }
}
