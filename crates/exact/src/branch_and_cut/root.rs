//! The root: rounds of cuts, the first solutions, and the weights that narrow every node as the target rises.

use super::cuts;
use super::diving::Rounding;
use super::domain::Domain;
use super::neighbourhood::Neighbourhoods;
use super::node::{Fate, Relaxed};
use super::program::{Program, Row};
use super::solver::Solver;
use super::tree::Tree;
use super::weighing::{self, Weighing};
use crate::problem::{Id, Solution};
use crate::proof_log::{Effect, Lemmas, ProofLog};
use crate::search::Search;
use crate::target::Target;
use crate::technique::Technique;

/// How many rounds of cuts there are at the most, and where cuts are not thought to pay, as in a neighbourhood.
const MOST_ROUNDS: usize = 60;
const FEW_ROUNDS: usize = 8;
/// The rounds end once the last `STALLED_ROUNDS` have brought less than this share of what all have.
const STALLED_ROUNDS: usize = 3;
const STALLED_SHARE: f64 = 0.1;
/// What all have brought counts as at least this share of the gap.
const LEAST_SHARE_OF_GAP: f64 = 0.02;

/// The search starts again on a smaller problem once this share of the whole columns is fixed, if it has so many.
const RESTART_SHARE: f64 = 0.4;
const FEWEST_FOR_RESTART: usize = 20;

pub(super) struct Root {
    /// The last weights, and the domain that they were for.
    weighing: Weighing,
    weighed: Domain,
    /// What they leave of that domain for `target`, and the share of the whole columns that are fixed there.
    pub domain: Domain,
    target: Target,
    fixed_share: f64,
    /// The steps that lead to `domain`, and how many rows the proof has after them.
    pub lemmas: Lemmas,
    pub neighbourhoods: Neighbourhoods,
}

impl Root {
    /// Works on the root, and returns it unless the search is then over.
    pub fn new(solver: &mut Solver, mut lemmas: Lemmas, search: &mut Search) -> Option<Self> {
        let mut objectives = Vec::new();
        let start = search.work;
        let most_rounds = if search.run.uses(Technique::Cuts) { MOST_ROUNDS } else { FEW_ROUNDS };
        loop {
            let point = match solver.relax(search, &mut lemmas.log) {
                Relaxed::Solved(point) => point,
                Relaxed::Decided(Fate::Closed) => return closed(search, lemmas.log),
                Relaxed::Decided(Fate::Stopped) => return None,
                Relaxed::Decided(Fate::Branch(_) | Fate::Beyond(_)) => {
                    return Some(Self::with(Weighing::new(&solver.program), solver.domain.clone(), solver, lemmas));
                }
            };
            pass_on_bound(solver, &lemmas.log, search);
            objectives.push(solver.simplex.objective());
            let is_whole = solver.fractions(&point).next().is_none();
            if objectives.len() == 1 && !is_whole {
                solver.dive(Rounding::Nearest, search);
            }
            let is_last = is_whole || objectives.len() > most_rounds || has_stalled(&objectives, solver.cutoff.float);
            let cuts = if is_last { Vec::new() } else { cuts::separate(solver, &point, &mut lemmas) };
            let mut neighbourhoods = Neighbourhoods::new();
            if cuts.is_empty() && !is_whole {
                solver.dive(Rounding::Up, search);
                solver.is_over(search);
                let (budget, mut target) = (search.work - start, None);
                while !solver.is_over(search) && target.replace(search.target()) != Some(search.target()) {
                    neighbourhoods.search(solver, solver.domain.clone(), budget, search);
                }
            }
            if solver.is_over(search) {
                return None;
            }

            let weighed = cuts.is_empty().then(|| solver.domain.clone());
            if !solver.narrow_by_weights(&mut lemmas.log) {
                return closed(search, lemmas.log);
            }
            search.run.count(Technique::Cuts, cuts.len());
            replace_slack_cuts(solver, &point, cuts);
            if let Some(weighed) = weighed {
                return Some(Self { neighbourhoods, ..Self::with(solver.weighing.clone(), weighed, solver, lemmas) });
            }
        }
    }

    fn with(weighing: Weighing, weighed: Domain, solver: &Solver, lemmas: Lemmas) -> Self {
        let (domain, target) = (solver.domain.clone(), solver.cutoff.target.clone());
        Self {
            weighing,
            weighed,
            fixed_share: fixed_share(&solver.program, &domain),
            domain,
            target,
            lemmas,
            neighbourhoods: Neighbourhoods::new(),
        }
    }

