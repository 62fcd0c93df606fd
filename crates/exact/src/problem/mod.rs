//! The form in which a step setting is searched: pick one level for each variable, keep every row at or above
//! 0, and maximise the objective.
//!
//! Each number is held exactly and as a fixed-point integer, rounded up where it does not fit. Sums of the
//! integers never overflow, and never fall short of the exact sums, so they can rule outcomes out. Only the
//! exact numbers can rule one in.

mod compile;
mod draft;
mod extract;
mod lattice;

use std::ops::Range;

use concessions_model::{AgentId, Rational, Total, VariableId};

pub(crate) use extract::Derived;
pub(crate) use lattice::Lattice;

use crate::random::Random;

/// Positions in one [`Problem`]. The levels of a variable are consecutive and rise with x.
pub(crate) type VarId = usize;
pub(crate) type LevelId = usize;
pub(crate) type RowId = usize;
pub(crate) type StripId = usize;

/// The row that is maximised. Every other row is a constraint.
pub(crate) const OBJECTIVE: RowId = 0;

/// No row's fixed-point entries add up to more than 2 to this power, in either direction.
const SUM_BITS: i64 = 59;

pub(crate) struct Variable {
    pub id: VariableId,
    /// What the first level adds to the setting's objective. Here it is part of the constant.
    pub base: Rational,
    levels: Range<u32>,
    /// Sorted by row, so the objective's is first.
    strips: Range<u32>,
}

pub(crate) struct Level {
    pub x: Rational,
    variable: u32,
}

/// What each level of one variable adds to one row. The first level always adds 0.
pub(crate) struct Strip {
    row: u32,
    variable: u32,
    start: usize,
}

impl Strip {
    pub fn row(&self) -> RowId {
        self.row as usize
    }

    pub fn variable(&self) -> VarId {
        self.variable as usize
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    Objective,
    Agent(AgentId),
    /// Implied by other rows. A proof cannot speak of it.
    Derived,
}

pub(crate) struct Row {
    pub source: Source,
    pub constant: Rational,
    /// What 1 stands for in fixed point.
    pub unit: Rational,
    /// Whether some fixed-point number of the row was rounded.
    pub rounded: bool,
    /// `constant` in fixed point, but 0 for the objective.
    pub fixed_constant: i64,
}

#[derive(Default)]
pub(crate) struct Problem {
    pub variables: Vec<Variable>,
    pub levels: Vec<Level>,
    pub strips: Vec<Strip>,
    pub rows: Vec<Row>,
    /// Every entry of the objective is a whole multiple of this.
    grain: Rational,
    fixed: Vec<i64>,
    /// Empty if `fixed` holds the numbers themselves.
    exact: Vec<Rational>,
    /// The strips in order of row, and where each row's begin.
    by_row: Vec<u32>,
    row_starts: Vec<u32>,
}

/// A level for each variable that satisfies every row, with its exact value.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub levels: Vec<LevelId>,
    pub value: Rational,
}

