//! Where a guess becomes a fact: proposed weights are rounded to integers, and the weighted rows are added up exactly.
//!
//! A solution that meets the target makes that sum at least the objective's weight times the target. If even the best
//! bound of each column falls short, the node has no such solution. Otherwise the margin limits how far each can move.

use concessions_model::Rational;

use super::domain::{Bounds, Domain, Empty};
use super::program::{ColumnId, ConstraintId, ENDLESS, Program, Row};
use super::simplex::power_of_two;
use crate::proof_log::{Effect, ProofLog};
use crate::target::Target;

/// Each weight is rounded by no more than moves its row by this share of the largest weighted row.
const PRECISION: f64 = 1.0 / (1u64 << 52) as f64;
/// The weighted rows add up to less than this, so that nothing overflows.
const MOST: f64 = (1u128 << 120) as f64;

/// The power of two by which to multiply these weights before they are rounded. Each comes with the size of its row.
pub(super) fn scale_for(weights: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (mut widest, mut largest, mut total) = (0.0f64, 0.0f64, 0.0);
    for (weight, size) in weights.filter(|&(weight, _)| weight != 0.0) {
        widest = widest.max(size);
        largest = largest.max(weight.abs() * size);
        total += weight.abs() * size;
    }
    let scale = (widest / largest / PRECISION).min(MOST / total);
    if scale.is_normal() { power_of_two(scale) } else { 0.0 }
}

/// Integer weights near `scale` times these, on the sides that exist.
pub(super) fn rounded(program: &Program, weights: &[(ConstraintId, f64)], scale: f64) -> Vec<(ConstraintId, i128)> {
    let rounded = weights.iter().map(|&(row, weight)| (row, (weight * scale).round() as i128));
    rounded.filter(|&(row, weight)| weight != 0 && program.rows[row].side(weight > 0).is_some()).collect()
}

/// A constant, and a coefficient for each column.
#[derive(Clone)]
pub(super) struct Sum {
    pub constant: i128,
    coefficients: Vec<i128>,
    /// The columns whose coefficients may not be 0.
    touched: Vec<ColumnId>,
    is_touched: Vec<bool>,
}

impl Sum {
    pub fn new(program: &Program) -> Self {
        let width = program.columns.len();
        Self { constant: 0, coefficients: vec![0; width], touched: Vec::new(), is_touched: vec![false; width] }
    }

    pub fn clear(&mut self) {
        self.constant = 0;
        for column in self.touched.drain(..) {
            self.coefficients[column] = 0;
            self.is_touched[column] = false;
        }
    }

    #[inline]
    pub fn add_terms(&mut self, terms: &[(ColumnId, i64)], weight: i128) {
        for &(column, entry) in terms {
            self.coefficients[column] += weight * i128::from(entry);
            if !std::mem::replace(&mut self.is_touched[column], true) {
                self.touched.push(column);
            }
        }
    }

    /// Adds `weight` times how far `row` lies above the side that the weight belongs to.
    pub fn add_row(&mut self, row: &Row, weight: i128) {
        self.constant -= row.side(weight > 0).map_or(0, |side| weight * side.value);
        self.add_terms(&row.terms, weight);
    }

    pub fn terms(&self) -> impl Iterator<Item = (ColumnId, i128)> {
        self.touched.iter().map(|&column| (column, self.coefficients[column]))
    }

    /// The most that it comes to in `domain`, unless that has no limit or does not fit.
    pub fn greatest(&self, domain: &Domain) -> Option<i128> {
        self.terms().try_fold(self.constant, |total, (column, coefficient)| {
            let Bounds { lower, upper } = domain.of(column);
            match if coefficient > 0 { upper } else { lower } {
                0 => Some(total),
                1 => total.checked_add(coefficient),
                ENDLESS => None,
                best => total.checked_add(coefficient.checked_mul(best)?),
            }
        })
    }
}

/// A target in the units of a program's objective.
#[derive(Clone)]
pub(super) struct Cutoff {
    pub target: Target,
    units: Target,
    /// No greater than `units`.
    pub float: f64,
}

impl Cutoff {
    pub fn new(program: &Program, target: Target) -> Self {
        let units = match target.less(&program.constant) {
            Target::Finite { value, strict } => Target::Finite { value: value / &program.unit, strict },
            endless => endless,
        };
        let float = match &units {
            Target::Any => f64::NEG_INFINITY,
            Target::Finite { value, .. } => value.to_f64().next_down().next_down(),
            Target::Infinite => f64::INFINITY,
        };
        Self { target, units, float }
    }

