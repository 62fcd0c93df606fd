//! What an iterate suggests about the optimum.

use super::newton::Iterate;
use super::point::Layout;
use super::program::Program;

/// A weight counts if it is this share of the slope that it offsets, or if this share of its row is worth the whole gap.
const TELLING: f64 = 1e-5;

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

    /// Drops each end and each binding row whose weight is too faint to count. Where the objective does not care, the indicators
    /// may say anything.
    pub(super) fn firm(mut self, program: &Program, layout: &Layout, iterate: &Iterate) -> Self {
        let (at, gap) = (&iterate.at, iterate.gap(layout));
        let mut taylors = Vec::new();
        let own_slope = |(column, &x)| program.expand(column, x, &mut taylors).slope.abs();
        let own_slopes: Vec<_> = program.columns.iter().zip(&self.columns).map(own_slope).collect();
        let pulls = |column: usize| {
            let column = &program.columns[column];
            let entries = program.entries_of(column).iter().zip(&at.jacobian[column.entries.clone()]);
            entries.map(|(entry, slope)| (entry.row as usize, (self.weights[entry.row as usize] * slope).abs()))
        };

        let is_dear = |(weight, size): (&f64, &f64)| TELLING * weight.abs() * size >= gap;
        let mut counts: Vec<_> = self.weights.iter().zip(&at.row_sizes).map(is_dear).collect();
        for (column, own) in own_slopes.iter().enumerate().filter(|(_, own)| **own > 0.0) {
            pulls(column).for_each(|(row, pull)| counts[row] |= pull >= TELLING * own);
        }

        let size = |column: usize| pulls(column).filter(|(row, _)| counts[*row]).map(|(_, pull)| pull).sum::<f64>();
        for (column, (own, slope)) in own_slopes.iter().zip(&at.gradient).enumerate() {
            let size = own + size(column);
            if size == 0.0 || slope.abs() < TELLING * size {
                self.is_empty[column] = 0.0;
                self.is_full[column] = 0.0;
            }
        }
        let inequalities = self.binds.iter_mut().zip(counts).take(program.inequalities);
        inequalities.filter(|(_, counts)| !counts).for_each(|(binds, _)| *binds = 0.0);
        self
    }
}
