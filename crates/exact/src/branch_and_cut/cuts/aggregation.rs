//! Sums of rows to be rounded, and what the relaxation's point says about the rows and columns in them.

use crate::branch_and_cut::domain::Domain;
use crate::branch_and_cut::program::{ColumnId, ConstraintId, LONG, Program};

/// A distance below this is none.
pub(super) const TIGHT: f64 = 1e-7;
/// A row of whole columns is worth rounding if the point keeps it by less than this distance.
const NEARLY_TIGHT: f64 = 0.1;

/// A row with one continuous and one whole column, such as x ≤ M·y.
#[derive(Clone, Copy)]
struct VariableBound {
    row: ConstraintId,
    /// The continuous column's entry there, and how far it is from the bound.
    entry: f64,
    distance: f64,
    /// Whether a plain bound is as near.
    is_tie: bool,
}

/// A program at the point of its relaxation.
pub(super) struct Relaxation<'r> {
    pub program: &'r Program<'r>,
    pub domain: &'r Domain,
    pub point: &'r [f64],
    /// The value of each row.
    pub values: Vec<f64>,
    /// For each continuous column, its nearest variable bound, unless a plain bound is nearer.
    variable_bounds: Vec<Option<VariableBound>>,
}

impl<'r> Relaxation<'r> {
    pub fn new(program: &'r Program<'r>, domain: &'r Domain, point: &'r [f64]) -> Self {
        let values = program.rows.iter().map(|row| row.value_at(point)).collect();
        let mut relaxation = Self { program, domain, point, values, variable_bounds: vec![None; point.len()] };
        for row in program.row_ids() {
            let Some((column, entry)) = relaxation.bounded_by(row) else { continue };
            let distance = relaxation.slack(row) / entry.abs();
            let is_nearest = relaxation.variable_bounds[column].is_none_or(|other| distance < other.distance);
            if is_nearest && distance <= relaxation.distance_to_bounds(column) + TIGHT {
                let is_tie = distance >= relaxation.distance_to_bounds(column) - TIGHT;
                relaxation.variable_bounds[column] = Some(VariableBound { row, entry, distance, is_tie });
            }
        }
        relaxation
    }

    /// The continuous column and its entry, if `row` is a variable bound.
    fn bounded_by(&self, row: ConstraintId) -> Option<(ColumnId, f64)> {
        let &[first, second] = &self.program.rows[row].terms[..] else { return None };
        let is_whole = |(column, _): (ColumnId, i64)| self.program.columns[column].is_whole;
        let (column, entry) = if is_whole(first) { second } else { first };
        (is_whole(first) != is_whole(second)).then_some((column, entry as f64))
    }

    /// Whether `bound` limits `column` from the same side as its nearer plain bound.
    fn is_on_same_side(&self, column: ColumnId, bound: VariableBound) -> bool {
        let (row, value) = (&self.program.rows[bound.row], self.values[bound.row]);
        let is_from_below = (value - row.lower() <= row.upper() - value) == (bound.entry > 0.0);
        let [lower, upper] = self.domain.floats(column);
        is_from_below == (self.point[column] - lower <= upper - self.point[column])
    }

    /// How far `row` is from its nearer side.
    pub fn slack(&self, row: ConstraintId) -> f64 {
        let (sides, value) = (&self.program.rows[row], self.values[row]);
        (value - sides.lower()).min(sides.upper() - value).max(0.0)
    }

    pub fn is_short(&self, column: ColumnId) -> bool {
        self.domain.of(column).upper <= LONG
    }

    fn distance_to_bounds(&self, column: ColumnId) -> f64 {
        let [lower, upper] = self.domain.floats(column);
        (self.point[column] - lower).min(upper - self.point[column])
    }

    /// Whether a path that starts at `row` may give a cut.
    pub fn is_promising(&self, id: ConstraintId) -> bool {
        let row = &self.program.rows[id];
        let is_inside = |&(column, _): &(ColumnId, i64)| match self.program.columns[column].is_whole {
            true => (self.point[column] - self.point[column].round()).abs() > TIGHT,
            false => self.distance_to_bounds(column) > TIGHT,
        };
        let most_slack = row.norm * if row.is_whole { NEARLY_TIGHT } else { TIGHT };
        self.slack(id) <= most_slack && self.bounded_by(id).is_none() && row.terms.iter().any(is_inside)
    }
}

/// A coefficient for each of some columns.
pub(super) struct Terms {
    coefficients: Vec<f64>,
    pub columns: Vec<ColumnId>,
    is_listed: Vec<bool>,
}