    /// Narrows the whole tree by the reduced costs, if the target has risen. `false` if nothing is left.
    pub fn narrow(&mut self, solver: &mut Solver, tree: &mut Tree) -> bool {
        if self.target == solver.cutoff.target {
            return true;
        }
        self.target = solver.cutoff.target.clone();
        let Solver { program, domain, cutoff, .. } = solver;
        let implied = self.weighing.implied_bounds(program, &self.weighed, cutoff);
        let narrow = |domain: &mut Domain| weighing::narrow_to(&implied, program, domain, &self.lemmas.log).is_ok();
        let is_left = narrow(&mut self.domain) && tree.at_root(domain, narrow);
        self.fixed_share = fixed_share(program, &self.domain);
        is_left
    }

    /// The proof, if [`narrow`](Self::narrow) has left nothing.
    pub fn ended(mut self) -> ProofLog {
        self.lemmas.log.ended();
        self.lemmas.log
    }

    pub fn is_worth_restart(&self) -> bool {
        self.fixed_share >= RESTART_SHARE
    }

    /// Leaves the rest of the search to the problem within the root's domain, which is presolved and cut afresh.
    pub fn restart(self, solver: &mut Solver, search: &mut Search) {
        if solver.is_over(search) {
            return;
        }
        // Reduced costs have narrowed the domain since it was last propagated.
        if !solver.program.has_outcome_in(&self.domain) {
            return search.refute(search.target(), self.ended());
        }
        let mut narrowed = solver.program.narrowed(&self.domain, &[]);
        self.lemmas.lead_to(&mut narrowed);
        let query = search.remaining_query();
        let others = [Technique::Tableau, Technique::FirstOrder, Technique::Logic];
        let solved = search.run.without(&others).solve(&narrowed, &query);
        search.work += solved.work;
        if let Some(found) = solved.incumbent {
            let solution = solver.program.solution_at(&narrowed, &found.point).expect("it has the same rows");
            search.offer(Solution { beyond: found.beyond, ..solution });
        }
        let mut log = self.lemmas.log;
        log.append(&solved.log);
        search.refute(solved.refuted.max(query.floor), log);
    }
}

/// The share of the whole columns that `domain` fixes, or 0 if they are too few to matter.
fn fixed_share(program: &Program, domain: &Domain) -> f64 {
    let wholes = || program.column_ids().filter(|&column| program.columns[column].is_whole);
    let count = wholes().count();
    if count < FEWEST_FOR_RESTART {
        0.0
    } else {
        wholes().filter(|&c| domain.is_fixed(c)).count() as f64 / count as f64
    }
}

fn closed<T>(search: &mut Search, log: ProofLog) -> Option<T> {
    search.refute(search.target(), log);
    None
}

/// Gives the search the bound of the last weights. `log` holds the lines before them.
fn pass_on_bound(solver: &Solver, log: &ProofLog, search: &mut Search) {
    if let Some(units) = solver.weighing.exact_bound() {
        let mut log = log.clone();
        solver.weighing.write(Effect::Refutes, &solver.program, &mut log);
        search.refute(Target::above(solver.program.value_of(&units)).max(search.target()), log);
    }
}

fn has_stalled(objectives: &[f64], cutoff: f64) -> bool {
    let [first, .., last] = objectives else { return false };
    let gap = (first - cutoff).min(first.abs());
    let at_stake = (first - last).max(LEAST_SHARE_OF_GAP * gap);
    let earlier = objectives.len().checked_sub(STALLED_ROUNDS + 1).map(|round| objectives[round]);
    earlier.is_some_and(|earlier| earlier - last <= STALLED_SHARE * at_stake)
}

/// Adds `cuts` in place of those that are not tight at `point`.
fn replace_slack_cuts(solver: &mut Solver, point: &[f64], cuts: Vec<Row>) {
    /// A cut that the point keeps by less than this distance stays while others are added.
    const NEAR: f64 = 1e-6;
    let Solver { program, simplex, domain, meter, .. } = solver;
    let is_near = |row: &Row| !cuts.is_empty() && row.value_at(point) - row.lower() < NEAR * row.norm;
    let stays = |row| row < program.first_cut || simplex.tight_side(row).is_some() || is_near(&program.rows[row]);
    let kept: Vec<_> = program.row_ids().map(stays).collect();
    if cuts.is_empty() && program.rows.len() == program.first_cut.index() {
        return;
    }
    let mut marks = kept.iter();
    program.rows.retain(|_| marks.next() == Some(&true));
    program.rows.extend(cuts);
    program.index_rows();
    *simplex = simplex.for_rows(program, &kept, domain);
    meter.spend(program.rows.iter().map(|row| 60 + 30 * row.terms.len()).sum());
}
