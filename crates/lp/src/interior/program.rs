//! A separable concave program in floats.

use std::ops::Range;

use super::bend::{Bend, Taylor};

/// Floats may be wrong about a sum by this share of the sizes of its terms.
pub(crate) const NOISE: f64 = 2e-15;

/// Maximise the objective over columns from 0 to their lengths, while each row is at least 0, or is 0. The objective and
/// each row are a constant plus a function of each column.
pub(crate) struct Program {
    /// Those of the inequalities come first, and then those of the equations.
    pub constants: Vec<f64>,
    pub inequalities: usize,
    /// The objective's constant.
    pub offset: f64,
    pub columns: Vec<Column>,
    pub entries: Vec<Entry>,
    /// The distinct ways in which each column's functions bend, each with its factor in the objective. However many rows
    /// share one, it is evaluated once.
    pub bends: Vec<(Bend, f64)>,
}

/// A stretch of a quantity on which no curve has a corner.
pub(crate) struct Column {
    pub quantity: usize,
    /// The quantity's value where the column is 0.
    pub start: f64,
    /// Positive, and perhaps infinite.
    pub length: f64,
    /// The objective's slope, besides its bends.
    pub cost: f64,
    pub entries: Range<usize>,
    pub bends: Range<usize>,
}

/// What a column adds to a row: a slope, and a factor of one of its bends.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub row: u32,
    /// Counted from the column's first. It means nothing if the factor is 0.
    pub bend: u32,
    pub slope: f64,
    pub factor: f64,
}

/// A curve on one column: a slope, and perhaps a bend with its factor.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub slope: f64,
    pub bend: Option<(Bend, f64)>,
}

impl Piece {
    pub fn times(self, weight: f64) -> Self {
        Self { slope: weight * self.slope, bend: self.bend.map(|(bend, factor)| (bend, weight * factor)) }
    }
}

/// A program's functions at some columns and weights. A *size* is the sum of the absolute values of a sum's terms.
#[derive(Default)]
pub(crate) struct Evaluation {
    pub objective: f64,
    /// The objective's size.
    pub stakes: f64,
    pub rows: Vec<f64>,
    pub row_sizes: Vec<f64>,
    /// The slope of each entry.
    pub jacobian: Vec<f64>,
    /// The slope along each column of the Lagrangian, which is the objective plus the weighted rows.
    pub gradient: Vec<f64>,
    pub gradient_sizes: Vec<f64>,
    /// Its second derivatives, negated.
    pub hessian: Vec<f64>,
}

impl Program {
    /// A program with no columns yet.
    pub fn new(constants: Vec<f64>, inequalities: usize, offset: f64) -> Self {
        Self { constants, inequalities, offset, columns: Vec::new(), entries: Vec::new(), bends: Vec::new() }
    }

    /// Adds a column, with the `objective`'s curves on it and those of some `rows`, unless more of it helps none of them.
    /// Says whether it did.
    pub fn add_column(
        &mut self,
        quantity: usize,
        range: Range<f64>,
        objective: &[Piece],
        rows: &[(usize, Piece)],
    ) -> bool {
        let (first_entry, first_bend) = (self.entries.len(), self.bends.len());
        let mut cost = 0.0;
        for piece in objective {
            cost += piece.slope;
            if let Some((bend, factor)) = piece.bend {
                let place = self.place_of(bend, first_bend);
                self.bends[first_bend + place].1 += factor;
            }
        }
        for &(row, Piece { slope, bend }) in rows.iter().filter(|(_, piece)| piece.slope != 0.0 || piece.bend.is_some())
        {
            let (place, factor) = bend.map_or((0, 0.0), |(bend, factor)| (self.place_of(bend, first_bend), factor));
            self.entries.push(Entry { row: row as u32, bend: place as u32, slope, factor });
        }
        let column = Column {
            quantity,
            start: range.start,
            length: range.end - range.start,
            cost,
            entries: first_entry..self.entries.len(),
            bends: first_bend..self.bends.len(),
        };
        let is_of_use = column.length > 0.0 && self.helps(&column);
        if is_of_use {
            self.columns.push(column);
        } else {
            self.entries.truncate(first_entry);
            self.bends.truncate(first_bend);
        }
        is_of_use
    }

