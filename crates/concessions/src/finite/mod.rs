//! Settings with finitely many outcomes, which can be listed and told apart exactly.

mod menu;

use concessions_math::Kind;
use concessions_model::walk::{Makeup, Utility};
use concessions_model::{AgentId, Curve, Domain, Rational, Setting, TotalId, VariableId};

pub(crate) use menu::{Choice, Menu, Path};

/// The values of a variable that can differ in what they bring.
enum Values {
    /// These, from 0 up. Any other brings the same as the one below it.
    Listed(Vec<Rational>),
    /// The whole numbers up to this.
    WholeUpTo(Rational),
    Endless,
}

fn values(setting: &Setting, variable: VariableId) -> Values {
    let is_stepwise = setting.curves_on(variable).all(Curve::is_steps);
    match (setting.domain(variable), setting.max(variable)) {
        (Domain::Whole, max) if is_stepwise => {
            let mut values: Vec<_> = setting.breakpoints(variable).iter().map(Rational::ceil).collect();
            values.retain(|x| max.is_none_or(|max| x <= max));
            values.dedup();
            Values::Listed(values)
        }
        (Domain::Whole, Some(max)) => Values::WholeUpTo(max.floor()),
        (domain, max) if is_stepwise || domain == Domain::Breakpoints || max.is_some_and(Rational::is_zero) => {
            Values::Listed(setting.breakpoints(variable))
        }
        _ => Values::Endless,
    }
}

pub(crate) fn is_finite(setting: &Setting) -> bool {
    endless_variable(setting).is_none()
}

/// The first variable that takes infinitely many values that matter.
pub(crate) fn endless_variable(setting: &Setting) -> Option<VariableId> {
    setting.variables().find(|&variable| matches!(values(setting, variable), Values::Endless))
}

/// For each agent, a positive number of which its utility and its gain are always whole multiples. There are none
/// with infinitely many outcomes, or with powers or logarithms.
pub(crate) fn grains(setting: &Setting) -> Option<Vec<Rational>> {
    setting.classify().rational().ok()?;
    let setting = is_finite(setting).then(|| setting.direct().ok()).flatten()?;
    let values: Vec<_> = setting.variables().map(|variable| values(setting, variable)).collect();
    let on_variable = |curve: &Curve, variable: VariableId| match &values[variable.index()] {
        Values::Listed(_) if curve.is_steps() => Some(at_multiples(curve, &Rational::ZERO)),
        Values::Listed(values) => Some(common(values.iter().map(|x| curve.value(x)))),
        Values::WholeUpTo(_) => Some(at_multiples(curve, &Rational::ONE)),
        Values::Endless => None,
    };
    let of_total = |total: TotalId| {
        let Makeup { of_variables, of_issues, of_totals: _ } = setting.makeup_of(total);
        let parts = of_variables.iter().map(|part| on_variable(&part.curve, part.variable));
        let scores = of_issues.iter().flat_map(|part| part.scores.listed());
        let amounts = parts.collect::<Option<Vec<_>>>()?.into_iter().chain(scores.map(|(_, score)| score.clone()));
        Some(common(amounts.chain([setting.start(total).clone()])))
    };
    let totals = setting.totals().map(of_total).collect::<Option<Vec<_>>>()?;
    let of_agent = |agent: AgentId| {
        let Utility { on_variables, on_issues, on_totals, interactions: _ } = setting.utility_of(agent);
        let terms = on_variables.iter().map(|term| on_variable(&term.curve, term.variable));
        let scores = on_issues.iter().flat_map(|term| term.scores.listed());
        let on_totals = on_totals.iter().map(|t| at_multiples(&t.curve, &totals[t.total.index()]));
        let amounts = terms.collect::<Option<Vec<_>>>()?.into_iter().chain(scores.map(|(_, score)| score.clone()));
        let grain = common(amounts.chain(on_totals).chain([setting.reserve(agent).clone()]));
        Some(if grain.is_zero() { Rational::ONE } else { grain })
    };
    setting.agents().map(of_agent).collect()
}

/// The greatest number of which all `amounts` are whole multiples, or 0 if they are all 0.
pub(crate) fn common(amounts: impl Iterator<Item = Rational>) -> Rational {
    amounts.fold(Rational::ZERO, |common, amount| common.gcd(&amount))
}

/// A number of which the values of a rational `curve` at the whole multiples of `step` are whole multiples.
fn at_multiples(curve: &Curve, step: &Rational) -> Rational {
    match curve.kind() {
        Kind::Steps(points) => common(points.iter().map(|point| point.utility.clone())),
        Kind::Quadratic(a, b) => (a * step).gcd(&(b * step * step)),
        Kind::Power(..) | Kind::Log(..) => unreachable!("the curve is rational"),
        Kind::Sum(parts) => common(parts.iter().map(|part| at_multiples(part, step))),
        Kind::Linear(_) => {
            let starts = std::iter::once(Rational::ZERO).chain(curve.points().iter().map(|point| point.x.clone()));
            let line = |x: Rational| [curve.slope_above(&x) * step, curve.value(&x) - curve.slope_above(&x) * x];
            common(starts.flat_map(line))
        }
    }
}
