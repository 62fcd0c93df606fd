//! The search for good solutions that runs beside a long proof: ever wider beams over ever more levels, and
//! then neighbourhoods of the best.

use concessions_model::Rational;

use super::beam;
use super::branching::PseudoCosts;
use super::root::Root;
use crate::improve::Improver;
use crate::run::Work;
use crate::search::Search;

/// A search that is settled within this much work has no need of a scout.
const QUICK: Work = 10_000_000;
/// How many entries the tableaux of one layer of a beam may have.
const LAYER_ENTRIES: usize = 1 << 23;

pub(super) struct Scout {
    /// The search's work when it began, and the part of that since then which was the scout's.
    start: Work,
    spent: Work,
    /// The search's work when the scout last found something.
    success: Work,
    quick: Work,
    /// The next beam's width, and how many levels besides the best ones it may use.
    width: usize,
    levels: usize,
    improver: Option<Improver>,
}

impl Scout {
    pub fn new(search: &Search, root: &Root) -> Self {
        let techniques = search.run.techniques;
        let quick = if techniques.improvement { techniques.threshold(QUICK) } else { Work::MAX };
        let levels = techniques.threshold(6 * root.split_count() + 20);
        Self { start: search.work, spent: 0, success: search.work, quick, width: 2, levels, improver: None }
    }

    /// The work that the proof may do before the scout's next turn. The scout's share shrinks while it finds nothing.
    pub fn patience(&self, search: &Search, top: &Rational) -> Work {
        let (proving, fruitful) = (search.work - self.start - self.spent, self.success - self.start + 1);
        // While the bound is still well short of coming down to the best solution, the proof is far from its end.
        let is_far = search
            .best
            .as_ref()
            .is_none_or(|best| top - &search.bound < (&search.bound - &best.value) * Rational::from(3));
        let ratio = (if is_far { 1 } else { 6 } + (search.work - self.success) / fruitful.max(self.quick)).min(20);
        self.spent.saturating_mul(ratio).max(self.quick).saturating_sub(proving)
    }

    pub fn take_turn(&mut self, search: &mut Search, root: &Root, costs: &mut PseudoCosts) {
        let (work, target) = (search.work, search.target());
        let also = search.best.as_ref().map_or(&[][..], |best| &best.levels);
        let core = root.core_with(&root.cheapest(self.levels, also), search);
        let widest = (LAYER_ENTRIES / (core.rows.len() * (core.level_count() + 8))).max(1);
        let is_widest = self.width > 2 * widest;
        if !is_widest {
            let mut learnt = costs.for_core(&core);
            let deepest = beam::search(search, &core, &mut learnt, self.width.min(widest));
            if search.target() == target && !search.is_over() {
                Improver::repair(search, deepest, &root.guide().weights);
            }
            costs.keep(&core, &learnt);
            (self.width, self.levels) = (2 * self.width, (2 * self.levels).min(search.problem.levels.len()));
        }
        if (is_widest || self.width >= search.run.techniques.threshold(8)) && !search.is_over() {
            let budget = (search.work - work).max(self.spent / 8);
            self.improver.get_or_insert_with(|| Improver::new(search, root.guide())).advance(search, budget);
        }
        self.spent += search.work - work;
        if search.target() > target {
            self.success = search.work;
        }
    }
}
