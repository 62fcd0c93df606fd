//! What an iterate suggests about the optimum.

use super::newton::Iterate;
use super::point::Layout;
use super::program::Program;

/// A weight counts if it is this share of the slope that it offsets, or if this share of its row is worth the whole gap.
pub(crate) const TELLING: f64 = 1e-5;

pub(crate) struct Guess {
    pub columns: Vec<f64>,
    pub weights: Vec<f64>,
    pub objective: f64,
    /// How sure it is, from 0 to 1, that each column is 0 at the optimum, and that it has its whole length.
    pub is_empty: Vec<f64>,
    pub is_full: Vec<f64>,
    /// And that each row binds.
    pub binds: Vec<f64>,
}

impl Guess {
    /// `falls` are Tapia's indicators.
    pub(super) fn new(layout: &Layout, iterate: &Iterate, falls: &[f64]) -> Self {
        let mut is_full = vec![0.0; layout.columns.len()];
        layout.capped.iter().zip(layout.caps.clone()).for_each(|(&column, pair)| is_full[column] = falls[pair]);
        let mut binds = falls[layout.inequalities.clone()].to_vec();
        binds.resize(layout.rows.len(), 1.0);
        Self {
            columns: iterate.point.primal[layout.columns.clone()].to_vec(),
            weights: iterate.point.dual[layout.rows.clone()].to_vec(),
            objective: iterate.at.objective,
            is_empty: falls[layout.columns.clone()].to_vec(),
            is_full,
            binds,
        }
    }
}

/// The weights of `iterate`, but 0 for those that are too faint to count. Where the objective does not care, Tapia's indicators
/// may say anything.
pub(super) fn firm_weights(program: &Program, layout: &Layout, iterate: &Iterate) -> Vec<f64> {
    let (at, gap) = (&iterate.at, iterate.gap(layout));
    let weights = &iterate.point.dual[layout.rows.clone()];
    let is_dear = |(weight, size): (&f64, &f64)| TELLING * weight.abs() * size >= gap;
    let mut counts: Vec<_> = weights.iter().zip(&at.row_sizes).map(is_dear).collect();
    let mut taylors = Vec::new();
    for (column, &x) in program.columns.iter().zip(&iterate.point.primal[layout.columns.clone()]) {
        let own_slope = program.expand(column, x, &mut taylors).slope.abs();
        for (entry, slope) in program.entries_of(column).iter().zip(&at.jacobian[column.entries.clone()]) {
            let row = entry.row as usize;
            counts[row] |= own_slope > 0.0 && (weights[row] * slope).abs() >= TELLING * own_slope;
        }
    }
    weights.iter().zip(counts).map(|(weight, counts)| if counts { *weight } else { 0.0 }).collect()
}
