//! The values of the objective that are wanted, or that have been ruled out.

use concessions_model::Rational;

/// Every value from some point up. A greater target is met by fewer values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Target {
    /// Met by every value.
    Any,
    Finite {
        value: Rational,
        /// Whether `value` itself falls short.
        strict: bool,
    },
    /// Met by none.
    Infinite,
}

impl Target {
    pub fn at_least(value: Rational) -> Self {
        Self::Finite { value, strict: false }
    }

    pub fn above(value: Rational) -> Self {
        Self::Finite { value, strict: true }
    }

    /// The target that a `bound` rules out. Without a bound, nothing is ruled out.
    pub fn beyond(bound: Option<Rational>) -> Self {
        bound.map_or(Self::Infinite, Self::above)
    }

    pub fn value(&self) -> Option<&Rational> {
        match self {
            Self::Finite { value, .. } => Some(value),
            Self::Any | Self::Infinite => None,
        }
    }

    pub fn is_strict(&self) -> bool {
        matches!(self, Self::Finite { strict: true, .. })
    }

    pub fn is_met_by(&self, reached: &Rational) -> bool {
        match self {
            Self::Any => true,
            Self::Finite { value, strict: true } => reached > value,
            Self::Finite { value, strict: false } => reached >= value,
            Self::Infinite => false,
        }
    }

    /// The same target for an objective that is less by `amount`.
    pub fn less(&self, amount: &Rational) -> Self {
        match self {
            Self::Finite { value, strict } => Self::Finite { value: value - amount, strict: *strict },
            endless => endless.clone(),
        }
    }

    /// How many `unit`s above `origin` a value must be at the least, rounded down and kept within `far` of 0.
    pub fn in_units(&self, origin: &Rational, unit: &Rational, far: i64) -> i64 {
        match self {
            Self::Any => -far,
            Self::Finite { value, .. } => {
                let units = ((value - origin) / unit).floor();
                units.to_i64().unwrap_or(units.signum() * far).clamp(-far, far)
            }
            Self::Infinite => far,
        }
    }
}