    /// The least integer that meets `weight` times the target, unless every one that fits does.
    fn needed(&self, weight: i128) -> Option<i128> {
        let Target::Finite { value, strict } = &self.units else {
            return (self.units == Target::Infinite).then_some(i128::MAX);
        };
        let product = value * Rational::from(weight);
        let needed = if *strict { product.floor() + Rational::ONE } else { product.ceil() };
        needed.to_i128().or(needed.is_positive().then_some(i128::MAX))
    }
}

/// The last weights, and what they gave.
#[derive(Clone)]
pub(super) struct Weighing {
    on_objective: i128,
    pub on_rows: Vec<(ConstraintId, i128)>,
    sum: Sum,
    total: Option<i128>,
}

impl Weighing {
    pub fn new(program: &Program) -> Self {
        Self { on_objective: 0, on_rows: Vec::new(), sum: Sum::new(program), total: None }
    }

    /// Bounds `domain` with weights near these, and returns the work done. `on_objective` is 1 or 0.
    pub fn weigh(
        &mut self,
        program: &Program,
        domain: &Domain,
        on_objective: f64,
        on_rows: &[(ConstraintId, f64)],
    ) -> usize {
        let sizes = on_rows.iter().map(|&(row, weight)| (weight, program.rows[row].size));
        let scale = scale_for(sizes.chain([(on_objective, program.objective.size)]));
        self.on_objective = (on_objective * scale) as i128;
        self.on_rows = rounded(program, on_rows, scale);
        self.sum.clear();
        self.sum.add_terms(&program.objective.terms, self.on_objective);
        let mut work = 500 + 6 * program.columns.len();
        for &(row, weight) in &self.on_rows {
            self.sum.add_row(&program.rows[row], weight);
            work += 20 + 3 * program.rows[row].terms.len();
        }
        self.total = self.sum.greatest(domain);
        work
    }

    /// By how much the total exceeds what `cutoff` needs, unless that has no limit.
    fn margin(&self, cutoff: &Cutoff) -> Option<i128> {
        let needed = if self.on_objective == 0 { 0 } else { cutoff.needed(self.on_objective)? };
        let total = self.total?;
        if total < needed { Some(-1) } else { total.checked_sub(needed) }
    }

    pub fn refutes(&self, cutoff: &Cutoff) -> bool {
        self.margin(cutoff).is_some_and(|margin| margin < 0)
    }

    /// What the objective's terms come to at the most, if the weights show that.
    pub fn exact_bound(&self) -> Option<Rational> {
        self.total.filter(|_| self.on_objective > 0).map(|total| Rational::new(total, self.on_objective))
    }

    /// The same rounded up, or infinity.
    pub fn bound(&self) -> f64 {
        let total = self.total.filter(|_| self.on_objective > 0);
        total.map_or(f64::INFINITY, |total| (total as f64).next_up() / self.on_objective as f64)
    }

    /// The bounds that a solution within `weighed`, the domain that was weighed, keeps if it meets `cutoff`.
    pub fn implied_bounds(&self, program: &Program, weighed: &Domain, cutoff: &Cutoff) -> Vec<(ColumnId, Bounds)> {
        let Some(margin) = self.margin(cutoff).filter(|&margin| margin >= 0) else { return Vec::new() };
        let implied = |(column, coefficient): (ColumnId, i128)| {
            let Bounds { lower, upper } = weighed.of(column);
            let reach = match upper - lower {
                _ if coefficient == 0 || !program.columns[column].is_whole => return None,
                0 => return None,
                1 => i128::from(coefficient.abs() <= margin),
                _ => margin / coefficient.abs(),
            };
            let bounds =
                || if coefficient > 0 { Bounds::at_least(upper - reach) } else { Bounds::at_most(lower + reach) };
            (reach < upper - lower).then(|| (column, bounds()))
        };
        self.sum.terms().filter_map(implied).collect()
    }

    pub fn write(&self, effect: Effect, program: &Program, log: &mut ProofLog) {
        program.write_weights(effect, self.on_objective, &self.on_rows, &[], log);
    }
}

/// Narrows `domain` to the [implied bounds](Weighing::implied_bounds) of weights that `log` has.
pub(super) fn narrow_to(
    implied: &[(ColumnId, Bounds)],
    program: &Program,
    domain: &mut Domain,
    log: &ProofLog,
) -> Result<(), Empty> {
    implied.iter().try_for_each(|&(column, bounds)| {
        program.declare(column, if bounds.lower > 0 { bounds.lower } else { bounds.upper + 1 }, log);
        domain.narrow(program, column, bounds)
    })
}