    /// Where `bend` is among the bends from `first` on. It is added if it is new.
    fn place_of(&mut self, bend: Bend, first: usize) -> usize {
        /// Only so many are compared, so that a column with thousands of different ones takes linear time.
        const COMPARED: usize = 16;
        self.bends[first..].iter().take(COMPARED).position(|(known, _)| *known == bend).unwrap_or_else(|| {
            self.bends.push((bend, 0.0));
            self.bends.len() - 1 - first
        })
    }

    /// Whether an equation holds `column`, or anything rises at its start. A concave function that does not never will.
    fn helps(&self, column: &Column) -> bool {
        let mut taylors = Vec::new();
        let objective = self.expand(column, 0.0, &mut taylors);
        let rises = |entry: &Entry| entry.slope + entry.factor * taylors[entry.bend as usize].slope > 0.0;
        let is_in_equation = |entry: &Entry| entry.row as usize >= self.inequalities;
        objective.slope > 0.0 || self.entries_of(column).iter().any(|entry| rises(entry) || is_in_equation(entry))
    }

    #[inline]
    pub fn entries_of(&self, column: &Column) -> &[Entry] {
        &self.entries[column.entries.clone()]
    }

    /// Leaves each bend of `column` at `x` in `taylors`, which is never empty, and returns the objective's function there.
    #[inline]
    pub fn expand(&self, column: &Column, x: f64, taylors: &mut Vec<Taylor>) -> Taylor {
        let mut objective = Taylor { value: column.cost * x, slope: column.cost, curvature: 0.0 };
        taylors.clear();
        for &(bend, factor) in &self.bends[column.bends.clone()] {
            let taylor = bend.beyond(column.start, x);
            objective.value += factor * taylor.value;
            objective.slope += factor * taylor.slope;
            objective.curvature += factor * taylor.curvature;
            taylors.push(taylor);
        }
        taylors.push(Taylor::default());
        objective
    }

    /// Fills `at` for the columns `xs` and the rows' `weights`.
    pub fn evaluate(&self, xs: &[f64], weights: &[f64], at: &mut Evaluation) {
        at.objective = self.offset;
        at.stakes = 0.0;
        at.rows.clone_from(&self.constants);
        at.row_sizes.clear();
        at.row_sizes.extend(self.constants.iter().map(|constant| constant.abs()));
        at.jacobian.resize(self.entries.len(), 0.0);
        at.gradient.clear();
        at.gradient_sizes.clear();
        at.hessian.clear();

        let mut taylors = Vec::new();
        for (column, &x) in self.columns.iter().zip(xs) {
            let objective = self.expand(column, x, &mut taylors);
            at.objective += objective.value;
            at.stakes += (column.cost * x).abs() + (objective.value - column.cost * x).abs();
            let mut gradient = objective.slope;
            let mut size = column.cost.abs() + (objective.slope - column.cost).abs();
            let mut curvature = objective.curvature;
            for (entry, slope) in self.entries_of(column).iter().zip(&mut at.jacobian[column.entries.clone()]) {
                let (row, taylor) = (entry.row as usize, &taylors[entry.bend as usize]);
                let (straight, bent) = (entry.slope * x, entry.factor * taylor.value);
                at.rows[row] += straight + bent;
                at.row_sizes[row] += straight.abs() + bent.abs();
                *slope = entry.slope + entry.factor * taylor.slope;
                gradient += weights[row] * *slope;
                size += (weights[row] * *slope).abs();
                curvature += weights[row] * entry.factor * taylor.curvature;
            }
            at.gradient.push(gradient);
            at.gradient_sizes.push(size);
            at.hessian.push((-curvature).max(0.0));
        }
    }
}
