//! The form in which every setting is searched: give each variable a value, keep every row at or above 0, and
//! maximise the objective.
//!
//! A row is a constant plus a sum of curves. It need not be an agent's, and the variables' first levels need not
//! satisfy it. A variable has *levels*, which fall into *stretches*. A step is a stretch of one level. The levels
//! of a longer stretch are joined by lines, along which the objective and every agent's row are concave. So any
//! blend of a stretch's levels is at most as good as the real value between them, and no stretch needs a branch.
//! A value between two joined levels needs both, so a level may be dropped only with the lines on either side.
//!
//! Each number is held exactly and as a fixed-point integer, rounded up where it does not fit. Sums of the
//! integers never overflow, and never fall short of the exact sums, so they can rule outcomes out. Only the
//! exact numbers can rule one in.

mod draft;
mod extract;
mod ids;
mod label;
mod lattice;
mod naming;
mod point;

use std::cmp::Ordering;

use concessions_base::Random;
use concessions_model::Rational;

use crate::target::Target;

pub(crate) use draft::Draft;
pub(crate) use extract::{Derived, Inequality, Part};
pub(crate) use ids::{Id, Ids, LevelId, RowId, StripId, VarId, id};
pub(crate) use label::{Label, Member, Name, Source};
pub(crate) use lattice::Lattice;
pub(crate) use point::{Beyond, Point, Solution};

pub(crate) const OBJECTIVE: RowId = RowId::OBJECTIVE;

/// No row's fixed-point entries add up to more than 2 to this power, in either direction.
const SUM_BITS: i64 = 59;
/// Just beyond what any row can add up to.
const FAR: i64 = 2 << SUM_BITS;

#[derive(Clone)]
pub(crate) struct Variable {
    pub label: Label,
    pub has_lines: bool,
    levels: Ids<LevelId>,
    /// The objective's is first.
    strips: Ids<StripId>,
}

impl Variable {
    /// Whether it has lines on which only whole numbers are real.
    pub fn is_range(&self) -> bool {
        self.has_lines && self.label.is_whole
    }
}

/// How a variable comes to a level from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    /// The level starts a stretch.
    Jump,
    Line,
    /// A line that ends just short of the level, where some curve has a step.
    OpenLine,
    /// A line that goes on for ever. The level is any point on it, and is its variable's last.
    Ray,
}

#[derive(Clone)]
pub(crate) struct Level {
    pub x: Rational,
    pub link: Link,
    variable: VarId,
}

/// What each level of one variable adds to one row. The first level always adds 0.
#[derive(Clone)]
pub(crate) struct Strip {
    pub row: RowId,
    pub variable: VarId,
    start: usize,
}

#[derive(Clone)]
pub(crate) struct Row {
    pub source: Source,
    pub constant: Rational,
    /// What 1 stands for in fixed point.
    pub unit: Rational,
    /// Whether some fixed-point number of the row was rounded.
    pub rounded: bool,
    /// `constant` in fixed point, but 0 for the objective.
    pub fixed_constant: i64,
    /// Whether the row rises along some ray, so that its entries do not bound it from above.
    pub rises: bool,
    /// Whether it falls along some ray.
    pub falls: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Problem {
    pub variables: Vec<Variable>,
    pub levels: Vec<Level>,
    pub strips: Vec<Strip>,
    pub rows: Vec<Row>,
    pub has_lines: bool,
    /// Whether [`Variable::is_range`] holds for any. Only [`branch_and_cut`](crate::branch_and_cut) can split those.
    pub has_ranges: bool,
    /// Whether [`Label::hides_pieces`] holds for a variable in the proof's scope, be it here or fixed earlier.
    pub hides_pieces: bool,
    /// How many rows a proof has where it comes to this problem.
    pub proof_rows: usize,
    /// Every entry of the objective is a whole multiple of this, and so is its gain for each whole number of a range.
    grain: Rational,
    fixed: Vec<i64>,
    /// Empty if `fixed` holds the numbers themselves.
    exact: Vec<Rational>,
    /// The strips in order of row, and where each row's begin.
    by_row: Vec<StripId>,
    row_starts: Vec<u32>,
}

impl Problem {
    pub fn variable_ids(&self) -> Ids<VarId> {
        Ids::below(self.variables.len())
    }

    pub fn level_ids(&self) -> Ids<LevelId> {
        Ids::below(self.levels.len())
    }

    pub fn row_ids(&self) -> Ids<RowId> {
        Ids::below(self.rows.len())
    }

    pub fn constraints(&self) -> Ids<RowId> {
        Ids::new(OBJECTIVE + 1, RowId::new(self.rows.len()))
    }

    /// A mark for each level, all set.
    pub fn all_levels(&self) -> Vec<bool> {
        vec![true; self.levels.len()]
    }

    #[inline]
    pub fn levels_of(&self, variable: VarId) -> Ids<LevelId> {
        self.variables[variable].levels.clone()
    }