impl Terms {
    pub fn new(width: usize) -> Self {
        Self { coefficients: vec![0.0; width], columns: Vec::new(), is_listed: vec![false; width] }
    }

    pub fn clear(&mut self) {
        for column in self.columns.drain(..) {
            self.coefficients[column] = 0.0;
            self.is_listed[column] = false;
        }
    }

    #[inline]
    pub fn add(&mut self, column: ColumnId, amount: f64) {
        /// What is left of a coefficient that cancels, as a share of it.
        const NOISE: f64 = 1e-10;
        let sum = self.coefficients[column] + amount;
        self.coefficients[column] = if sum.abs() <= NOISE * amount.abs() { 0.0 } else { sum };
        if !std::mem::replace(&mut self.is_listed[column], true) {
            self.columns.push(column);
        }
    }

    pub fn add_all(&mut self, terms: &[(ColumnId, i64)], multiple: f64) {
        terms.iter().for_each(|&(column, entry)| self.add(column, multiple * entry as f64));
    }

    /// Those that are not 0.
    pub fn iter(&self) -> impl Iterator<Item = (ColumnId, f64)> {
        self.columns.iter().map(|&column| (column, self.coefficients[column])).filter(|&(_, value)| value != 0.0)
    }
}

/// Multiples of rows, and the sum of their terms.
pub(super) struct Aggregation<'r> {
    pub relaxation: &'r Relaxation<'r>,
    pub rows: Vec<(ConstraintId, f64)>,
    pub sum: Terms,
}

impl<'r> Aggregation<'r> {
    pub fn new(relaxation: &'r Relaxation<'r>) -> Self {
        let width = relaxation.point.len();
        Self { relaxation, rows: Vec::new(), sum: Terms::new(width) }
    }

    /// Starts afresh with these multiples of rows.
    pub fn start(&mut self, rows: &[(ConstraintId, f64)]) {
        self.rows.clear();
        self.sum.clear();
        rows.iter().for_each(|&(row, multiple)| self.add(row, multiple));
    }

    fn add(&mut self, row: ConstraintId, multiple: f64) {
        self.rows.push((row, multiple));
        self.sum.add_all(&self.relaxation.program.rows[row].terms, multiple);
    }

    /// Whether the sum has a column that is as near to a plain bound as to a variable one.
    pub fn has_ties(&self) -> bool {
        self.sum.iter().any(|(column, _)| self.relaxation.variable_bounds[column].is_some_and(|bound| bound.is_tie))
    }

    /// The multiple of its variable bound that puts that in place of `column`, if it is the nearest. Of two that are as near,
    /// it takes the one that leaves a continuous term with this `sign`, which rounding can then drop.
    pub fn substitute(&self, column: ColumnId, coefficient: f64, sign: f64) -> Option<(ConstraintId, f64)> {
        let bound = self.relaxation.variable_bounds[column]?;
        let [lower, upper] = self.relaxation.domain.floats(column);
        let value = self.relaxation.point[column];
        let plain_sign = if value - lower <= upper - value { coefficient } else { -coefficient };
        let is_plain_as_good =
            bound.is_tie && plain_sign * sign > 0.0 && !self.relaxation.is_on_same_side(column, bound);
        (!is_plain_as_good).then_some((bound.row, -coefficient / bound.entry))
    }

    /// Adds a tight row that cancels the continuous column that lies furthest inside its bounds, if there is one.
    pub fn eliminate_furthest(&mut self) -> bool {
        let relaxation = self.relaxation;
        let program = relaxation.program;
        let is_usable = |&&(row, _): &&(ConstraintId, i64)| {
            row < program.first_cut
                && relaxation.slack(row) <= TIGHT * program.rows[row].norm
                && relaxation.bounded_by(row).is_none()
                && self.rows.iter().all(|&(used, _)| used != row)
        };
        let candidate = |(column, coefficient): (ColumnId, f64)| {
            let plain = relaxation.distance_to_bounds(column);
            let distance = relaxation.variable_bounds[column].map_or(plain, |bound| bound.distance);
            if program.columns[column].is_whole || distance <= TIGHT {
                return None;
            }
            let rows = program.rows_of[column].iter().filter(is_usable);
            let &(row, entry) = rows.min_by_key(|(row, _)| program.rows[*row].terms.len())?;
            Some((distance * coefficient.abs(), row, -coefficient / entry as f64))
        };
        let furthest = self.sum.iter().filter_map(candidate).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, row, multiple)) = furthest else { return false };
        self.add(row, multiple);
        true
    }
}
