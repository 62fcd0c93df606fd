//! Reduced costs, without long numbers wherever short ones settle their signs.
//!
//! Exact weights can have thousands of digits. A reduced cost is first estimated from their leading bits, with a bound on
//! the error. Only one that is too near 0 for that is worked out in full.

use concessions_math::{Estimate, Leading};
use concessions_model::{Rational, Total};

/// Weights on the rows, ready to price columns.
pub(crate) struct Prices<'a> {
    pub weights: &'a [Rational],
    pub leading: Vec<Leading>,
}

impl<'a> Prices<'a> {
    pub fn new(weights: &'a [Rational]) -> Self {
        Self { weights, leading: weights.iter().map(Leading::of).collect() }
    }

    /// A sure estimate of `cost + Σ weight·entry`.
    pub fn reduced_cost(&self, cost: &Rational, column: &[(usize, Rational)]) -> Estimate {
        let weighted = || column.iter().filter(|(row, _)| !self.weights[*row].is_zero());
        let mut estimate = Estimate::of(cost);
        weighted().for_each(|(row, entry)| estimate.add(self.leading[*row].times(Leading::of(entry))));
        if estimate.is_sure() {
            return estimate;
        }
        let mut exact = Total::default();
        exact.add(cost);
        weighted().for_each(|(row, entry)| exact.add_product(&self.weights[*row], entry));
        Estimate::of(&exact.value())
    }
}
