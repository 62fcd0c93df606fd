//! Why the search gives no answer.

use concessions_model::flat::{Flat, NoLeastValue};
use concessions_model::walk::Uses;
use concessions_model::{Goal, Printable, Verdict, Witness};

/// Why the search gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The goal is one for Algorithm 1.
    #[error("the method exact answers the goals welfare and feasible; use the method fixpoint for the goal {0}")]
    Goal(&'static str),
    /// A curve is not made of steps. This is never returned, since every build solves curves with slopes. It stays so
    /// that programs which name it still compile.
    #[error("{0}")]
    NotSteps(Witness),
    /// A setting with curves that bend needs a `max` or a gap, or can have no proof.
    #[error(transparent)]
    Sloped(#[from] SlopeError),
    /// The proof, or the temporary file that holds its parts, could not be written.
    #[error("cannot write the proof: {0}")]
    Proof(#[from] std::io::Error),
    /// A [`Session`](crate::Session) or a [`Division`](crate::jobs::Division) was asked for, but a curve bends.
    #[error("a session takes only steps and straight lines, but {0}")]
    Quadratic(Witness),
    /// The variable of this name was given a range in which it has no value.
    #[error("the range for \"{}\" leaves it no value", Printable(.0))]
    EmptyRange(String),
    /// The total of this name can fall without limit, which only concave curves on it allow, and only for some goals.
    #[error("{}", NoLeastValue(.0.clone()))]
    NeedsMin(String),
    /// The whole variable of this name had fractions at one node after another.
    #[error("no whole value of \"{}\" was found to be best, and none can be ruled out: give it a max", Printable(.0))]
    NeedsMax(String),
    /// An agent who may be outvoted can lose without limit.
    #[error(transparent)]
    Vote(#[from] concessions_model::EndlessStake),
    /// A [job](crate::jobs) or its report is not one of this search, for this reason.
    #[error("the job belongs to another search: {0}")]
    Foreign(String),
}

impl From<NoLeastValue> for Error {
    fn from(NoLeastValue(total): NoLeastValue) -> Self {
        Self::NeedsMin(total)
    }
}

/// Why a setting with curves that bend gets no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SlopeError {
    /// A curve bends upwards on a variable without a `max`.
    #[error("{}'s curve for {} bends upwards: give that variable a max", Printable(.agent), Printable(.variable))]
    Convex {
        /// The name of the agent.
        agent: String,
        /// The name of the variable.
        variable: String,
    },
    /// A proof was asked for.
    #[error("no proof can be given, because the search proves only steps and straight lines, and {0}")]
    NoProof(Witness),
    /// A `max` or a gap is needed, as in the linear program.
    #[error(transparent)]
    Lp(#[from] concessions_lp::Error),
}

pub(crate) fn check_goal(goal: &Goal) -> Result<(), Error> {
    match goal {
        Goal::Welfare | Goal::Feasible | Goal::AtLeast(_) => Ok(()),
        other => Err(Error::Goal(other.name())),
    }
}

/// Sessions and jobs take no curves that bend, except where the flat form lists their values.
pub(crate) fn check_straight(flat: &Flat) -> Result<(), Error> {
    if flat.is_curved() { flat.setting().classify().piecewise_linear().map_err(Error::Quadratic) } else { Ok(()) }
}

/// The search proves nothing about curves that bend, unless they are quadratics whose values the flat form lists.
pub(crate) fn check_provable(flat: &Flat) -> Result<(), SlopeError> {
    let class = flat.setting().classify();
    if flat.is_curved() { class.piecewise_linear() } else { class.rational() }.map_err(SlopeError::NoProof)
}

/// The flat form leaves out a total that cannot matter, but the checker follows a ray through every total.
pub(crate) fn check_provable_ray(flat: &Flat, verdict: &Verdict) -> Result<(), SlopeError> {
    let (setting, Verdict::Unbounded(ray)) = (flat.setting(), verdict) else { return Ok(()) };
    let adds_a_bend = |&(variable, _): &(_, _)| {
        // A utility that bends is in the flat form, and a condition does not bend.
        let Uses { in_utilities: _, mut in_totals, in_interactions: _ } = setting.uses_of(variable);
        in_totals.any(|part| part.curve.bend() != 0)
    };
    if ray.direction.iter().any(adds_a_bend) {
        setting.classify().piecewise_linear().map_err(SlopeError::NoProof)?;
    }
    Ok(())
}
