//! Why no equilibrium was found, and the count of work that ends every search.

use concessions_base::{Brief, Stop, TotalId, VariableId};
use concessions_math::Rational;

use crate::rules::{Rules, Variable};

/// The effort that any rules gets. One unit is about one evaluation of a curve on short numbers.
const BASE_EFFORT: usize = 20_000_000;
/// What each variable and each curve adds to that.
const EFFORT_PER_CURVE: usize = 1_000;
/// The effort from one look at the stop condition to the next.
const EFFORT_PER_POLL: usize = 20_000;

/// The greatest `max` of a whole variable, where an equilibrium is not exact.
pub(crate) const MOST_WHOLE: i64 = 10_000;

#[derive(Clone, Debug)]
pub(crate) enum Failure {
    Unbounded(VariableId),
    Unattained(VariableId),
    /// The variable adds a parabola to a total on which its player's curve is not straight.
    CurvedPart(VariableId, TotalId),
    /// The variable is chosen together with others, under a convex parabola.
    Convex(VariableId),
    /// The variable is chosen together with too many others.
    Entangled(VariableId),
    /// The variable is continuous, and moves a curve of its player that is not concave.
    NotConcave(VariableId),
    /// The variable is whole, and has too many values to list.
    WideWhole(VariableId),
    /// A player who is bound by a limit of the total does not keep it.
    Breaks(TotalId),
    /// The game does not fit in memory once its stocks are written out.
    TooLarge,
    NoneExists,
    NotFound,
    OutOfEffort,
}

impl Failure {
    /// Whether an equilibrium within a tolerance would be no answer either.
    pub(crate) fn is_final(&self) -> bool {
        matches!(self, Self::Unbounded(_) | Self::Unattained(_) | Self::NoneExists)
    }

    pub(crate) fn describe(&self, rules: &Rules) -> String {
        let reply = |variable: &VariableId| {
            let Variable { name, owner, .. } = rules.variable(*variable);
            let agent = owner.map_or("all", |owner| rules.agent_name(owner));
            format!("the best reply of \"{}\" in \"{}\"", Brief(agent), Brief(name))
        };
        match self {
            Self::Unbounded(variable) => format!("{} is unbounded: more is always better", reply(variable)),
            Self::Unattained(variable) => format!("{} is approached at a step, but never reached", reply(variable)),
            Self::CurvedPart(variable, total) => format!(
                "{} may be irrational: the variable adds a quadratic to \"{}\", where the utility is not a straight line",
                reply(variable),
                Brief(rules.total_name(*total))
            ),
            Self::Convex(variable) => {
                format!("{} depends on its other variables through a quadratic that is not concave", reply(variable))
            }
            Self::Entangled(variable) => format!("{} has too many combinations with other variables", reply(variable)),
            Self::NotConcave(variable) => {
                format!(
                    "{} must be concave beside powers and logarithms, but a curve that it moves is not",
                    reply(variable)
                )
            }
            Self::WideWhole(variable) => {
                format!(
                    "{} is whole, so beside powers and logarithms it needs a max of at most {MOST_WHOLE}",
                    reply(variable)
                )
            }
            Self::Breaks(total) => {
                format!(
                    "no equilibrium was found in which those whom \"{}\" binds keep its limits",
                    Brief(rules.total_name(*total))
                )
            }
            Self::TooLarge => "the game is too large, once its stocks are written out over the variables".into(),
            Self::NoneExists => {
                "there is no equilibrium: at every outcome, some agent gains by a change or does as well with less"
                    .into()
            }
            Self::NotFound => "no equilibrium was found: the best replies do not settle".into(),
            Self::OutOfEffort => "no equilibrium was found within the limit on effort".into(),
        }
    }
}

/// The work that is left. It is counted and not timed, so every machine gives the same result.
#[derive(Clone, Debug)]
pub(crate) struct Effort {
    left: usize,
    /// When this is due, nothing is left.
    stop: Stop,
    since_poll: usize,
}

impl Effort {
    pub(crate) fn for_rules(rules: &Rules, stop: Stop) -> Self {
        let on_totals =
            rules.totals().map(|t| rules.parts.row(t.index()).len() + rules.total_terms.column(t.index()).len());
        let points = rules.terms.cells().iter().map(|term| 1 + term.curve.points().len());
        let size = rules.variables().len() + on_totals.chain(points).sum::<usize>();
        Self { left: size.saturating_mul(EFFORT_PER_CURVE).saturating_add(BASE_EFFORT), stop, since_poll: 0 }
    }

    pub(crate) fn left(&self) -> usize {
        self.left
    }

    pub(crate) fn divided(&self, divisor: usize) -> Self {
        Self { left: self.left / divisor, ..self.clone() }
    }

    pub(crate) fn stop(&self) -> &Stop {
        &self.stop
    }

    pub(crate) fn spend(&mut self, units: usize) -> Result<(), Failure> {
        self.left = self.left.saturating_sub(units);
        self.since_poll = self.since_poll.saturating_add(units);
        if self.since_poll >= EFFORT_PER_POLL {
            self.since_poll = 0;
            if self.stop.is_due() {
                self.left = 0;
            }
        }
        if self.left == 0 { Err(Failure::OutOfEffort) } else { Ok(()) }
    }

    /// Pays for `steps` operations on numbers as long as the longest of `numbers`.
    pub(crate) fn spend_on<'a>(
        &mut self,
        steps: usize,
        numbers: impl IntoIterator<Item = &'a Rational>,
    ) -> Result<(), Failure> {
        let long = numbers.into_iter().filter(|number| number.to_words().is_none());
        let words = long.map(|number| (number.numerator().bits() + number.denominator().bits()) / 64).max();
        self.spend(steps.saturating_mul(1 + words.unwrap_or(0) as usize))
    }
}
