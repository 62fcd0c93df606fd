//! The search for good solutions that runs beside a long proof: ever wider beams over ever more levels, and
//! then neighbourhoods of the best.

use concessions_model::Rational;

use super::beam;
use super::branching::PseudoCosts;
use super::root::Root;
use crate::heuristics::Improver;
use crate::query::Work;
use crate::search::Search;
use crate::technique::Technique;

/// A search that is settled within this much work has no need of heuristics.
const QUICK: Work = 10_000_000;
/// In a search that only scouts, the heuristics get this many times the work of the proof, which teaches them to branch.
const SCOUTING: Work = 8;
/// How many entries the tableaux of one layer of a beam may have.
const LAYER_ENTRIES: usize = 1 << 23;

pub(super) struct Primal {
    /// The search's work when it began, and the part of that since then which went on heuristics.
    start: Work,
    spent: Work,
    /// The search's work when they last found something.
    success: Work,
    quick: Work,
    /// The next beam's width, and how many levels besides the best ones it may use.
    width: usize,
    levels: usize,
    improver: Option<Improver>,
}

impl Primal {
    pub fn new(search: &Search, root: &Root) -> Self {
        let run = search.run;
        let quick = if run.uses(Technique::Heuristics) { run.threshold(QUICK) } else { Work::MAX };
        let levels = run.threshold(6 * root.split_count() + 20);
        Self { start: search.work, spent: 0, success: search.work, quick, width: 2, levels, improver: None }
    }

    /// The work that the proof may do before the next turn. The heuristics' share shrinks while they find nothing.
    /// `top` is the root's bound.
    pub fn patience(&self, search: &Search, top: Option<&Rational>) -> Work {
        /// The proof's work for each unit of the heuristics', when it is far from its end, near it, and at the most.
        const RATIOS: [Work; 3] = [1, 6, 20];
        let [far, near, most] = RATIOS;
        let proving = search.work - self.start - self.spent;
        if search.run.config.scouting {
            return (self.spent / SCOUTING).max(self.quick).saturating_sub(proving);
        }
        let fruitful = self.success - self.start + 1;
        let barren = search.work - self.success;
        let base = if is_near_end(search, top) { near } else { far };
        let ratio = (base + barren / fruitful.max(self.quick)).min(most);
        self.spent.saturating_mul(ratio).max(self.quick).saturating_sub(proving)
    }

    pub fn take_turn(&mut self, search: &mut Search, root: &Root, costs: &mut PseudoCosts) {
        let (work, target) = (search.work, search.target());
        let also = search.incumbent.as_ref().map_or(&[][..], |best| &best.point.levels);
        search.run.count(Technique::Heuristics, 1);
        let core = root.core_with(&root.cheapest(self.levels, also), search);
        let widest = (LAYER_ENTRIES / (core.rows.len() * (core.level_count() + 8))).max(1);
        let is_widest = self.width > 2 * widest;
        if !is_widest {
            let mut learnt = costs.for_core(&core);
            let deepest = beam::search(search, &core, &mut learnt, self.width.min(widest));
            // A repair moves between levels, and seldom beats an incumbent whose lines have been solved.
            let is_worth_repair = !search.problem.has_lines || search.incumbent.is_none();
            if search.target() == target && is_worth_repair && !search.is_over() {
                Improver::repair(search, deepest, &root.guide().weights);
            }
            costs.keep(&core, &learnt);
            (self.width, self.levels) = (2 * self.width, (2 * self.levels).min(search.problem.levels.len()));
        }
        if (is_widest || self.width >= search.run.threshold(8)) && !search.is_over() {
            let budget = (search.work - work).max(self.spent / 8);
            self.improver.get_or_insert_with(|| Improver::new(search, root.guide())).advance(search, budget);
        }
        self.spent += search.work - work;
        if search.target() > target {
            self.success = search.work;
        }
    }
}

/// Whether the bound has come three quarters of the way down from `top` to the incumbent.
fn is_near_end(search: &Search, top: Option<&Rational>) -> bool {
    let (Some(top), Some(bound), Some(incumbent)) = (top, search.bound(), &search.incumbent) else { return false };
    top - bound >= (bound - &incumbent.value) * Rational::from(3)
}
