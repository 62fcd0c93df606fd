//! Where no continuous line changes it, the objective takes only values `base + k·step`, so "better than the best" means
//! "better by a whole step".

use concessions_model::{Rational, Total};

use super::{LevelId, OBJECTIVE, Problem};
use crate::target::Target;

/// The values that the objective can take.
#[derive(Clone, Debug)]
pub(crate) enum Lattice {
    /// The step is positive. Any step would do for a constant objective.
    Discrete {
        base: Rational,
        step: Rational,
    },
    Continuous,
}

impl Lattice {
    /// The lattice of `problem` when only some levels are allowed, at least one for each variable.
    pub fn new(problem: &Problem, allowed: impl Fn(LevelId) -> bool) -> Self {
        let is_continuous =
            |level| problem.is_joined(level) && !problem.variables[problem.variable_of(level)].label.is_whole;
        let slopes = |level| is_continuous(level) && allowed(level) && problem.worth(level) != problem.worth(level - 1);
        if problem.hides_pieces || problem.has_lines && problem.level_ids().any(slopes) {
            return Self::Continuous;
        }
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
                let changes =
                    levels.flat_map(|level| [Some(problem.worth(level) - &first), problem.worth_of_unit(level)]);
                step = changes.flatten().fold(step, |step, change| step.gcd(&change));
            }
        }
        if objective.rounded && problem.grain.is_zero() {
            return Self::Continuous;
        }
        Self::Discrete { base: base.value(), step: if step.is_zero() { Rational::ONE } else { step } }
    }

    pub fn step(&self) -> Option<&Rational> {
        match self {
            Self::Discrete { step, .. } => Some(step),
            Self::Continuous => None,
        }
    }

    /// The highest target that the same values meet.
    pub fn raise(&self, target: Target) -> Target {
        let (Self::Discrete { base, step }, Target::Finite { value, strict }) = (self, &target) else { return target };
        let steps = (value - base) / step;
        let steps = if *strict { steps.floor() + Rational::ONE } else { steps.ceil() };
        Target::at_least(steps * step + base)
    }

    /// The lowest target that the same values meet.
    pub fn lower(&self, target: Target) -> Target {
        match (self.step(), self.raise(target)) {
            (Some(step), Target::Finite { value, .. }) => Target::above(value - step),
            (_, target) => target,
        }
    }
}
