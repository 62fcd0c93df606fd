//! The primal simplex method in exact arithmetic, from any vertex.
//!
//! Its first round is the exact check of a guess, and usually the only one. While the vertex breaks a bound, the objective
//! is the sum of what is broken (phase 1). Bland's rule takes over where the point stalls.

use concessions_model::{Rational, Stop, Total};

use super::basis::{Basis, Place};
use super::definition::{Program, Solution, Stopped, poll};
use super::pricing::Prices;
use super::vertex::{Levels, Quantity, Vertex};

/// How many steps of length 0 in a row are tried before Bland's rule, which is slow but cannot cycle.
const PATIENCE: usize = 12;
const COLUMNS_BETWEEN_POLLS: usize = 64;

/// How far the entering quantity moves, and what then reaches which of its bounds.
struct Step {
    length: Rational,
    leaving: Quantity,
    place: Place,
}

impl Program {
    /// Solves the program by exact pivots from `basis`, and leaves the last basis there.
    pub(super) fn pivot_from(&self, basis: &mut Basis, stop: &Stop) -> Result<Solution, Stopped> {
        let mut vertex = Vertex::new(self, basis.clone(), stop)?;
        let solution = vertex.advance(usize::MAX)?.expect("Bland's rule ends");
        *basis = vertex.basis;
        Ok(solution)
    }
}

impl Vertex<'_> {
    /// The solution, if it takes no more than this many `pivots`.
    pub fn advance(&mut self, pivots: usize) -> Result<Option<Solution>, Stopped> {
        let mut stalled = 0;
        for left in (0..=pivots).rev() {
            poll(self.stop)?;
            let is_feasible = self.is_feasible();
            if !is_feasible && left == 0 {
                break;
            }
            let weights = if is_feasible { self.duals()? } else { self.mending_weights()? };
            let Some(entering) = self.entering(&weights, is_feasible, stalled > PATIENCE)? else {
                return Ok(Some(if is_feasible { self.optimum(weights) } else { Solution::Infeasible { weights } }));
            };
            if left == 0 {
                break;
            }
            let rates = self.rates(entering)?;
            let Some(step) = self.ratio_test(entering, &rates)? else {
                return Ok(Some(Solution::Unbounded { point: self.point(), direction: rates.columns }));
            };
            stalled = if step.length.is_zero() { stalled + 1 } else { 0 };
            self.pivot(entering, step.leaving, step.place)?;
        }
        Ok(None)
    }

    /// The dual weights of phase 1.
    fn mending_weights(&self) -> Result<Vec<Rational>, Stopped> {
        let needs: Vec<Rational> = (0..self.basis.rows.len()).map(|row| self.need(Quantity::Row(row)).into()).collect();
        let cost = |column: usize| {
            let mut cost = Total::default();
            cost.add(&self.need(Quantity::Column(column)).into());
            self.program.column(column).iter().for_each(|(row, entry)| cost.add_product(&needs[*row], entry));
            cost.value()
        };
        Ok(self.weights(cost)?.into_iter().zip(&needs).map(|(weight, need)| weight + need).collect())
    }

    /// A quantity that it pays to move off its bound: the first such under Bland's rule, else a steep one.
    fn entering(&self, weights: &[Rational], has_costs: bool, bland: bool) -> Result<Option<Quantity>, Stopped> {
        let prices = Prices::new(weights);
        let mut best: Option<(f64, Quantity)> = None;
        for (index, (column, place)) in self.program.columns.iter().zip(&self.basis.columns).enumerate() {
            if index % COLUMNS_BETWEEN_POLLS == COLUMNS_BETWEEN_POLLS - 1 {
                poll(self.stop)?;
            }
            let gainful_sign = match place {
                Place::Basic => continue,
                Place::Lower => 1,
                Place::Upper => -1,
            };
            let cost = if has_costs { &column.cost } else { &Rational::ZERO };
            let reduced_cost = prices.reduced_cost(cost, self.program.column(index));
            if reduced_cost.signum() != gainful_sign {
                continue;
            }
            let steepness = reduced_cost.to_f64(0).abs();
            if best.is_none_or(|(most, _)| steepness > most) {
                best = Some((steepness, Quantity::Column(index)));
            }
            if bland {
                break;
            }
        }
        let column = best.map(|(_, column)| column);
        let row = self.basis.tight_rows().find(|&row| self.should_loosen(row, &weights[row])).map(Quantity::Row);
        Ok(if bland { column.or(row) } else { row.or(column) })
    }

    /// Whether the `weight` of a tight row has the wrong sign. That of an equation may have either.
    fn should_loosen(&self, row: usize, weight: &Rational) -> bool {
        let wrong_sign = if self.basis.rows[row] == Place::Upper { 1 } else { -1 };
        weight.signum() == wrong_sign && !self.program.is_equation(row)
    }

    /// The shortest step at which something reaches a bound.
    fn ratio_test(&self, entering: Quantity, rates: &Levels) -> Result<Option<Step>, Stopped> {
        let far_end = if self.place(entering) == Place::Lower { Place::Upper } else { Place::Lower };
        let mut best = self.cap(entering).map(|cap| Step { length: cap.clone(), leaving: entering, place: far_end });
        for leaving in self.basic() {
            let rate = rates.of(leaving);
            let (bound, place) = match (self.need(leaving), rate.signum(), self.cap(leaving)) {
                (1, 1, _) | (0, -1, _) => (&Rational::ZERO, Place::Lower),
                (-1, -1, Some(cap)) | (0, 1, Some(cap)) => (cap, Place::Upper),
                _ => continue,
            };
            poll(self.stop)?;
            let length = (bound - self.values.of(leaving)) / rate;
            if best.as_ref().is_none_or(|best| (&length, leaving) < (&best.length, best.leaving)) {
                best = Some(Step { length, leaving, place });
            }
        }
        Ok(best)
    }

    fn optimum(&self, duals: Vec<Rational>) -> Solution {
        let point = self.point();
        let mut value = Total::default();
        self.program.columns.iter().zip(&point).for_each(|(column, y)| value.add_product(&column.cost, y));
        Solution::Optimal { point, value: value.value(), duals }
    }
}
