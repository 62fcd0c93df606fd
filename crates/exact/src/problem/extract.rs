//! A part of a problem as a problem of its own, with units chosen afresh for the numbers that remain.

use concessions_model::{Rational, Total};

use super::draft::Draft;
use super::{LevelId, OBJECTIVE, Problem, RowId, Solution, Source, VarId, Variable};

/// A row that the others imply: `constant`, plus the entry for each listed variable's level, is at least 0.
pub(crate) struct Derived {
    pub constant: i64,
    pub terms: Vec<(VarId, Vec<i64>)>,
}

pub(crate) struct Part {
    pub problem: Problem,
    /// The whole's level for each of the part's.
    origins: Vec<LevelId>,
}

impl Part {
    /// The levels of the whole that a solution of the part stands for.
    pub fn lift(&self, solution: &Solution) -> impl Iterator<Item = LevelId> {
        solution.levels.iter().map(|&level| self.origins[level])
    }
}

impl Problem {
    /// The problem over `variables` and their allowed levels, with `rows`. These are sorted, start with the
    /// objective, and have constants that stand for everything but `variables`.
    pub fn extract(&self, variables: &[VarId], allowed: impl Fn(LevelId) -> bool, rows: &[(RowId, Rational)]) -> Part {
        let size = variables.iter().map(|&v| self.levels_of(v).len() * self.strips_of(v).len().min(rows.len())).sum();
        let mut draft = Draft::new(rows.iter().map(|(row, constant)| (self.rows[*row].source, constant.clone())), size);
        let (mut origins, mut entries) = (Vec::new(), Vec::new());
        for &variable in variables {
            let start = origins.len();
            origins.extend(self.levels_of(variable).filter(|&level| allowed(level)));
            let levels = &origins[start..];
            let Variable { id, base, .. } = &self.variables[variable];
            draft.variable(*id, base + self.worth(levels[0]), levels.iter().map(|&level| self.levels[level].x.clone()));
            let mut next = 0;
            for strip in self.strips_of(variable) {
                if rows.get(next).is_some_and(|(row, _)| *row < strip.row()) {
                    next += rows[next..].partition_point(|(row, _)| *row < strip.row());
                }
                if rows.get(next).is_some_and(|(row, _)| *row == strip.row()) {
                    let first = self.exact(strip, levels[0]);
                    entries.clear();
                    entries.extend(levels.iter().map(|&level| self.exact(strip, level) - &first));
                    draft.add_to_constant(next, &first);
                    draft.strip(next, entries.iter());
                    next += 1;
                }
            }
        }
        Part { problem: draft.finish(), origins }
    }

    /// The problem with only the allowed levels, less the variables that this fixes and the rows that can no
    /// longer break. Also returns each variable's first allowed level.
    pub fn restrict(&self, allowed: &[bool]) -> (Part, Vec<LevelId>) {
        let levels = |variable| self.levels_of(variable).filter(|&level| allowed[level]);
        let firsts: Vec<_> = self.variable_ids().filter_map(|variable| levels(variable).next()).collect();
        let is_free: Vec<_> = self.variable_ids().map(|variable| levels(variable).nth(1).is_some()).collect();
        let worst = self.worst_totals(allowed);
        let rows = (0..self.rows.len()).filter(|&row| row == OBJECTIVE || self.can_break(row, worst[row])).map(|row| {
            let mut constant = Total::default();
            constant.add(&self.rows[row].constant);
            let fixed = self.strips_in(row).filter(|strip| !is_free[strip.variable()]);
            fixed.for_each(|strip| constant.add(&self.exact(strip, firsts[strip.variable()])));
            (row, constant.value())
        });
        let free: Vec<_> = self.variable_ids().filter(|&variable| is_free[variable]).collect();
        (self.extract(&free, |level| allowed[level], &rows.collect::<Vec<_>>()), firsts)
    }

    /// The same problem with more rows.
    pub fn with_rows(&self, derived: &[Derived]) -> Self {
        let rows = self.rows.iter().map(|row| (row.source, row.constant.clone()));
        let mut draft =
            Draft::new(rows.chain(derived.iter().map(|row| (Source::Derived, row.constant.into()))), self.size());
        let mut added = vec![Vec::new(); self.variables.len()];
        for (row, derived) in (self.rows.len()..).zip(derived) {
            derived.terms.iter().for_each(|(variable, entries)| added[*variable].push((row, entries)));
        }
        let mut strip = Vec::new();
        for (variable, added) in added.into_iter().enumerate() {
            let (Variable { id, base, .. }, levels) = (&self.variables[variable], self.levels_of(variable));
            draft.variable(*id, base.clone(), levels.clone().map(|level| self.levels[level].x.clone()));
            for old in self.strips_of(variable) {
                strip.clear();
                strip.extend(levels.clone().map(|level| self.exact(old, level)));
                draft.strip(old.row(), strip.iter());
            }
            for (row, entries) in added {
                strip.clear();
                strip.extend(entries.iter().map(|entry| Rational::from(entry - entries[0])));
                draft.add_to_constant(row, &entries[0].into());
                draft.strip(row, strip.iter());
            }
        }
        draft.finish()
    }

    /// Each row's least fixed-point total over the allowed levels.
    pub fn worst_totals(&self, allowed: &[bool]) -> Vec<i64> {
        let mut totals: Vec<_> = self.rows.iter().map(|row| row.fixed_constant).collect();
        for strip in &self.strips {
            let entries = self.entries(strip).iter().zip(&allowed[self.levels_of(strip.variable())]);
            totals[strip.row()] += entries.map(|(&entry, &ok)| if ok { entry } else { i64::MAX }).min().unwrap_or(0);
        }
        totals
    }

    /// Whether a row with this least fixed-point total could be below 0.
    pub fn can_break(&self, row: RowId, worst: i64) -> bool {
        worst < if self.rows[row].rounded { self.strips_in(row).len() as i64 + 1 } else { 0 }
    }
}