    #[inline]
    pub fn variable_of(&self, level: LevelId) -> VarId {
        self.levels[level].variable
    }

    /// Whether a line joins `level` to the one before. It may be the level after the last.
    #[inline]
    pub fn is_joined(&self, level: LevelId) -> bool {
        self.levels.get(level.index()).is_some_and(|level| level.link != Link::Jump)
    }

    /// The levels that lines join to `level`: at most one on either side.
    pub fn neighbours(&self, level: LevelId) -> impl Iterator<Item = LevelId> {
        let below = self.is_joined(level).then(|| level - 1);
        below.into_iter().chain(self.is_joined(level + 1).then(|| level + 1))
    }

    pub fn stretch_of(&self, level: LevelId) -> Ids<LevelId> {
        let (mut start, mut end) = (level, level + 1);
        while self.is_joined(start) {
            start = start - 1;
        }
        while self.is_joined(end) {
            end = end + 1;
        }
        Ids::new(start, end)
    }

    pub fn stretches(&self, variable: VarId) -> impl Iterator<Item = Ids<LevelId>> {
        self.levels_of(variable).filter(|&level| !self.is_joined(level)).map(|level| self.stretch_of(level))
    }

    /// The `good` levels, and the other end of each line that touches one.
    pub fn with_neighbours(&self, good: Vec<bool>) -> Vec<bool> {
        if !self.has_lines {
            return good;
        }
        self.level_ids().map(|level| good[level] || self.neighbours(level).any(|other| good[other])).collect()
    }

    #[inline]
    pub fn strip_ids(&self, variable: VarId) -> Ids<StripId> {
        self.variables[variable].strips.clone()
    }

    /// The variable's strips, the objective's first.
    #[inline]
    pub fn strips_of(&self, variable: VarId) -> &[Strip] {
        &self.strips[self.strip_ids(variable)]
    }

    pub fn strip(&self, variable: VarId, row: RowId) -> Option<&Strip> {
        let strips = self.strips_of(variable);
        strips.binary_search_by_key(&row, |strip| strip.row).ok().map(|found| &strips[found])
    }

    /// The row's strips, in order of variable.
    #[inline]
    pub fn strip_ids_in(&self, row: RowId) -> &[StripId] {
        &self.by_row[self.row_starts[row] as usize..self.row_starts[row + 1] as usize]
    }

    #[inline]
    pub fn strips_in(&self, row: RowId) -> impl ExactSizeIterator<Item = &Strip> + Clone {
        self.strip_ids_in(row).iter().map(|&id| &self.strips[id])
    }

    /// At most `count` of the row's strips in a row, from a random place.
    pub fn some_strips_in(
        &self,
        row: RowId,
        count: usize,
        random: &mut Random,
    ) -> impl Iterator<Item = &Strip> + use<'_> {
        let ids = self.strip_ids_in(row);
        let (before, after) = ids.split_at(if ids.len() > count { random.below(ids.len()) } else { 0 });
        after.iter().chain(before).take(count).map(|&id| &self.strips[id])
    }

    /// How many numbers the problem holds.
    pub fn size(&self) -> usize {
        self.fixed.len()
    }

    /// The entries of a full tableau.
    pub fn tableau_size(&self) -> usize {
        self.rows.len() * self.levels.len()
    }

    /// Whether a third or more of the pairs of a row and a level have nothing to do with each other.
    pub fn is_sparse(&self) -> bool {
        3 * (self.size() - self.levels.len()) <= 2 * self.constraints().len() * self.levels.len()
    }

    /// The strip in fixed point, one entry for each level of its variable.
    #[inline]
    pub fn entries(&self, strip: &Strip) -> &[i64] {
        &self.fixed[strip.start..][..self.variables[strip.variable].levels.len()]
    }

    #[inline]
    fn place(&self, strip: &Strip, level: LevelId) -> usize {
        strip.start + level.index() - self.variables[strip.variable].levels.start().index()
    }

    #[inline]
    pub fn entry(&self, strip: &Strip, level: LevelId) -> i64 {
        self.fixed[self.place(strip, level)]
    }

    #[inline]
    pub fn exact(&self, strip: &Strip, level: LevelId) -> Rational {
        let place = self.place(strip, level);
        self.exact.get(place).map_or_else(|| self.fixed[place].into(), Rational::clone)
    }

    pub fn exact_entries<'a>(&'a self, strip: &'a Strip) -> impl Iterator<Item = Rational> + Clone + 'a {
        self.levels_of(strip.variable).map(move |level| self.exact(strip, level))
    }

    /// What the strip gains from the level before to `level`.
    pub fn rise(&self, strip: &Strip, level: LevelId) -> Rational {
        self.exact(strip, level) - self.exact(strip, level - 1)
    }

