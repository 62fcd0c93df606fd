//! Where the method starts. It recovers from a poor start, but each wrong order of magnitude costs a step or so.

use super::point::{Layout, Point};
use super::program::{Column, Entry, Evaluation, Program};

/// People write such a length for no limit.
const ENDLESS: f64 = 1e15;
/// A column starts at no less than this share of its length.
const LEAST_SHARE: f64 = 1e-4;
/// Sizes pass from rows to columns and back so many times.
const SWEEPS: usize = 6;

/// A point on which all pairs have the same product.
pub(super) fn first_point(program: &Program, layout: &Layout) -> Point {
    let xs = first_values(program);
    let mut point = layout.zeros();
    let mut at = Evaluation::default();
    program.evaluate(&xs, &point.dual[layout.rows.clone()], &mut at);

    point.primal[0] = 1.0;
    point.primal[layout.columns.clone()].copy_from_slice(&xs);
    for (pair, &column) in layout.caps.clone().zip(&layout.capped) {
        point.primal[pair] = program.columns[column].length - xs[column];
    }
    for (pair, &size) in layout.inequalities.clone().zip(&at.row_sizes) {
        point.primal[pair] = if size > 0.0 { size } else { 1.0 };
    }
    let mu = if at.stakes > 0.0 { at.stakes / (xs.len() as f64).sqrt() } else { 1.0 };
    point.dual.iter_mut().zip(&point.primal).for_each(|(dual, primal)| *dual = mu / primal);
    point
}

/// A value for each column, of the size that it is likely to end with.
fn first_values(program: &Program) -> Vec<f64> {
    let peaks: Vec<_> = program.columns.iter().map(|column| peak(program, column)).collect();
    let by_length = |(column, peak): (&Column, &Option<f64>)| {
        let within_length = || peak.unwrap_or(f64::INFINITY).clamp(LEAST_SHARE * column.length, column.length / 2.0);
        (column.length < ENDLESS).then(within_length)
    };
    let mut values: Vec<_> = program.columns.iter().zip(&peaks).map(by_length).collect();
    let mut rows = RowSizes::new(program);
    for (column, value) in program.columns.iter().zip(&values) {
        match value {
            Some(value) => rows.add(column, *value),
            None => program.entries_of(column).iter().for_each(|entry| rows.unknowns[entry.row as usize] += 1.0),
        }
    }
    // Sizes spread by one row in each sweep. Down a long chain, a factor in each row would soon make them absurd.
    for sweep in 0..SWEEPS {
        let mut found = Vec::new();
        for (index, column) in program.columns.iter().enumerate().filter(|(index, _)| values[*index].is_none()) {
            // A root's peak can be far beyond what the rows allow, so it counts alone only where they say nothing.
            let peak = peaks[index];
            let by_rows =
                rows.size_of(column).map(|size| peak.map_or(size, |peak| peak.clamp(LEAST_SHARE * size, size)));
            found.extend(by_rows.or(peak.filter(|_| sweep > 0)).map(|value| (index, value)));
        }
        for (index, value) in found {
            rows.add(&program.columns[index], value);
            values[index] = Some(value);
        }
    }
    let mut known: Vec<_> = values.iter().flatten().copied().collect();
    known.sort_by(f64::total_cmp);
    let usual = known.get(known.len() / 2).copied().unwrap_or(1.0);
    program.columns.iter().zip(values).map(|(column, value)| value.unwrap_or(usual).min(column.length / 2.0)).collect()
}

/// Within a factor of 2, where the objective stops rising along `column`.
fn peak(program: &Program, column: &Column) -> Option<f64> {
    let mut taylors = Vec::new();
    let mut rises = |exponent: i32| program.expand(column, 2f64.powi(exponent), &mut taylors).slope > 0.0;
    let (mut low, mut high) = (-128, 128);
    if column.bends.is_empty() || !rises(low) || rises(high) {
        return None;
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        if rises(middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    Some(2f64.powi(high))
}

/// What is known so far of the size of each row.
struct RowSizes<'a> {
    program: &'a Program,
    sizes: Vec<f64>,
    /// How many of its columns have no size of their own.
    unknowns: Vec<f64>,
}

impl<'a> RowSizes<'a> {
    fn new(program: &'a Program) -> Self {
        let sizes = program.constants.iter().map(|constant| constant.abs()).collect();
        Self { program, sizes, unknowns: vec![0.0; program.constants.len()] }
    }

    fn add(&mut self, column: &Column, x: f64) {
        let mut taylors = Vec::new();
        self.program.expand(column, x, &mut taylors);
        for entry in self.program.entries_of(column) {
            let size = (entry.slope * x).abs() + (entry.factor * taylors[entry.bend as usize].value).abs();
            let row = entry.row as usize;
            self.sizes[row] = self.sizes[row].hypot(size);
        }
    }

    /// The geometric mean of the values at which `column` is a fair part of its rows. Its straight entries say more.
    fn size_of(&self, column: &Column) -> Option<f64> {
        let part = |entry: &Entry| self.sizes[entry.row as usize] / self.unknowns[entry.row as usize].sqrt();
        let by_slope = |entry: &Entry| part(entry) / entry.slope.abs();
        let by_bend = |entry: &Entry| {
            let (bend, _) = self.program.bends[column.bends.start + entry.bend as usize];
            bend.inverse(part(entry) / entry.factor.abs())
        };
        let entries = self.program.entries_of(column);
        let bent = entries.iter().filter(|entry| entry.factor != 0.0);
        geometric_mean(entries.iter().map(by_slope)).or_else(|| geometric_mean(bent.map(by_bend)))
    }
}

/// Of those numbers that are neither 0 nor infinite, if there are any.
fn geometric_mean(numbers: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<_> = numbers.filter(|number| number.is_normal()).map(f64::ln).collect();
    (!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}
