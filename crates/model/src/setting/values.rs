//! Which values of one variable matter: its breakpoints, its peak, and those that come to the same.

use concessions_math::piecewise::{Peak, Piecewise, Skyline};

use crate::walk::Uses;
use crate::{Curve, Domain, Rational, Setting, VariableId};

impl Setting {
    /// The curves on `variable` in utilities, in totals and in conditions, leaving out weights.
    pub(crate) fn given_curves(&self, variable: VariableId) -> impl Iterator<Item = &Curve> {
        let Uses { in_utilities, in_totals, in_interactions } = self.uses_of(variable);
        let in_totals = in_totals.filter(|part| !part.is_weight).map(|part| &part.curve);
        in_utilities.map(|term| &term.curve).chain(in_totals).chain(in_interactions.map(|mention| &mention.steps))
    }

    /// 0 and the breakpoints of every agent's and every total's curve for `variable`, with the ends of conditions, up to its `max`, in increasing
    /// order. `max` itself is listed only if it is a breakpoint.
    pub fn breakpoints(&self, variable: VariableId) -> Vec<Rational> {
        Curve::breakpoints(self.given_curves(variable), self.max(variable))
    }

    /// Whether an outcome must give `variable` 0 or one of its breakpoints. That is so for [`Domain::Breakpoints`] if
    /// it has a weight other than 0, so that an amount between two steps would change a total. Without one, such an
    /// amount comes to the same as the step below it.
    #[doc(hidden)]
    pub fn keeps_to_breakpoints(&self, variable: VariableId) -> bool {
        let Uses { in_utilities: _, mut in_totals, in_interactions: _ } = self.uses_of(variable);
        self.domain(variable) == Domain::Breakpoints
            && in_totals.any(|part| part.weight().is_some_and(|weight| !weight.is_zero()))
    }

    /// The peak of `function` over the values that `variable` takes.
    #[doc(hidden)]
    pub fn peak(&self, variable: VariableId, function: &Piecewise) -> Peak {
        Peak::of(function, self.domain(variable), self.max(variable), || self.breakpoints(variable))
    }

    /// The sum of all agents' curves on `variable`, which must be rational.
    #[doc(hidden)]
    pub fn skyline(&self, variable: VariableId) -> Skyline {
        let Uses { in_utilities, in_totals: _, in_interactions: _ } = self.uses_of(variable);
        let curves: Vec<_> = in_utilities.map(|term| &term.curve).collect();
        Skyline::new(&curves, self.domain(variable), self.max(variable), self.breakpoints(variable))
    }

    /// Whether `x` is trivial for `variable` (Definition 6): every curve on it, and what it adds to each total, is
    /// as at the baseline. With no baseline, no value is.
    pub fn is_trivial_value(&self, variable: VariableId, x: &Rational) -> bool {
        let mut curves = self.curves_on(variable);
        match self.stated_baseline() {
            Some(baseline) => curves.all(|curve| curve.value(x) == curve.value(&baseline[variable])),
            None => self.issues.is_empty() && curves.all(|curve| curve.value(x).is_zero()),
        }
    }

    /// For a variable with only step curves and in no total or interaction, the least value that gives every agent the utility of
    /// `x`. For any other variable, `x`.
    pub fn least_equivalent(&self, variable: VariableId, x: &Rational) -> Rational {
        let Uses { in_utilities, in_totals, in_interactions } = self.uses_of(variable);
        if in_totals.len() + in_interactions.len() > 0 {
            return x.clone();
        }
        let least = Curve::least_equivalent(in_utilities.map(|term| &term.curve), &Rational::ZERO, x);
        let is_allowed = self.domain(variable) != Domain::Whole || least.is_integer();
        if is_allowed && self.max(variable).is_none_or(|max| least <= *max) { least } else { x.clone() }
    }
}
