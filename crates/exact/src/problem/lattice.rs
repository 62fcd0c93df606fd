//! The objective takes only values `base + k·step`, so "better than the best" means "better by a whole step".

use concessions_model::{Rational, Total};

use super::{LevelId, OBJECTIVE, Problem};

#[derive(Clone, Debug)]
pub(crate) struct Lattice {
    base: Rational,
    /// Positive. Any step would do for a constant objective.
    pub step: Rational,
}

impl Lattice {
    /// The lattice of `problem` when only some levels are allowed, at least one for each variable.
    pub fn new(problem: &Problem, allowed: impl Fn(LevelId) -> bool) -> Self {
        let objective = &problem.rows[OBJECTIVE];
        // Among numbers too fine for fixed point, a coarser step is rare and costly to look for.
        let mut step = if objective.rounded { problem.grain.clone() } else { Rational::ZERO };
        let mut base = Total::default();
        base.add(&objective.constant);
        for variable in problem.variable_ids() {
            let mut levels = problem.levels_of(variable).filter(|&level| allowed(level));
            let first = levels.next().map(|level| problem.worth(level)).unwrap_or_default();
            base.add(&first);
            if step != problem.grain {
                step = levels.fold(step, |step, level| step.gcd(&(problem.worth(level) - &first)));
            }
        }
        Self { base: base.value(), step: if step.is_zero() { Rational::ONE } else { step } }
    }

    pub fn at_or_below(&self, value: &Rational) -> Rational {
        ((value - &self.base) / &self.step).floor() * &self.step + &self.base
    }

    pub fn at_or_above(&self, value: &Rational) -> Rational {
        ((value - &self.base) / &self.step).ceil() * &self.step + &self.base
    }

    pub fn above(&self, value: &Rational) -> Rational {
        self.at_or_below(value) + &self.step
    }

    pub fn below(&self, value: &Rational) -> Rational {
        self.at_or_above(value) - &self.step
    }
}
