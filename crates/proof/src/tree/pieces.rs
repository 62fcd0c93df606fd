//! Each variable's range, cut into pieces on which every curve is straight.

use std::ops::Range;

use concessions_model::{Curve, Objective, Rational, Setting, Shape, VariableId};

use crate::supremum::Supremum;

/// What the target is about.
#[derive(Clone, Copy)]
pub(crate) enum Measure<'a> {
    Objective(&'a Objective),
    /// Never negative, and positive just where a value is not trivial (Definition 6).
    Nontriviality,
}

/// A function on one piece.
#[derive(Clone, Default)]
pub(super) struct Line {
    /// The value at the start.
    pub(super) value: Rational,
    pub(super) slope: Rational,
}

/// Pieces are numbered through all variables, in increasing order within each.
pub(super) struct Pieces {
    /// Each variable's first piece, and then the number of pieces.
    first: Vec<usize>,
    pub(super) starts: Vec<Rational>,
    /// Whether every curve is constant on the piece. Slopes mean nothing there, since it may be a single point.
    pub(super) flat: Vec<bool>,
    pub(super) objective: Vec<Line>,
}

impl Pieces {
    pub(super) fn new(setting: &Setting, measure: Measure) -> Self {
        let mut pieces = Self { first: vec![0], starts: Vec::new(), flat: Vec::new(), objective: Vec::new() };
        for variable in setting.variables() {
            let curves = || setting.terms_on(variable).map(|term| &term.curve);
            let (mut starts, max) = (setting.breakpoints(variable), setting.max(variable));
            let sloped = curves().any(|curve| !matches!(curve.shape(), Shape::Steps(_)));
            if sloped {
                starts.extend(max.filter(|&max| starts.last() != Some(max)).cloned());
            }
            if sloped && matches!(measure, Measure::Nontriviality) {
                starts = cut_at_trivial_values(setting, variable, &starts);
            }
            let flat = |x| !sloped || Some(x) == max || curves().all(|curve| curve.slope_above(x).is_zero());
            pieces.flat.extend(starts.iter().map(flat));
            let mut lines = vec![Line::default(); starts.len()];
            if let Measure::Objective(objective) = measure {
                for term in setting.terms_on(variable) {
                    add_changes(&starts, &mut lines, &term.curve, objective.weight(term.agent));
                }
                accumulate(&starts, &mut lines);
            } else {
                for (k, (line, x)) in lines.iter_mut().zip(&starts).enumerate() {
                    line.value = u32::from(!setting.is_trivial_value(variable, x)).into();
                    line.slope = starts.get(k + 1).map_or(Rational::ONE, |end| {
                        let limit = u32::from(curves().any(|curve| !curve.value_below(end).is_zero()));
                        (Rational::from(limit) - &line.value) / (end - x)
                    });
                }
            }
            pieces.starts.extend(starts);
            pieces.objective.extend(lines);
            pieces.first.push(pieces.starts.len());
        }
        pieces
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

    /// The supremum of `line` over `piece`, which is one of `variable`.
    pub(super) fn supremum(&self, variable: VariableId, piece: usize, line: &Line) -> Supremum {
        if self.flat[piece] || !line.slope.is_positive() {
            Supremum::closed(line.value.clone())
        } else if piece + 1 < self.of(variable).end {
            Supremum::open(&line.value + &line.slope * (&self.starts[piece + 1] - &self.starts[piece]))
        } else {
            Supremum::Infinite
        }
    }
}

/// Adds to each piece the jump and the change of slope that `weight` times `curve` has at its start.
pub(super) fn add_changes(starts: &[Rational], changes: &mut [Line], curve: &Curve, weight: &Rational) {
    let (mut piece, mut last) = (0, Line::default());
    if let Shape::Quadratic(slope, _) = curve.shape() {
        changes[0].slope += weight * slope;
    }
    for point in curve.points() {
        let rise = &point.utility - &last.value;
        let is_step = matches!(curve.shape(), Shape::Steps(_));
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
pub(super) fn accumulate(starts: &[Rational], lines: &mut [Line]) {
    for k in 1..lines.len() {
        let [before, line] = &mut lines[k - 1..=k] else { continue };
        line.value += &before.value;
        if !before.slope.is_zero() {
            line.value += &before.slope * (&starts[k] - &starts[k - 1]);
            line.slope += &before.slope;
        }
    }
}

/// Adds the points inside pieces where every curve crosses 0. Any one curve with a slope names the only candidate.
fn cut_at_trivial_values(setting: &Setting, variable: VariableId, starts: &[Rational]) -> Vec<Rational> {
    let mut cuts = Vec::new();
    for (k, x) in starts.iter().enumerate() {
        cuts.push(x.clone());
        let sloped = setting.terms_on(variable).map(|term| &term.curve).find(|curve| !curve.slope_above(x).is_zero());
        let end = starts.get(k + 1).or(setting.max(variable));
        let root = sloped.map(|curve| x - curve.value(x) / curve.slope_above(x));
        cuts.extend(
            root.filter(|root| {
                root > x && end.is_none_or(|end| root < end) && setting.is_trivial_value(variable, root)
            }),
        );
    }
    cuts
}
