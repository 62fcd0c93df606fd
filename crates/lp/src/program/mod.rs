//! Linear programs with rational data, solved exactly.
//!
//! HiGHS guesses which rows bind and which columns lie between their bounds. The guess is then solved in
//! rationals and checked. Where it was wrong, HiGHS is shown the error magnified, and in the last resort the simplex
//! method goes on in exact arithmetic. So a wrong guess, or a failure of HiGHS, costs time and nothing else.
//!
//! ```
//! use concessions_lp::model::{Rational, Stop};
//! use concessions_lp::program::{Program, Range, Solution};
//!
//! // Maximise y subject to 1 - 3y >= 0.
//! let mut program = Program::new(vec![Rational::ONE]);
//! program.add_column(Rational::ONE, Range::Unit, [(0, Rational::from(-3))]);
//! let Solution::Optimal { value, .. } = program.solve(&Stop::default())? else { unreachable!() };
//! assert_eq!(value, Rational::new(1, 3));
//! # Ok::<(), concessions_lp::program::Stopped>(())
//! ```

mod basis;
mod definition;
#[cfg(feature = "highs")]
pub(crate) mod float;
mod kernel;
mod pricing;
#[cfg(feature = "highs")]
mod refinement;
#[cfg(feature = "highs")]
mod repair;
#[cfg(feature = "highs")]
mod rounded;
mod simplex;
mod vertex;

use concessions_model::{Rational, Stop};

pub(crate) use basis::{Basis, Place, Status};
pub(crate) use definition::poll;
pub use definition::{Program, Range, Solution, Stopped};
pub(crate) use pricing::Prices;

impl Program {
    /// Solves the program, starting from HiGHS's guess, or without the feature `highs` from 0.
    pub fn solve(&self, stop: &Stop) -> Result<Solution, Stopped> {
        #[cfg(feature = "highs")]
        return self.guess(stop).and_then(|mut guess| self.repair(&mut guess.basis, guess.status, stop));
        #[cfg(not(feature = "highs"))]
        self.solve_from(&[], &[], stop)
    }

    /// The best point and its weights, where 0 is feasible and only columns of unit range have a cost.
    pub(crate) fn solve_bounded(&self, stop: &Stop) -> Result<(Vec<Rational>, Vec<Rational>), Stopped> {
        match self.solve(stop)? {
            Solution::Optimal { point, duals, .. } => Ok((point, duals)),
            Solution::Infeasible { .. } | Solution::Unbounded { .. } => unreachable!("the program has a best point"),
        }
    }

    /// Solves the program without HiGHS, starting from the caller's guess: that the `tight` rows are 0,
    /// and that every column but the `basic` ones is. Any guess gives a right answer.
    ///
    /// # Panics
    /// If a row or a column does not exist.
    pub fn solve_from(&self, tight: &[usize], basic: &[usize], stop: &Stop) -> Result<Solution, Stopped> {
        let mut basis = Basis::origin(self.constants.len(), self.columns.len());
        tight.iter().for_each(|&row| basis.rows[row] = Place::Lower);
        basic.iter().for_each(|&column| basis.columns[column] = Place::Basic);
        self.pivot_from(&mut basis, stop)
    }

    /// Without HiGHS, exact pivots are the only repair.
    #[cfg(not(feature = "highs"))]
    pub(crate) fn repair(&self, basis: &mut Basis, _: Status, stop: &Stop) -> Result<Solution, Stopped> {
        self.pivot_from(basis, stop)
    }
}