    /// How far `level` lies above the level before.
    pub fn length(&self, level: LevelId) -> Rational {
        &self.levels[level].x - &self.levels[level - 1].x
    }

    /// What the objective gains for each whole number on the line that ends at `level`, if its variable is a range.
    pub fn worth_of_unit(&self, level: LevelId) -> Option<Rational> {
        let is_range = self.is_joined(level) && self.variables[self.variable_of(level)].label.is_whole;
        is_range.then(|| (self.worth(level) - self.worth(level - 1)) / self.length(level))
    }

    /// Compares two levels exactly on one strip.
    #[inline]
    pub fn compare(&self, strip: &Strip, a: LevelId, b: LevelId) -> Ordering {
        let (a, b) = (self.place(strip, a), self.place(strip, b));
        self.fixed[a].cmp(&self.fixed[b]).then_with(|| self.exact.get(a).cmp(&self.exact.get(b)))
    }

    /// What `level` adds to the objective.
    pub fn worth(&self, level: LevelId) -> Rational {
        self.exact(&self.strips_of(self.variable_of(level))[0], level)
    }

    /// The lowest of the variable's levels that are best for the objective.
    pub fn best_level(&self, variable: VarId) -> LevelId {
        let (objective, levels) = (&self.strips_of(variable)[0], self.levels_of(variable));
        levels.clone().fold(levels.start(), |best, l| if self.compare(objective, l, best).is_gt() { l } else { best })
    }

    pub fn first_levels(&self) -> Vec<LevelId> {
        self.variables.iter().map(|variable| variable.levels.start()).collect()
    }

    pub fn best_levels(&self) -> Vec<LevelId> {
        self.variable_ids().map(|variable| self.best_level(variable)).collect()
    }

    /// The most that `variable` can add to the objective, unless that has no limit.
    pub fn top(&self, variable: VarId) -> Option<Rational> {
        let last = self.levels_of(variable).end() - 1;
        let rises = self.levels[last].link == Link::Ray && self.worth(last) > self.worth(last - 1);
        (!rises).then(|| self.worth(self.best_level(variable)))
    }

    /// The objective if no row mattered, unless that has no limit.
    pub fn unconstrained_best(&self) -> Option<Rational> {
        let best: Option<Rational> = self.variable_ids().map(|variable| self.top(variable)).sum();
        Some(best? + &self.rows[OBJECTIVE].constant)
    }

    /// A target that every choice of values meets.
    pub fn unconstrained_worst(&self) -> Target {
        if self.rows[OBJECTIVE].falls {
            return Target::Any;
        }
        let worst = |variable| self.levels_of(variable).map(|level| self.worth(level)).min();
        Target::at_least(self.variable_ids().filter_map(worst).sum::<Rational>() + &self.rows[OBJECTIVE].constant)
    }

    /// The fixed-point sum that the objective's entries must reach for its value to meet `target`.
    pub fn fixed_target(&self, target: &Target) -> i64 {
        let objective = &self.rows[OBJECTIVE];
        target.in_units(&objective.constant, &objective.unit, FAR)
    }

    /// Each row's least fixed-point total over the allowed levels.
    pub fn worst_totals(&self, allowed: &[bool]) -> Vec<i64> {
        let mut totals: Vec<_> = self.rows.iter().map(|row| row.fixed_constant).collect();
        for strip in &self.strips {
            let entries = self.entries(strip).iter().zip(&allowed[self.levels_of(strip.variable)]);
            totals[strip.row] += entries.map(|(&entry, &ok)| if ok { entry } else { i64::MAX }).min().unwrap_or(0);
        }
        totals
    }

    /// Whether a row with this fixed-point total could be below 0.
    pub fn is_doubtful(&self, row: RowId, total: i64) -> bool {
        total < if self.rows[row].rounded { self.strip_ids_in(row).len() as i64 + 1 } else { 0 }
    }

    /// Whether a row with this least fixed-point total over some levels could be below 0, at them or past them.
    pub fn can_break(&self, row: RowId, worst: i64) -> bool {
        self.rows[row].falls || self.is_doubtful(row, worst)
    }

    /// The weight on `row` that is `weight` on its fixed-point entries.
    pub fn per_unit(&self, row: RowId, weight: impl Into<Rational>) -> (RowId, Rational) {
        (row, weight.into() / &self.rows[row].unit)
    }

    /// Gives a constraint another constant. Its unit stays, so the fixed-point form may be rounded.
    pub fn set_constant(&mut self, row: RowId, constant: Rational) {
        let row = &mut self.rows[row];
        let units = &constant / &row.unit;
        row.rounded |= !units.is_integer();
        row.fixed_constant = clamped(&units.ceil());
        row.constant = constant;
    }
}

/// An integer, brought to just beyond what any row can add up to if it lies further out.
fn clamped(integer: &Rational) -> i64 {
    integer.to_i64().map_or(integer.signum() * FAR, |integer| integer.clamp(-FAR, FAR))
}
