//! Putting a [`Problem`] together, and choosing each row's fixed-point unit.

use std::borrow::Borrow;

use concessions_model::Rational;

use super::{
    Id, Ids, Label, Level, LevelId, Link, OBJECTIVE, Problem, Row, RowId, SUM_BITS, Source, Strip, StripId, VarId,
    Variable, clamped,
};

/// Integers below this size, the usual case, are their own fixed-point form.
const SMALL: u64 = 1 << 31;
/// A lattice whose step is this many bits finer than the objective's unit is not worth its long numbers.
const FINEST_GRAIN: i64 = 512;

/// A problem under construction. Each variable is followed by its strips in order of row, starting with the
/// objective's, and each strip by its entries.
pub(crate) struct Draft {
    problem: Problem,
    /// Whether every entry so far is a small integer, and so is held in `fixed` alone.
    small: bool,
}

impl Draft {
    /// `size` is a guess at the number of entries.
    pub fn new(rows: impl Iterator<Item = (Source, Rational)>, size: usize) -> Self {
        let row = |(source, constant)| Row {
            source,
            constant,
            unit: Rational::ONE,
            rounded: false,
            fixed_constant: 0,
            rises: false,
            falls: false,
        };
        let problem = Problem { rows: rows.map(row).collect(), fixed: Vec::with_capacity(size), ..Problem::default() };
        Self { problem, small: true }
    }

    /// A draft to which a proof comes from `problem`.
    pub fn within(problem: &Problem, rows: impl Iterator<Item = (Source, Rational)>, size: usize) -> Self {
        let mut draft = Self::new(rows, size);
        draft.problem.proof_rows = problem.proof_rows;
        draft
    }

    /// A draft with the rows of `problem` and then `more`, in the same scope of a proof.
    pub fn like(problem: &Problem, more: impl Iterator<Item = (Source, Rational)>) -> Self {
        let rows = problem.rows.iter().map(|row| (row.source.clone(), row.constant.clone()));
        Self::with_rows_like(problem, rows.chain(more))
    }

    /// A draft with other `rows`, in the same scope of a proof as `problem`.
    pub fn with_rows_like(problem: &Problem, rows: impl Iterator<Item = (Source, Rational)>) -> Self {
        let mut draft = Self::within(problem, rows, problem.size());
        draft.problem.hides_pieces = problem.hides_pieces;
        draft
    }

    pub fn add_to_constant(&mut self, row: RowId, amount: &Rational) {
        self.problem.rows[row].constant += amount;
    }

    pub fn variable(&mut self, label: Label, new_levels: impl Iterator<Item = (Rational, Link)>) {
        let Problem { variables, levels, strips, .. } = &mut self.problem;
        let (variable, first) = (VarId::new(variables.len()), LevelId::new(levels.len()));
        levels.extend(new_levels.map(|(x, link)| Level { x, link, variable }));
        debug_assert_eq!(levels[first].link, Link::Jump);
        let ids = Ids::new(first, LevelId::new(levels.len()));
        let has_lines = levels[ids.clone()].iter().any(|level| level.link != Link::Jump);
        let hides_pieces = label.hides_pieces;
        let is_whole = label.is_whole;
        let next_strip = StripId::new(strips.len());
        variables.push(Variable { label, has_lines, levels: ids, strips: Ids::new(next_strip, next_strip) });
        self.problem.has_lines |= has_lines;
        self.problem.has_ranges |= has_lines && is_whole;
        self.problem.hides_pieces |= hides_pieces;
    }

    /// Adds a variable of `problem` with its levels, and with no strips yet.
    pub fn variable_like(&mut self, problem: &Problem, variable: VarId) {
        let levels = &problem.levels[problem.levels_of(variable)];
        self.variable(problem.variables[variable].label.clone(), levels.iter().map(|l| (l.x.clone(), l.link)));
    }

    /// Adds a variable of `problem` as it is.
    pub fn copy_variable(&mut self, problem: &Problem, variable: VarId) {
        self.variable_like(problem, variable);
        problem.strips_of(variable).iter().for_each(|strip| self.copy_strip(strip.row, problem, strip));
    }

    /// Adds a strip of `problem` to the latest variable, in `row`.
    pub fn copy_strip(&mut self, row: RowId, problem: &Problem, strip: &Strip) {
        self.strip(row, problem.exact_entries(strip));
    }

    /// Adds a strip to the latest variable, and what its first level adds to the row's constant.
    pub fn shifted_strip(&mut self, row: RowId, entries: &[Rational]) {
        if entries[0].is_zero() {
            return self.strip(row, entries.iter());
        }
        self.add_to_constant(row, &entries[0]);
        self.strip(row, entries.iter().map(|entry| entry - &entries[0]));
    }

    /// Adds a strip to the latest variable. One that is all 0 is left out, unless its row is the objective or a
    /// sum: in a proof, the agents in a sum depend on the variable even where their curves cancel.
    #[inline]
    pub fn strip(&mut self, row: RowId, entries: impl Iterator<Item = impl Borrow<Rational>> + Clone) {
        debug_assert!(entries.clone().next().is_some_and(|first| first.borrow().is_zero()), "a strip starts at 0");
        let is_needed = || matches!(self.problem.rows[row].source, Source::Objective | Source::Sum(_));
        if entries.clone().all(|entry| entry.borrow().is_zero()) && !is_needed() {
            return;
        }
        let start = if self.small { self.problem.fixed.len() } else { self.problem.exact.len() };
        if self.small {
            let mut small = true;
            self.problem.fixed.extend(entries.clone().map(|entry| {
                let integer = entry.borrow().to_i64().unwrap_or(i64::MAX);
                small &= integer.unsigned_abs() < SMALL;
                integer
            }));
            if !small {
                self.problem.fixed.truncate(start);
                self.leave_small();
            }
        }
        if !self.small {
            self.problem.exact.extend(entries.map(|entry| entry.borrow().clone()));
        }
        let variable = VarId::new(self.problem.variables.len() - 1);
        let strips = &mut self.problem.variables[variable].strips;
        *strips = Ids::new(strips.start(), strips.end() + 1);
        self.problem.strips.push(Strip { row, variable, start });
    }

