//! The preconditions of section 5, and what else can go wrong.

use concessions_model::{Goal, Printable, Rejection, Setting, Witness};

/// Why Algorithm 1 does not apply to a setting.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("Algorithm 1 needs {needs}, but {witness}; the goal \"{}\" works without that", .instead.name())]
#[non_exhaustive]
pub struct Refusal {
    /// The precondition, such as "only negative externalities".
    pub needs: &'static str,
    /// The place where it fails.
    pub witness: Witness,
    /// A goal that other methods answer for this setting.
    pub instead: Goal,
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The setting breaks a precondition.
    #[error(transparent)]
    Refused(#[from] Box<Refusal>),
    /// The goal is neither [`Goal::Maximal`] nor [`Goal::Feasible`].
    #[error("Algorithm 1 answers the goals \"maximal\" and \"feasible\", not \"{}\"", .0.name())]
    Goal(Goal),
    /// Eliminations were asked for, but a curve is quadratic.
    #[error("a proof needs step or piecewise linear curves, but {0}")]
    NoProof(Box<Witness>),
    /// With quadratic curves, the variable of this name was shown neither to be bounded nor to be unbounded.
    #[error("give \"{}\" a max: with quadratic curves, no limit to it could be found", Printable(.0))]
    NeedsMax(String),
    /// The whole variable of this name has no `max`, and could grow for ever if it took fractions.
    #[error("give \"{}\" a max: it takes whole numbers, and no limit to it could be found", Printable(.0))]
    WholeNeedsMax(String),
    /// For [`Goal::Feasible`] in version 2: the largest deal that was found is trivial, but a smaller one may not be.
    #[error(
        "Algorithm 1 cannot tell whether there is a deal: the largest changes nothing from the baseline, \
         but another may; the method \"exact\" can tell"
    )]
    Undecided,
    /// The cap of the agent at this index, given to [`Continuous`](crate::Continuous), is negative.
    #[error("the cap of agent {0} is negative, but variables are never negative")]
    NegativeCap(usize),
    /// The utility of the agent at this index, given to [`Continuous`](crate::Continuous), breaks its rules.
    #[error(
        "agent {0} is worse off without conceding anything: a utility must be 0 at the default outcome, \
         and must not fall as others concede"
    )]
    NotMonotone(usize),
    /// An outcome failed the exact check. From [`join`](crate::join), a deal was made for another setting.
    /// From anywhere else, this is a bug.
    #[error("an outcome failed its check: {0}")]
    Rejected(Box<Rejection>),
    /// The stop condition came before a result that has no partial form.
    #[error("stopped before the end")]
    Stopped,
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        Self::Rejected(Box::new(rejection))
    }
}

/// Whether Algorithm 1 applies: a concessions setting with only negative externalities and at most one
/// variable per agent. It has no issues, joint variables, powers, logarithms or sums of curves, and only [one-way totals](concessions_model::Classification::one_way_totals).
pub fn applies(setting: &Setting) -> Result<(), Box<Refusal>> {
    require("exact utilities", setting.classify().rational())?;
    require("at most one variable per agent", setting.classify().one_variable_per_agent())?;
    require("a veto for every party", setting.classify().nobody_outvoted())?;
    monotone(setting)?;
    require("curves of one shape each", form(setting).classify().no_sums())?;
    require(
        "totals that concessions move one way, to nobody's loss and towards no limit",
        setting.classify().one_way_totals(),
    )
}

/// A setting that has passed [`monotone`], with its interactions and stocks as totals over the variables.
pub(crate) fn form(setting: &Setting) -> &Setting {
    setting.one_way().expect("the tests of section 5 fail without this form")
}

/// Refuses what the paper's own settings do not have. `needs` says what for.
pub(crate) fn plain(setting: &Setting, needs: &'static str) -> Result<(), Box<Refusal>> {
    require(needs, setting.classify().plain())
}

/// Definitions 4 and 5.
pub(crate) fn monotone(setting: &Setting) -> Result<(), Box<Refusal>> {
    require("a concessions setting", setting.classify().concessions())?;
    require("only negative externalities", setting.classify().only_negative_externalities())
}

fn require(needs: &'static str, property: Result<(), Witness>) -> Result<(), Box<Refusal>> {
    property.map_err(|witness| Box::new(Refusal { needs, witness, instead: Goal::Welfare }))
}