fn widen(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Problem {
    pub fn variable_ids(&self) -> Range<VarId> {
        0..self.variables.len()
    }

    pub fn constraints(&self) -> Range<RowId> {
        OBJECTIVE + 1..self.rows.len()
    }

    #[inline]
    pub fn levels_of(&self, variable: VarId) -> Range<LevelId> {
        widen(&self.variables[variable].levels)
    }

    #[inline]
    pub fn variable_of(&self, level: LevelId) -> VarId {
        self.levels[level].variable as usize
    }

    #[inline]
    pub fn strip_ids(&self, variable: VarId) -> Range<StripId> {
        widen(&self.variables[variable].strips)
    }

    /// The variable's strips, the objective's first.
    #[inline]
    pub fn strips_of(&self, variable: VarId) -> &[Strip] {
        &self.strips[self.strip_ids(variable)]
    }

    #[inline]
    pub fn strip_ids_in(&self, row: RowId) -> impl ExactSizeIterator<Item = StripId> + Clone {
        self.by_row[self.row_starts[row] as usize..self.row_starts[row + 1] as usize].iter().map(|&id| id as usize)
    }

    /// The row's strips, in order of variable.
    #[inline]
    pub fn strips_in(&self, row: RowId) -> impl ExactSizeIterator<Item = &Strip> + Clone {
        self.strip_ids_in(row).map(|id| &self.strips[id])
    }

    /// At most `count` of the row's strips in a row, from a random place.
    pub fn some_strips_in(
        &self,
        row: RowId,
        count: usize,
        random: &mut Random,
    ) -> impl Iterator<Item = &Strip> + use<'_> {
        let ids = &self.by_row[self.row_starts[row] as usize..self.row_starts[row + 1] as usize];
        let (before, after) = ids.split_at(if ids.len() > count { random.below(ids.len()) } else { 0 });
        after.iter().chain(before).take(count).map(|&id| &self.strips[id as usize])
    }

    /// How many numbers the problem holds.
    pub fn size(&self) -> usize {
        self.fixed.len()
    }

    /// The entries of a full tableau.
    pub fn tableau_size(&self) -> usize {
        self.rows.len() * self.levels.len()
    }

    /// Whether most pairs of a row and a variable have nothing to do with each other.
    pub fn is_sparse(&self) -> bool {
        3 * (self.strips.len() - self.variables.len()) <= 2 * self.constraints().len() * self.variables.len()
    }

    /// The strip in fixed point, one entry for each level of its variable.
    #[inline]
    pub fn entries(&self, strip: &Strip) -> &[i64] {
        &self.fixed[strip.start..][..self.variables[strip.variable()].levels.len()]
    }

    #[inline]
    fn place(&self, strip: &Strip, level: LevelId) -> usize {
        strip.start + level - self.variables[strip.variable()].levels.start as usize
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

    /// Compares two levels exactly on one strip.
    #[inline]
    pub fn compare(&self, strip: &Strip, a: LevelId, b: LevelId) -> std::cmp::Ordering {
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
        levels.clone().fold(levels.start, |best, l| if self.compare(objective, l, best).is_gt() { l } else { best })
    }

    /// The objective if no row mattered.
    pub fn unconstrained_best(&self) -> Rational {
        let best: Rational = self.variable_ids().map(|variable| self.worth(self.best_level(variable))).sum();
        best + &self.rows[OBJECTIVE].constant
    }

    /// A value that no choice of levels falls below.
    pub fn unconstrained_worst(&self) -> Rational {
        let worst = |variable| self.levels_of(variable).map(|level| self.worth(level)).min();
        self.variable_ids().filter_map(worst).sum::<Rational>() + &self.rows[OBJECTIVE].constant
    }

    /// The lowest level that adds the same as `level` to every row.
    pub fn least_equivalent(&self, level: LevelId) -> LevelId {
        let variable = self.variable_of(level);
        let same = |&lower: &LevelId| self.strips_of(variable).iter().all(|s| self.compare(s, lower, level).is_eq());
        (self.levels_of(variable).start..level).find(same).unwrap_or(level)
    }

    /// The fixed-point sum that the objective's entries must reach for its value to be at least `target`.
    pub fn fixed_target(&self, target: &Rational) -> i64 {
        let objective = &self.rows[OBJECTIVE];
        clamped(&((target - &objective.constant) / &objective.unit).floor())
    }

    /// Every row's fixed-point total at these levels.
    pub fn totals(&self, levels: &[LevelId]) -> Vec<i64> {
        let mut totals: Vec<_> = self.rows.iter().map(|row| row.fixed_constant).collect();
        for (variable, &level) in levels.iter().enumerate() {
            self.strips_of(variable).iter().for_each(|strip| totals[strip.row()] += self.entry(strip, level));
        }
        totals
    }

    /// The exact total of `row` at these levels.
    pub fn exact_total(&self, row: RowId, levels: &[LevelId]) -> Rational {
        let mut total = Total::default();
        total.add(&self.rows[row].constant);
        self.strips_in(row).for_each(|strip| total.add(&self.exact(strip, levels[strip.variable()])));
        total.value()
    }

    /// Whether `row`, whose fixed-point total at these levels is `total`, is exactly below 0.
    pub fn is_broken(&self, row: RowId, total: i64, levels: &[LevelId]) -> bool {
        let doubtful = || self.rows[row].rounded && total <= self.strips_in(row).len() as i64;
        total < 0 || doubtful() && self.exact_total(row, levels).is_negative()
    }

    /// The solution with these levels, or a row that they break.
    pub fn check(&self, levels: Vec<LevelId>) -> Result<Solution, RowId> {
        let totals = self.totals(&levels);
        match self.constraints().find(|&row| self.is_broken(row, totals[row], &levels)) {
            Some(row) => Err(row),
            None => Ok(Solution { value: self.exact_total(OBJECTIVE, &levels), levels }),
        }
    }

    /// The values that the objective can take.
    pub fn lattice(&self) -> Lattice {
        Lattice::new(self, |_| true)
    }
}

/// An integer, brought to just beyond what any row can add up to if it lies further out.
fn clamped(integer: &Rational) -> i64 {
    const FAR: i64 = 2 << SUM_BITS;
    integer.to_i64().map_or(integer.signum() * FAR, |integer| integer.clamp(-FAR, FAR))
}
