//! From HiGHS's guess to an exact solution, with as few exact pivots as may be.
//!
//! A basis that is nearly optimal is refined. A program that seems to have no optimum is settled by two others that do have
//! one, so that refinement serves for those too. The exact simplex method is the last resort.

use concessions_model::{Rational, Stop};

use super::basis::{Basis, Status};
use super::definition::{Program, Range, Solution, Stopped};
use super::float::Guess;
use super::refinement::Refinement;
use super::vertex::Vertex;

/// With no more tight rows than this, an exact pivot costs less than a call to HiGHS.
const SMALL_KERNEL: usize = 8;
/// So this many are tried first. As many are tried where refinement changes nothing.
const CHEAP_PIVOTS: usize = 12;
/// How often a basis is refined. Each time gains about nine digits.
const REFINEMENTS: usize = 40;

/// Whether a program is known to have an optimum.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Optimum {
    Certain,
    Unknown,
}

impl Program {
    /// HiGHS's guess.
    pub(super) fn guess(&self, stop: &Stop) -> Result<Guess, Stopped> {
        let (floats, _) = self.rounded();
        let mut guess = Guess::new(&floats);
        while guess.improve(&floats, stop)? {}
        Ok(guess)
    }

    /// The solution, if `basis` is optimal as it stands. Whatever makes it singular is taken out of it.
    pub(crate) fn check(&self, basis: &mut Basis, stop: &Stop) -> Result<Option<Solution>, Stopped> {
        self.within_pivots(0, basis, stop)
    }

    /// The solution, if so many exact `pivots` lead to it from `basis`, which moves along.
    fn within_pivots(&self, pivots: usize, basis: &mut Basis, stop: &Stop) -> Result<Option<Solution>, Stopped> {
        let mut vertex = Vertex::new(self, basis.clone(), stop)?;
        let solution = vertex.advance(pivots)?;
        *basis = vertex.basis;
        Ok(solution)
    }

    /// Solves the program from a `basis` at which HiGHS ended with this `status`, and leaves the last basis there.
    pub(crate) fn repair(&self, basis: &mut Basis, status: Status, stop: &Stop) -> Result<Solution, Stopped> {
        self.repair_knowing(Optimum::Unknown, basis, status, stop)
    }

    fn repair_knowing(
        &self,
        mut optimum: Optimum,
        basis: &mut Basis,
        mut status: Status,
        stop: &Stop,
    ) -> Result<Solution, Stopped> {
        let mut refinement = None;
        let mut is_stuck = false;
        for _ in 0..REFINEMENTS {
            let is_small = basis.tight_rows().count() <= SMALL_KERNEL;
            // No refinement can find an optimum that does not exist.
            if optimum == Optimum::Unknown && status != Status::Optimal {
                if is_small && let Some(solution) = self.within_pivots(CHEAP_PIVOTS, basis, stop)? {
                    return Ok(solution);
                }
                if let Some(solution) = self.without_optimum(stop)? {
                    return Ok(solution);
                }
                optimum = Optimum::Certain;
            }
            let mut vertex = Vertex::new(self, basis.clone(), stop)?;
            if let Some(solution) = vertex.advance(if is_small || is_stuck { CHEAP_PIVOTS } else { 0 })? {
                *basis = vertex.basis;
                return Ok(solution);
            }
            (status, *basis) = refinement.get_or_insert_with(|| Refinement::new(self)).improve(&mut vertex)?;
            is_stuck = *basis == vertex.basis;
        }
        self.pivot_from(basis, stop)
    }

    /// The solution, if the program is infeasible or unbounded.
    fn without_optimum(&self, stop: &Stop) -> Result<Option<Solution>, Stopped> {
        let (mut point, violation, weights) = self.elastic().optimum(stop)?;
        if violation.is_negative() {
            return Ok(Some(Solution::Infeasible { weights }));
        }
        point.truncate(self.columns.len());
        let (direction, gain, _) = self.recession().optimum(stop)?;
        Ok(gain.is_positive().then_some(Solution::Unbounded { point, direction }))
    }

    /// The point, the value and the duals of a program that has an optimum.
    fn optimum(&self, stop: &Stop) -> Result<(Vec<Rational>, Rational, Vec<Rational>), Stopped> {
        let Guess { mut basis, status, .. } = self.guess(stop)?;
        match self.repair_knowing(Optimum::Certain, &mut basis, status, stop)? {
            Solution::Optimal { point, value, duals } => Ok((point, value, duals)),
            Solution::Infeasible { .. } | Solution::Unbounded { .. } => unreachable!("it is feasible and bounded"),
        }
    }

    /// The same rows with no costs, and a further column for each that is broken at 0, which mends it at a price. The best
    /// value is 0 if the rows can be satisfied. Otherwise the duals show that they cannot.
    fn elastic(&self) -> Self {
        let mut elastic = self.clone();
        elastic.columns.iter_mut().for_each(|column| column.cost = Rational::ZERO);
        for (row, size) in self.equilibration().rows.into_iter().enumerate() {
            let sign = match &self.caps[row] {
                _ if self.constants[row].is_negative() => Rational::ONE,
                Some(cap) if self.constants[row] > *cap => -Rational::ONE,
                _ => continue,
            };
            elastic.add_column(-Rational::ONE, Range::Unlimited, [(row, sign * Rational::power_of_two(size))]);
        }
        elastic
    }

    /// The directions in which one can go for ever, with no rate above 1.
    fn recession(&self) -> Self {
        let caps = self.caps.iter().map(|cap| cap.as_ref().map(|_| Rational::ZERO)).collect();
        let mut recession = Self::with_caps(vec![Rational::ZERO; self.constants.len()], caps);
        for (index, column) in self.columns.iter().enumerate() {
            match column.range {
                Range::Unlimited => recession.add_column(column.cost.clone(), Range::Unit, self.column(index).to_vec()),
                // With no cost and no entries, it stays at 0.
                Range::Unit => recession.add_column(Rational::ZERO, Range::Unlimited, []),
            }
        }
        recession
    }
}