    fn leave_small(&mut self) {
        self.small = false;
        self.problem.exact.reserve(self.problem.fixed.capacity());
        self.problem.exact.extend(self.problem.fixed.drain(..).map(Rational::from));
    }

    pub fn finish(mut self) -> Problem {
        if self.small && !self.problem.rows[1..].iter().all(|row| row.constant.is_integer()) {
            self.leave_small();
        }
        let mut problem = self.problem;
        index_rows(&mut problem);
        if !self.small {
            round(&mut problem);
        }
        problem.grain = grain(&problem);
        for row in &mut problem.rows[1..] {
            row.fixed_constant = clamped(&(&row.constant / &row.unit).ceil());
        }
        if problem.has_lines {
            mark_rays(&mut problem);
        }
        problem
    }
}

fn index_rows(problem: &mut Problem) {
    let mut next = vec![0; problem.rows.len() + 1];
    problem.strips.iter().for_each(|strip| next[strip.row + 1] += 1);
    problem.row_ids().for_each(|row| next[row + 1] += next[row]);
    problem.row_starts = next.clone();
    problem.by_row = vec![StripId::default(); problem.strips.len()];
    for (id, strip) in problem.strips.iter().enumerate() {
        problem.by_row[next[strip.row] as usize] = StripId::new(id);
        next[strip.row] += 1;
    }
}

/// What every entry of the objective is a whole multiple of, or 0 if that is too fine to be of use.
fn grain(problem: &Problem) -> Rational {
    let objective = &problem.rows[OBJECTIVE];
    let units = problem.level_ids().filter(|_| problem.has_ranges).filter_map(|level| problem.worth_of_unit(level));
    if !objective.rounded {
        return units.fold(objective.unit.clone(), |grain, unit| grain.gcd(&unit));
    }
    let is_useful = |grain: &Rational| grain.is_zero() || grain.magnitude() > objective.unit.magnitude() - FINEST_GRAIN;
    let finer = |grain: Rational, worth: Rational| Some(grain.gcd(&worth)).filter(is_useful);
    problem
        .level_ids()
        .map(|level| problem.worth(level))
        .chain(units)
        .try_fold(Rational::ZERO, finer)
        .unwrap_or_default()
}

fn mark_rays(problem: &mut Problem) {
    for level in problem.level_ids() {
        if problem.levels[level].link == Link::Ray {
            for id in problem.strip_ids(problem.variable_of(level)) {
                let slope = problem.compare(&problem.strips[id], level, level - 1);
                let row = &mut problem.rows[problem.strips[id].row];
                row.rises |= slope.is_gt();
                row.falls |= slope.is_lt();
            }
        }
    }
}

/// Gives each row the greatest unit that measures all its numbers exactly, or else a power of two.
fn round(problem: &mut Problem) {
    let mut fixed = vec![0; problem.exact.len()];
    for id in problem.row_ids() {
        let places = problem.strips_in(id).flat_map(|s| s.start..s.start + problem.levels_of(s.variable).len());
        let entries = places.clone().map(|place| &problem.exact[place]).filter(|entry| !entry.is_zero());
        let terms = i64::from((problem.strips_in(id).len() + 1).ilog2()) + 1;
        let finest = entries.clone().map(Rational::magnitude).max().unwrap_or(0) + terms - SUM_BITS;
        let constant = (id != OBJECTIVE).then_some(&problem.rows[id].constant).filter(|constant| !constant.is_zero());
        let divisor = entries.chain(constant).try_fold(Rational::ZERO, |unit, entry| {
            let divides = entry.is_integer() && unit.to_words().is_some_and(|(numerator, _)| numerator == 1);
            Some(if divides { unit } else { unit.gcd(entry) }).filter(|unit| unit.magnitude() - 2 >= finest)
        });
        let rounded = divisor.is_none();
        let unit = divisor.unwrap_or_else(|| Rational::power_of_two(finest));
        let unit = if unit.is_zero() { Rational::ONE } else { unit };
        let scale = Rational::ONE / &unit;
        places.for_each(|place| fixed[place] = scaled_up(&problem.exact[place], &scale, rounded.then_some(-finest)));
        (problem.rows[id].unit, problem.rows[id].rounded) = (unit, rounded);
    }
    problem.fixed = fixed;
}

/// `value * scale` rounded up. `shift` is the power of two that `scale` is, if it is known to be one.
#[inline]
fn scaled_up(value: &Rational, scale: &Rational, shift: Option<i64>) -> i64 {
    let in_words = || {
        let (numerator, denominator) = value.to_words()?;
        let (up, down) = match shift {
            Some(shift @ 0..128) => (1 << shift, 1),
            _ => scale.to_words().map(|(up, down)| (u128::from(up.unsigned_abs()), down))?,
        };
        let (size, denominator) =
            (u128::from(numerator.unsigned_abs()).checked_mul(up)?, denominator.checked_mul(down)?);
        if denominator == 1 {
            return Some(i64::try_from(size).ok()? * numerator.signum());
        }
        let carry = if numerator > 0 { denominator - 1 } else { 0 };
        Some(i64::try_from(size.checked_add(carry.into())? / u128::from(denominator)).ok()? * numerator.signum())
    };
    if value.is_zero() { 0 } else { in_words().unwrap_or_else(|| clamped(&(value * scale).ceil())) }
}
