//! The best of the replies that were offered, and whether a better one is only approached.

use concessions_base::VariableId;
use concessions_math::Rational;

use crate::failure::Failure;

/// The best of the replies that were offered.
#[derive(Default)]
pub(super) struct Best {
    /// The utility and the values.
    reached: Option<(Rational, Vec<Rational>)>,
    /// The highest utility that is only approached, with a variable that approaches it.
    approached: Option<(Rational, VariableId)>,
}

impl Best {
    pub(super) fn is_beaten_by(&self, utility: &Rational, values: &[Rational]) -> bool {
        self.reached.as_ref().is_none_or(|(most, least)| utility > most || (utility == most && values < &least[..]))
    }

    pub(super) fn reach(&mut self, utility: Rational, values: &[Rational]) {
        if self.is_beaten_by(&utility, values) {
            self.reached = Some((utility, values.to_vec()));
        }
    }

    pub(super) fn approach(&mut self, utility: Rational, variable: VariableId) {
        if self.approached.as_ref().is_none_or(|(most, _)| utility > *most) {
            self.approached = Some((utility, variable));
        }
    }

    pub(super) fn finish(self) -> Result<Vec<Rational>, Failure> {
        match (self.reached, self.approached) {
            (Some((utility, _)), Some((limit, variable))) if limit > utility => Err(Failure::Unattained(variable)),
            (Some((_, values)), _) => Ok(values),
            (None, Some((_, variable))) => Err(Failure::Unattained(variable)),
            (None, None) => Err(Failure::NotFound),
        }
    }
}
