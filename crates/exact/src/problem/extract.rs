//! A part of a problem as a problem of its own, with units chosen afresh for the numbers that remain.

use concessions_model::{AgentId, Rational, Total};

use super::{Draft, Id, Label, LevelId, Link, OBJECTIVE, Point, Problem, RowId, Solution, Source, VarId};

/// `constant`, plus the entry for each listed variable's level, is at least 0.
pub(crate) struct Inequality {
    pub constant: i64,
    pub terms: Vec<(VarId, Vec<i64>)>,
}

/// A row that the others imply, with its number in a proof.
pub(crate) struct Derived {
    pub inequality: Inequality,
    pub number: AgentId,
}

pub(crate) struct Part {
    pub problem: Problem,
    /// The whole's level for each of the part's, or at least one in the same stretch.
    pub origins: Vec<LevelId>,
}

impl Part {
    /// Moves the part's variables in `outer`, a point of the `whole`, to where `inner` has them.
    pub fn lift(&self, whole: &Problem, inner: &Point, outer: &mut Point) {
        for variable in self.problem.variable_ids() {
            let origin = self.origins[inner.levels[variable]];
            let place = match whole.variables[whole.variable_of(origin)].has_lines {
                true => whole.locate(origin, &self.problem.x(inner, variable)),
                false => (origin, Rational::ZERO),
            };
            outer.set(whole.variable_of(origin), place);
        }
    }

    /// A solution of a part that has the objective of the `whole`, with the other variables at `rest`.
    pub fn lift_solution(&self, whole: &Problem, solution: Solution, mut rest: Point) -> Solution {
        self.lift(whole, &solution.point, &mut rest);
        // A line of the part may pass below levels that it left out.
        let value = if whole.has_lines { whole.exact_total(OBJECTIVE, &rest) } else { solution.value };
        Solution { point: rest, value, beyond: solution.beyond }
    }

    /// The part's own point for a point of the `whole`, if it has every value.
    pub fn project(&self, whole: &Problem, outer: &Point) -> Option<Point> {
        let mut inner = Point::at(vec![LevelId::default(); self.problem.variables.len()]);
        for variable in self.problem.variable_ids() {
            let origin = whole.variable_of(self.origins[self.problem.levels_of(variable).start()]);
            inner.set(variable, self.problem.find(variable, &whole.x(outer, origin))?);
        }
        Some(inner)
    }
}

impl Problem {
    /// The problem over `variables` and their allowed levels, with `rows`. These are sorted, start with the
    /// objective, and have constants that stand for everything but `variables`.
    pub fn extract(&self, variables: &[VarId], allowed: impl Fn(LevelId) -> bool, rows: &[(RowId, Rational)]) -> Part {
        let size = variables.iter().map(|&v| self.levels_of(v).len() * self.strips_of(v).len().min(rows.len())).sum();
        let sources = rows.iter().map(|(row, constant)| (self.rows[*row].source.clone(), constant.clone()));
        let mut draft = Draft::within(self, sources, size);
        let (mut origins, mut entries) = (Vec::new(), Vec::new());
        for &variable in variables {
            let start = origins.len();
            origins.extend(self.levels_of(variable).filter(|&level| allowed(level)));
            let levels = &origins[start..];
            let label = &self.variables[variable].label;
            let label = Label { base: &label.base + self.worth(levels[0]), ..label.clone() };
            let before = std::iter::once(None).chain(levels.iter().copied().map(Some));
            let linked = levels.iter().zip(before).map(|(&l, before)| (self.levels[l].x.clone(), self.link(before, l)));
            draft.variable(label, linked);
            let mut next = 0;
            for strip in self.strips_of(variable) {
                if rows.get(next).is_some_and(|(row, _)| *row < strip.row) {
                    next += rows[next..].partition_point(|(row, _)| *row < strip.row);
                }
                if rows.get(next).is_some_and(|(row, _)| *row == strip.row) {
                    entries.clear();
                    entries.extend(levels.iter().map(|&level| self.exact(strip, level)));
                    draft.shifted_strip(RowId::new(next), &entries);
                    next += 1;
                }
            }
        }
        Part { problem: draft.finish(), origins }
    }

    /// How a variable comes to `level` from `before`, once the levels between them are gone.
    pub fn link(&self, before: Option<LevelId>, level: LevelId) -> Link {
        let link = self.levels[level].link;
        let is_joined =
            link != Link::Jump && before.is_some_and(|b| b + 1 == level || self.stretch_of(b).contains(level));
        debug_assert!(is_joined || matches!(link, Link::Jump | Link::Line), "a line's end has lost its line");
        if is_joined { link } else { Link::Jump }
    }

    /// The problem with only the allowed levels, less the variables that this fixes and the rows that can no
    /// longer break. Also returns each variable's first allowed level.
    pub fn restrict(&self, allowed: &[bool]) -> (Part, Vec<LevelId>) {
        let levels = |variable| self.levels_of(variable).filter(|&level| allowed[level]);
        let firsts: Vec<_> = self.variable_ids().filter_map(|variable| levels(variable).next()).collect();
        let is_free: Vec<_> = self.variable_ids().map(|variable| levels(variable).nth(1).is_some()).collect();
        let worst = self.worst_totals(allowed);
        let rows = self.row_ids().filter(|&row| row == OBJECTIVE || self.can_break(row, worst[row])).map(|row| {
            let mut constant = Total::default();
            constant.add(&self.rows[row].constant);
            let fixed = self.strips_in(row).filter(|strip| !is_free[strip.variable]);
            fixed.for_each(|strip| constant.add(&self.exact(strip, firsts[strip.variable])));
            (row, constant.value())
        });
        let free: Vec<_> = self.variable_ids().filter(|&variable| is_free[variable]).collect();
        let mut part = self.extract(&free, |level| allowed[level], &rows.collect::<Vec<_>>());
        part.problem.hides_pieces = self.hides_pieces;
        (part, firsts)
    }

    /// The same problem with those of its rows that it is to `keep`, which include the objective, and then more.
    pub fn with_rows(&self, keep: impl Fn(RowId) -> bool, derived: &[Derived]) -> Self {
        let kept: Vec<_> = self.row_ids().filter(|&row| keep(row)).collect();
        let mut places = vec![None; self.rows.len()];
        kept.iter().enumerate().for_each(|(place, &row)| places[row] = Some(RowId::new(place)));
        let own = kept.iter().map(|&row| (self.rows[row].source.clone(), self.rows[row].constant.clone()));
        let more = derived.iter().map(|row| (Source::Derived(row.number), row.inequality.constant.into()));
        let mut draft = Draft::with_rows_like(self, own.chain(more));
        let mut added = vec![Vec::new(); self.variables.len()];
        for (row, derived) in (kept.len()..).map(RowId::new).zip(derived) {
            derived.inequality.terms.iter().for_each(|(variable, entries)| added[*variable].push((row, entries)));
        }
        let mut strip = Vec::new();
        for (variable, added) in self.variable_ids().zip(added) {
            draft.variable_like(self, variable);
            for strip in self.strips_of(variable) {
                places[strip.row].inspect(|&row| draft.copy_strip(row, self, strip));
            }
            for (row, entries) in added {
                strip.clear();
                strip.extend(entries.iter().copied().map(Rational::from));
                draft.shifted_strip(row, &strip);
            }
        }
        draft.finish()
    }
}
