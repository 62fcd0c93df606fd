//! The falling target: how far below the root's bound each round aims.
//!
//! A round's work grows steeply with its depth. Depths are chosen so that each round takes several times the
//! work of the one before, which keeps the failed rounds cheap beside the last.

use concessions_model::Rational;

use super::root::Root;
use crate::query::Work;
use crate::search::Search;
use crate::target::Target;
use crate::technique::Technique;

/// How many times the last round's work the next should take.
const WORK_GROWTH: f64 = 6.0;
/// Below this much work, a round says little about how fast the work grows.
const TELLING_WORK: f64 = 1e5;
/// The least and the most times deeper than the last that a round aims, unless the last was slight.
pub(crate) const SLOWEST_DEEPENING: f64 = 1.05;
pub(crate) const FASTEST_DEEPENING: f64 = 1.6;
/// The same after a round that took hardly longer than to set it up.
const DEEPENING_WHEN_SLIGHT: f64 = 2.5;

/// How far a descent has come, for another to go on from.
pub(crate) struct Pace {
    /// The root's bound.
    pub top: Rational,
    /// How far below it the last finished round aimed.
    pub depth: Rational,
    /// How many times deeper the next would aim.
    pub factor: f64,
}

/// How many times deeper the next round should aim, if the last aimed `deeper` times deeper for `growth` times the work.
pub(crate) fn deepening(deeper: f64, growth: f64) -> f64 {
    // The work is taken to be a power of the depth.
    let exponent = (growth.ln() / deeper.ln()).max(2.0);
    let factor = WORK_GROWTH.powf(1.0 / exponent).clamp(SLOWEST_DEEPENING, FASTEST_DEEPENING);
    // Rounded, since logarithms may differ in their last bit from one platform to the next.
    (factor * 64.0).round() / 64.0
}

pub(super) struct Descent {
    /// The root's bound, if it has one.
    pub top: Option<Rational>,
    /// A target at or below this rules out nothing.
    bottom: Target,
    /// The first depth, and the multiple of it that is next.
    unit: Rational,
    depth: f64,
    /// The last round's depth and work.
    last: Option<(f64, f64)>,
}

impl Descent {
    /// The first round lets in a few more levels than the relaxation uses.
    pub fn new(root: &Root, search: &Search) -> Self {
        let mut losses: Vec<_> = root.losses().into_iter().filter(|&loss| loss > 0).collect();
        losses.sort_unstable();
        let loss = losses.get(root.split_count() + 8).or(losses.last()).copied().unwrap_or(0);
        let unit = root.amount(loss).max(search.lattice.step().cloned().unwrap_or_else(|| root.finest_amount()));
        let top = root.bound().or_else(|| search.bound().cloned());
        // An earlier search may have lowered the bound already.
        let depth = top.as_ref().zip(search.bound()).map_or(0.0, |(top, bound)| ((top - bound) / &unit).to_f64() * 1.2);
        Self { top, bottom: search.problem.unconstrained_worst(), unit, depth: depth.max(1.0), last: None }
    }

    pub fn target(&self, search: &Search) -> Target {
        let falls = search.run.uses(Technique::FallingTarget)
            && !search.query.is_decision()
            && search.work < search.run.config.descent;
        let depth = Rational::from_f64(f64::from(self.depth as f32)).filter(|_| falls && self.bottom != Target::Any);
        let aim = self.top.as_ref().zip(depth).map(|(top, depth)| top - &self.unit * depth);
        let Some(aim) = aim.filter(|aim| Some(aim) > self.bottom.value()) else { return search.target() };
        let aim = match search.lattice.step() {
            // The highest target that is not yet refuted is the bound itself.
            Some(_) => search.lattice.raise(Target::at_least(search.bound().map_or(&aim, |b| b.min(&aim)).clone())),
            None => Target::above(aim),
        };
        aim.max(search.target())
    }

    /// Moves on from a round whose tree took `work`, and whose core took `setting_up`.
    pub fn deepen(&mut self, work: Work, setting_up: Work) {
        let (is_slight, work) = (work < 3 * setting_up, work as f64);
        self.depth *= match self.last.replace((self.depth, work)) {
            _ if is_slight => DEEPENING_WHEN_SLIGHT,
            Some((depth, before)) if work > TELLING_WORK => deepening(self.depth / depth, work / before),
            _ => FASTEST_DEEPENING,
        };
    }

    /// `None` unless a round has been finished.
    pub fn pace(&self) -> Option<Pace> {
        let (depth, _) = self.last?;
        let top = self.top.clone()?;
        Some(Pace { top, depth: &self.unit * Rational::from_f64(depth)?, factor: self.depth / depth })
    }
}
