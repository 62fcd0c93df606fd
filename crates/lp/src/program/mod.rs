//! Linear programs with rational data, solved exactly.
//!
//! HiGHS guesses which rows bind and which columns lie between their bounds. The guess is then solved in
//! rationals and checked, and wherever it was wrong the simplex method goes on from it in exact arithmetic.
//! So a wrong guess, or a failure of HiGHS, costs time and nothing else.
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
mod guess;
#[cfg(feature = "highs")]
mod highs;
mod kernel;
mod pricing;
mod simplex;

use concessions_model::Stop;

use basis::{Basis, Place};
pub use definition::{Program, Range, Solution, Stopped};

impl Program {
    /// Solves the program, starting from HiGHS's guess, or without the feature `highs` from 0.
    pub fn solve(&self, stop: &Stop) -> Result<Solution, Stopped> {
        #[cfg(feature = "highs")]
        return simplex::solve(self, guess::basis(self, stop)?, stop);
        #[cfg(not(feature = "highs"))]
        self.solve_from(&[], &[], stop)
    }

    /// Solves the program without HiGHS, starting from the caller's guess: that the `tight` rows are 0,
    /// and that every column but the `basic` ones is. Any guess gives a right answer.
    ///
    /// # Panics
    /// If a row or a column does not exist.
    pub fn solve_from(&self, tight: &[usize], basic: &[usize], stop: &Stop) -> Result<Solution, Stopped> {
        let mut basis =
            Basis { places: vec![Place::Zero; self.columns.len()], tight: vec![false; self.constants.len()] };
        tight.iter().for_each(|&row| basis.tight[row] = true);
        basic.iter().for_each(|&column| basis.places[column] = Place::Basic);
        simplex::solve(self, basis, stop)
    }
}
