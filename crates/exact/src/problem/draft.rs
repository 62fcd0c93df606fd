//! Putting a [`Problem`] together, and choosing each row's fixed-point unit.

use concessions_model::{Rational, VariableId};

use super::{Level, OBJECTIVE, Problem, Row, RowId, SUM_BITS, Source, Strip, Variable, clamped};

/// Integers below this size, the usual case, are their own fixed-point form.
const SMALL: u64 = 1 << 31;

/// A problem under construction. Each variable is followed by its strips in order of row, starting with the
/// objective's, and each strip by its entries.
pub(super) struct Draft {
    problem: Problem,
    /// Whether every entry so far is a small integer, and so is held in `fixed` alone.
    small: bool,
}

impl Draft {
    /// `size` is a guess at the number of entries.
    pub fn new(rows: impl Iterator<Item = (Source, Rational)>, size: usize) -> Self {
        let row = |(source, constant)| Row { source, constant, unit: Rational::ONE, rounded: false, fixed_constant: 0 };
        let problem = Problem { rows: rows.map(row).collect(), fixed: Vec::with_capacity(size), ..Problem::default() };
        Self { problem, small: true }
    }

    pub fn add_to_constant(&mut self, row: RowId, amount: &Rational) {
        self.problem.rows[row].constant += amount;
    }

    pub fn variable(&mut self, id: VariableId, base: Rational, xs: impl Iterator<Item = Rational>) {
        let Problem { variables, levels, strips, .. } = &mut self.problem;
        let (first, variable, next_strip) = (levels.len() as u32, variables.len() as u32, strips.len() as u32);
        levels.extend(xs.map(|x| Level { x, variable }));
        variables.push(Variable { id, base, levels: first..levels.len() as u32, strips: next_strip..next_strip });
    }

    /// Adds a strip to the latest variable, unless it is a constraint's and all 0.
    #[inline]
    pub fn strip<'a>(&mut self, row: RowId, entries: impl Iterator<Item = &'a Rational> + Clone) {
        if row != OBJECTIVE && entries.clone().all(Rational::is_zero) {
            return;
        }
        let start = if self.small { self.problem.fixed.len() } else { self.problem.exact.len() };
        if self.small {
            let mut small = true;
            self.problem.fixed.extend(entries.clone().map(|entry| {
                let integer = entry.to_i64().unwrap_or(i64::MAX);
                small &= integer.unsigned_abs() < SMALL;
                integer
            }));
            if !small {
                self.problem.fixed.truncate(start);
                self.leave_small();
            }
        }
        if !self.small {
            self.problem.exact.extend(entries.cloned());
        }
        let variable = self.problem.variables.len() - 1;
        self.problem.variables[variable].strips.end += 1;
        self.problem.strips.push(Strip { row: row as u32, variable: variable as u32, start });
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
        problem.grain = match &problem.rows[OBJECTIVE] {
            row if row.rounded => {
                (0..problem.levels.len()).fold(Rational::ZERO, |grain, l| grain.gcd(&problem.worth(l)))
            }
            row => row.unit.clone(),
        };
        for row in &mut problem.rows[1..] {
            row.fixed_constant = clamped(&(&row.constant / &row.unit).ceil());
        }
        problem
    }
}

fn index_rows(problem: &mut Problem) {
    let mut next = vec![0; problem.rows.len() + 1];
    problem.strips.iter().for_each(|strip| next[strip.row() + 1] += 1);
    (0..problem.rows.len()).for_each(|row| next[row + 1] += next[row]);
    problem.row_starts = next.clone();
    problem.by_row = vec![0; problem.strips.len()];
    for (id, strip) in problem.strips.iter().enumerate() {
        problem.by_row[next[strip.row()] as usize] = id as u32;
        next[strip.row()] += 1;
    }
}

/// Gives each row the greatest unit that measures all its numbers exactly, or else a power of two.
fn round(problem: &mut Problem) {
    let mut fixed = vec![0; problem.exact.len()];
    for id in 0..problem.rows.len() {
        let places = problem.strips_in(id).flat_map(|s| s.start..s.start + problem.levels_of(s.variable()).len());
        let entries = places.clone().map(|place| &problem.exact[place]).filter(|entry| !entry.is_zero());
        let terms = i64::from((problem.strips_in(id).len() + 1).ilog2()) + 1;
        let finest = entries.clone().map(Rational::magnitude).max().unwrap_or(0) + terms - SUM_BITS;
        let constant = (id != OBJECTIVE).then_some(&problem.rows[id].constant).filter(|constant| !constant.is_zero());
        let divisor = entries.chain(constant).try_fold(Rational::ZERO, |unit, entry| {
            Some(unit.gcd(entry)).filter(|unit| unit.magnitude() - 2 >= finest)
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
        let carry = if numerator > 0 { denominator - 1 } else { 0 };
        Some(i64::try_from(size.checked_add(carry.into())? / u128::from(denominator)).ok()? * numerator.signum())
    };
    if value.is_zero() { 0 } else { in_words().unwrap_or_else(|| clamped(&(value * scale).ceil())) }
}
