//! What is asked of a problem, and what comes back.

use concessions_model::Rational;

use crate::problem::{Beyond, Point, Solution};
use crate::proof_log::ProofLog;
use crate::target::Target;

/// Effort, counted from the operations done rather than read from a clock, so that every decision that
/// depends on it is the same on every run. A unit is roughly a nanosecond.
pub(crate) type Work = u64;

/// Every goal is this one: maximise the objective, from a floor up, until something is enough.
#[derive(Clone, Debug)]
pub(crate) struct Query {
    /// Solutions that miss this need not be found.
    pub floor: Target,
    /// A solution that meets this ends the search.
    pub enough: Target,
    /// Solutions that beat the incumbent by no more than this share of it need not be found.
    pub gap: Rational,
    /// A point for the heuristics to start from.
    pub start: Option<Point>,
    /// Give up after about this much work.
    pub budget: Work,
    /// Whether values and bounds are those of the user's question, and so are worth reporting.
    pub reports: bool,
    /// Whether the problem is a group of a larger one, and so is known not to fall apart.
    pub is_group: bool,
}

impl Query {
    pub fn maximise(floor: Target) -> Self {
        Self {
            floor,
            enough: Target::Infinite,
            gap: Rational::ZERO,
            start: None,
            budget: Work::MAX,
            reports: false,
            is_group: false,
        }
    }

    pub fn decide(target: Target) -> Self {
        Self { enough: target.clone(), ..Self::maximise(target) }
    }

    pub fn is_decision(&self) -> bool {
        self.enough != Target::Infinite
    }

    /// What is still worth looking for once a solution of this value is known.
    pub fn target_after_value(&self, value: &Rational) -> Target {
        if self.enough.is_met_by(value) {
            return Target::Infinite;
        }
        Target::above(value + &self.gap * value.abs()).max(self.floor.clone())
    }

    /// What is still worth looking for once `solution` is known.
    pub fn target_after<P>(&self, solution: &Solution<P>) -> Target {
        let target = self.target_after_value(&solution.value);
        match &solution.beyond {
            Beyond::Nothing => target,
            // Another stretch may reach the very value that this one only approaches.
            Beyond::Limit(limit) => target.max(Target::at_least(limit.clone())),
            Beyond::Ray(_) => Target::Infinite,
        }
    }

    /// Whether `solution` should replace `incumbent`. The target must never fall, so under a gap a value that is reached
    /// can beat a limit just above it.
    pub fn prefers<P>(&self, solution: &Solution<P>, incumbent: Option<&Solution<P>>) -> bool {
        let Some(incumbent) = incumbent else { return true };
        if solution.beyond == Beyond::Nothing && incumbent.beyond == Beyond::Nothing {
            return solution.value > incumbent.value;
        }
        (self.target_after(solution), solution.rank()) > (self.target_after(incumbent), incumbent.rank())
    }

    /// What is worth looking for, given the `incumbent` if there is one.
    pub fn target<P>(&self, incumbent: Option<&Solution<P>>) -> Target {
        incumbent.map_or_else(|| self.floor.clone(), |solution| self.target_after(solution))
    }
}

/// The result of a search, finished or not.
pub(crate) struct Solved<P = Point> {
    /// The best solution found. It may lie below the query's floor.
    pub incumbent: Option<Solution<P>>,
    /// No solution meets this.
    pub refuted: Target,
    /// The proof of `refuted`.
    pub log: ProofLog,
    pub work: Work,
}

impl<P> Solved<P> {
    /// The result of a search that never began.
    pub fn nothing(log: ProofLog) -> Self {
        Self { incumbent: None, refuted: Target::Infinite, log, work: 0 }
    }

    /// The same result, with the incumbent's point in other terms.
    pub fn map<Q>(self, convert: impl FnOnce(P) -> Q) -> Solved<Q> {
        let Self { incumbent, refuted, log, work } = self;
        Solved { incumbent: incumbent.map(|solution| solution.map(convert)), refuted, log, work }
    }

    /// Whether nothing that `query` asks for is left to be found.
    pub fn settles(&self, query: &Query) -> bool {
        self.refuted <= query.target(self.incumbent.as_ref())
    }
}
