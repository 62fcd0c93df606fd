//! Guessed weights, turned into a bound that holds by integer arithmetic.
//!
//! No deal's objective exceeds the sum over variables of their best weighted corner, provided that every
//! allowed tail falls. The same sum, with one variable held to one piece, rules that piece out.

use std::ops::Range;

use concessions_model::Rational;

use super::ladder::Span;
use super::proof::Weights;
use super::table::{ONE, Table};

/// An upper bound on the objective, in the table's integers.
pub(super) type Height = i128;
/// No bound is known.
pub(super) const UNLIMITED: Height = Height::MAX;
/// There is no deal at all.
pub(super) const EMPTY: Height = Height::MIN;

/// The working space for one set of weights at a time.
#[derive(Default)]
pub(super) struct Weighing {
    on_objective: i64,
    on_rows: Vec<(usize, i64)>,
    scores: Vec<i128>,
    total: i128,
}

impl Weighing {
    /// The bound from these weights, of which any that is not a positive number counts as 0.
    pub fn bound(
        &mut self,
        table: &Table,
        allowed: &[Range<usize>],
        on_objective: f64,
        on_rows: &[(usize, f64)],
    ) -> Height {
        let largest = on_rows.iter().fold(on_objective, |largest, row| largest.max(row.1));
        let rounded = |weight: f64| (weight / largest * ONE).clamp(0.0, ONE).round() as i64;
        self.on_objective = rounded(on_objective);
        self.on_rows.clear();
        self.on_rows.extend(on_rows.iter().map(|&(row, weight)| (row, rounded(weight))).filter(|row| row.1 > 0));
        self.scores.clear();
        self.scores.extend(table.worths.iter().map(|&worth| i128::from(worth) * i128::from(self.on_objective)));
        self.on_rows.iter().for_each(|&(row, weight)| table.add_integers(row, weight, &mut self.scores));

        let (corners, tails) = allowed.split_at(table.ladders.len());
        if tails.iter().any(|tail| self.best(tail.clone()) > 0) {
            return UNLIMITED;
        }
        self.total = corners.iter().map(|corners| self.best(corners.clone())).sum();
        self.height(self.total)
    }

    fn best(&self, vertices: Range<usize>) -> i128 {
        self.scores[vertices].iter().copied().max().unwrap_or(0)
    }

    fn height(&self, total: i128) -> Height {
        match self.on_objective {
            0 if total < 0 => EMPTY,
            0 => UNLIMITED,
            weight => -(-total).div_euclid(weight.into()),
        }
    }

    /// After a finite bound above `cutoff`: takes from both ends of each span the pieces whose own bound is at
    /// most `cutoff`. Returns the highest such bound, if any piece was taken.
    pub fn trim(&self, table: &Table, domain: &mut [Span], cutoff: Height) -> Option<Height> {
        let (limit, mut highest) = (cutoff * i128::from(self.on_objective), None);
        for (index, pieces) in domain.iter_mut().enumerate().filter(|(_, pieces)| pieces.first < pieces.last) {
            let best = |pieces: Span| {
                let (start, corners) = (table.choices[index].vertices.start, table.ladders[index].corners_of(pieces));
                self.best(start + corners.start..start + corners.end)
            };
            let others = self.total - best(*pieces);
            let mut falls_short = |piece: u32| {
                let total = Some(others + best(Span::only(piece as usize))).filter(|total| *total <= limit);
                highest = highest.max(total);
                total.is_some()
            };
            while falls_short(pieces.first) {
                pieces.first += 1;
            }
            while falls_short(pieces.last) {
                pieces.last -= 1;
            }
        }
        highest.map(|total| self.height(total))
    }

    /// The weights as they apply to the real numbers.
    pub fn weights(&self, table: &Table) -> Weights {
        let least = self.on_rows.iter().map(|row| table.row_shifts[row.0]).fold(table.worth_shift, i64::min);
        let real = |weight: i64, shift: i64| Rational::from(weight) * Rational::power_of_two(shift - least);
        let on_agents =
            self.on_rows.iter().map(|&(row, weight)| (table.agents[row], real(weight, table.row_shifts[row])));
        Weights::new(real(self.on_objective, table.worth_shift), on_agents)
    }
}
