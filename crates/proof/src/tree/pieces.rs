//! Each quantity's range, cut into pieces on which every curve is straight, or one parabola.

use std::ops::Range;

use concessions_math::Kind;
use concessions_model::{Curve, Objective, Outcome, Rational, VariableId};

use super::line::Line;
use super::rows::Term;
use crate::form::{Form, IRRATIONAL, Values, square_factor};
use crate::supremum::Supremum;

/// What the target is about.
#[derive(Clone, Copy)]
pub(crate) enum Measure<'a> {
    Objective(&'a Objective),
    /// Never negative, and positive just where a value is not trivial (Definition 6) against this baseline.
    Nontriviality(&'a Outcome),
    /// 0 everywhere.
    Nothing,
}

/// Pieces are numbered through all variables, in increasing order within each.
pub(super) struct Pieces {
    /// Each variable's first piece, and then the number of pieces.
    first: Vec<usize>,
    pub(super) starts: Vec<Rational>,
    /// Whether every curve is constant on the piece. Slopes mean nothing there, since it may be a single point.
    pub(super) flat: Vec<bool>,
    pub(super) objective: Vec<Line>,
    /// For each variable, how its pieces end.
    ends: Vec<Ends>,
}

enum Ends {
    /// Just before the next start. A last piece that is not flat has no end.
    Open,
    /// At the whole number before the next start, and the last at this one if it has an end.
    Whole(Option<Rational>),
}

impl Default for Pieces {
    fn default() -> Self {
        Self { first: vec![0], starts: Vec::new(), flat: Vec::new(), objective: Vec::new(), ends: Vec::new() }
    }
}

impl Pieces {
    pub(super) fn new(form: &Form, measure: Measure) -> Self {
        let mut pieces = Self::default();
        for variable in form.quantities() {
            let (max, sloped) = (form.max(variable), form.curves_on(variable).any(|curve| !curve.is_steps()));
            let (mut starts, ends) = match form.values(variable) {
                Values::Any => (form.breakpoints(variable), Ends::Open),
                Values::Listed(values) => (values.clone(), Ends::Open),
                Values::Cells { starts, .. } => (starts.clone(), Ends::Whole(max.cloned())),
            };
            if sloped && matches!(ends, Ends::Open) {
                starts.extend(max.filter(|&max| starts.last() != Some(max)).cloned());
            }
            // Even steps can have a slope in a cell, by rising at each of its whole numbers.
            let sloped = sloped || matches!(ends, Ends::Whole(_));
            pieces.ends.push(ends);
            pieces.first.push(0);
            pieces.cut(form, variable, starts, sloped);
            let lines = match measure {
                Measure::Objective(objective) => pieces.weighted(form, variable, objective),
                Measure::Nontriviality(baseline) => {
                    let curves = form.against(variable, baseline);
                    if sloped {
                        pieces.cut(form, variable, pieces.with_trivial_values(variable, &curves), sloped);
                    }
                    pieces.of(variable).map(|piece| pieces.nontriviality(variable, piece, &curves)).collect()
                }
                Measure::Nothing => vec![Line::default(); pieces.of(variable).len()],
            };
            pieces.objective.extend(lines);
        }
        pieces
    }

    /// Adds a continuous variable.
    pub(super) fn push(&mut self, starts: Vec<Rational>, flat: Vec<bool>, objective: Vec<Line>) {
        self.starts.extend(starts);
        self.flat.extend(flat);
        self.objective.extend(objective);
        self.first.push(self.starts.len());
        self.ends.push(Ends::Open);
    }

    pub(super) fn variables(&self) -> impl ExactSizeIterator<Item = VariableId> + use<> {
        (0..self.ends.len()).map(VariableId::new)
    }

    /// Gives the latest variable its pieces, in place of any that it had.
    fn cut(&mut self, form: &Form, variable: VariableId, starts: Vec<Rational>, sloped: bool) {
        self.starts.truncate(self.first[variable.index()]);
        self.flat.truncate(self.starts.len());
        self.starts.extend(starts);
        self.first[variable.index() + 1] = self.starts.len();
        for piece in self.of(variable) {
            let x = &self.starts[piece];
            let is_point = || Some(x) == form.max(variable) || self.end(variable, piece).as_ref() == Some(x);
            let is_level = || form.curves_on(variable).all(|curve| self.sloped_line(variable, piece, curve).is_level());
            let flat = !sloped || is_point() || is_level();
            self.flat.push(flat);
        }
    }

    fn weighted(&self, form: &Form, variable: VariableId, objective: &Objective) -> Vec<Line> {
        let mut lines = vec![Line::default(); self.of(variable).len()];
        for entry in form.agents_on(variable) {
            self.add(variable, &mut lines, &entry.curve, objective.weight(entry.row));
        }
        self.finish(variable, &mut lines);
        lines
    }

    #[inline]
    pub(super) fn is_whole(&self, variable: VariableId) -> bool {
        matches!(self.ends[variable.index()], Ends::Whole(_))
    }

    /// Where a piece that is not flat ends, if it does. A cell holds its end, and any other piece does not.
    pub(super) fn end(&self, variable: VariableId, piece: usize) -> Option<Rational> {
        let next = self.starts[..self.of(variable).end].get(piece + 1);
        match &self.ends[variable.index()] {
            Ends::Open => next.cloned(),
            Ends::Whole(last) => next.map(|next| next - Rational::ONE).or_else(|| last.clone()),
        }
    }

    /// The slope of `curve` on a piece that is more than one point.
    pub(super) fn slope(&self, variable: VariableId, piece: usize, curve: &Curve) -> Rational {
        let x = &self.starts[piece];
        if self.is_whole(variable) { curve.value(&(x + Rational::ONE)) - curve.value(x) } else { curve.slope_above(x) }
    }

    /// `curve` on a piece that is more than one point.
    fn sloped_line(&self, variable: VariableId, piece: usize, curve: &Curve) -> Line {
        let bend = square_factor(curve).filter(|_| !self.is_whole(variable)).cloned().unwrap_or_default();
        Line { value: curve.value(&self.starts[piece]), slope: self.slope(variable, piece, curve), bend }
    }

    /// The value of `term` at the start of the piece.
    #[inline]
    pub(super) fn value(&self, variable: VariableId, piece: usize, term: Term) -> Rational {
        match term {
            Term::Curve(curve) => curve.value(&self.starts[piece]),
            Term::Lines(lines) => lines[piece - self.of(variable).start].value.clone(),
        }
    }

    pub(super) fn line(&self, variable: VariableId, piece: usize, term: Term) -> Line {
        match term {
            _ if self.flat[piece] => Line::new(self.value(variable, piece, term), Rational::ZERO),
            Term::Curve(curve) => self.sloped_line(variable, piece, curve),
            Term::Lines(lines) => lines[piece - self.of(variable).start].clone(),
        }
    }

    /// Adds `weight` times `curve` to the `lines` of the variable's pieces, which hold the sum after [`Self::finish`].
    #[inline]
    pub(super) fn add(&self, variable: VariableId, lines: &mut [Line], curve: &Curve, weight: &Rational) {
        if !self.is_whole(variable) {
            return add_changes(&self.starts[self.of(variable)], lines, curve, weight);
        }
        for (piece, sum) in self.of(variable).zip(lines) {
            sum.add(weight, &self.line(variable, piece, Term::Curve(curve)));
        }
    }

    #[inline]
    pub(super) fn finish(&self, variable: VariableId, lines: &mut [Line]) {
        if !self.is_whole(variable) {
            accumulate(&self.starts[self.of(variable)], lines);
        }
    }

    #[inline]
    pub(super) fn of(&self, variable: VariableId) -> Range<usize> {
        self.first[variable.index()]..self.first[variable.index() + 1]
    }

    /// The piece that starts at `x`.
    pub(super) fn named(&self, variable: VariableId, x: &Rational) -> Result<usize, String> {
        let found = self.starts[self.of(variable)].binary_search(x);
        let unknown = |_| format!("no piece of variable {} starts at {x}", variable.index());
        found.map(|k| self.of(variable).start + k).map_err(unknown)
    }

    /// The last piece that starts at or before `x`, which is not negative.
    pub(super) fn holding(&self, variable: VariableId, x: &Rational) -> usize {
        self.of(variable).start + self.starts[self.of(variable)].partition_point(|start| start <= x) - 1
    }

    /// The supremum of `line` over `piece`, which is one of `variable`.
    #[inline]
    pub(super) fn supremum(&self, variable: VariableId, piece: usize, line: &Line) -> Supremum {
        if self.flat[piece] || !line.slope.is_positive() && !line.bend.is_positive() {
            return Supremum::closed(line.value.clone());
        }
        line.supremum(self.end(variable, piece).map(|end| end - &self.starts[piece]), self.is_whole(variable))
    }
}

/// Adds to each piece the jump and the change of slope that `weight` times `curve` has at its start.
fn add_changes(starts: &[Rational], changes: &mut [Line], curve: &Curve, weight: &Rational) {
    let (mut piece, mut last) = (0, Line::default());
    let (points, is_step) = match curve.kind() {
        Kind::Steps(points) => (points, true),
        Kind::Linear(points) => (points, false),
        Kind::Quadratic(slope, bend) => {
            changes[0].slope += weight * slope;
            changes[0].bend += weight * bend;
            return;
        }
        Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => unreachable!("{IRRATIONAL}"),
    };
    for point in points {
        let rise = &point.utility - &last.value;
        if !is_step {
            let slope = rise.clone() / (&point.x - &starts[piece]);
            if slope != last.slope {
                changes[piece].slope += weight * (&slope - &last.slope);
            }
            last.slope = slope;
        }
        // Curves on one variable usually share their breakpoints. One above `max` starts no piece.
        let next = (starts.get(piece + 1) == Some(&point.x)).then_some(piece + 1);
        let Some(next) = next.or_else(|| starts.binary_search(&point.x).ok()) else { break };
        if is_step {
            changes[next].value += weight * rise;
        }
        (piece, last.value) = (next, point.utility.clone());
    }
}

/// Turns the changes at each start into the lines that they make.
fn accumulate(starts: &[Rational], lines: &mut [Line]) {
    for k in 1..lines.len() {
        let [before, line] = &mut lines[k - 1..=k] else { continue };
        if before.is_level() {
            line.value += &before.value;
        } else {
            line.add(&Rational::ONE, &before.moved(&starts[k - 1], &starts[k]));
        }
    }
}
