//! The signs of reduced costs, without long numbers wherever short ones settle them.
//!
//! Exact weights can have thousands of digits. Rounded to a common unit, each is off by less than that unit,
//! so a reduced cost is off by less than the unit times its column's absolute entries. Only a reduced cost
//! within that distance of 0 is worked out in full.

use concessions_model::{Rational, Total};

/// The bits kept of the largest weight.
const BITS: i64 = 40;

/// Weights on the rows, ready to price columns.
pub(super) struct Prices<'a> {
    weights: &'a [Rational],
    scale: Rational,
    /// Each weight times `scale`, rounded down.
    rounded: Vec<Rational>,
}

impl<'a> Prices<'a> {
    pub fn new(weights: &'a [Rational]) -> Self {
        let largest = weights.iter().filter(|weight| !weight.is_zero()).map(Rational::magnitude).max();
        let scale = Rational::power_of_two(largest.map_or(0, |largest| BITS - largest));
        Self { weights, rounded: weights.iter().map(|weight| (weight * &scale).floor()).collect(), scale }
    }

    /// A number near a fixed positive multiple of `cost + Σ weight·entry`, and of exactly the same sign.
    pub fn reduced_cost(&self, cost: &Rational, column: &[(usize, Rational)]) -> Rational {
        let weighted = || column.iter().filter(|(row, _)| !self.weights[*row].is_zero());
        let (mut estimate, mut error) = (Total::default(), Total::default());
        estimate.add_product(cost, &self.scale);
        for (row, entry) in weighted() {
            estimate.add_product(&self.rounded[*row], entry);
            error.add(&entry.abs());
        }
        let estimate = estimate.value();
        if estimate.abs() >= error.value() {
            return estimate;
        }
        let mut exact = Total::default();
        exact.add(cost);
        weighted().for_each(|(row, entry)| exact.add_product(&self.weights[*row], entry));
        exact.value() * &self.scale
    }
}
