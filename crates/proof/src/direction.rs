//! Proofs of `unbounded`: a half-line of feasible outcomes that gains without limit.
//!
//! Along it each total and utility is straight between knots, so those and the last slope decide.

use concessions_model::walk::{Makeup, TotalUses, Utility};
use concessions_model::{Curve, Domain, Limit, Objective, Printable, Rational, Ray, Setting, Total, VariableId};

use crate::checker::Checker;
use crate::error::Checked;
use crate::path::Path;
use crate::text::Step;

pub(crate) struct Direction<'a> {
    setting: &'a Setting,
    ray: &'a Ray,
    /// What must grow. Without it, some curve must change without limit.
    objective: Option<&'a Objective>,
    shown: bool,
}

impl<'a> Direction<'a> {
    pub(crate) fn new(setting: &'a Setting, ray: &'a Ray, objective: Option<&'a Objective>) -> Self {
        Self { setting, ray, objective, shown: false }
    }

    /// The path of each variable that grows.
    fn paths(&self, direction: &[(VariableId, Rational)]) -> Result<Vec<Option<Path>>, String> {
        let setting = self.setting;
        let mut paths: Vec<_> = setting.variables().map(|_| None).collect();
        for &(variable, ref rate) in direction {
            let needs = match setting.domain(variable) {
                _ if !rate.is_positive() || setting.max(variable).is_some() => "a positive rate and no max",
                Domain::Whole if !rate.is_integer() => "a whole rate",
                _ if setting.keeps_to_breakpoints(variable) => "more values than its breakpoints",
                Domain::Whole | Domain::Continuous | Domain::Breakpoints => {
                    paths[variable.index()] = Some(Path::line(&self.ray.from.outcome()[variable], rate));
                    continue;
                }
            };
            return Err(format!("to grow, \"{}\" needs {needs}", Printable(setting.variable_name(variable))));
        }
        Ok(paths)
    }
}

impl Checker for Direction<'_> {
    fn step(&mut self, step: Step) -> Checked {
        let (Step::Direction(direction), false) = (step, self.shown) else {
            return Err("the only step in a proof of unbounded is one u".to_owned());
        };
        if direction != self.ray.direction || !direction.is_sorted_by(|a, b| a.0 < b.0) {
            return Err("this is not the answer's direction, in the order of the variables".to_owned());
        }
        let (setting, from) = (self.setting, &self.ray.from);
        let variables = self.paths(&direction)?;
        let whole = direction.iter().any(|(variable, _)| setting.domain(*variable) == Domain::Whole);
        let along = |variable: VariableId, curve: &Curve| Some(variables[variable.index()].as_ref()?.through(curve));
        if meets_bend(setting, |variable| variables[variable.index()].is_some()) {
            return Err("a curve bends in this direction".to_owned());
        }
        let total = |(total, start)| {
            // The issues keep their options all along.
            let Makeup { of_variables, of_issues: _ } = setting.makeup_of(total);
            Path::sum(start, of_variables.iter().filter_map(|part| along(part.variable, &part.curve)))
        };
        let totals: Vec<_> = setting.totals().zip(from.totals()).map(total).collect();
        for (total, limit, at) in setting.limits() {
            if !totals[total.index()].keeps(limit, at, whole) {
                return Err(format!("\"{}\" would pass its {}", Printable(setting.total_name(total)), limit.name()));
            }
        }
        let (mut gain, mut changes_for_ever) = (Total::default(), false);
        for (agent, start) in setting.agents().zip(from.utilities()) {
            let Utility { on_variables, on_issues: _, on_totals } = setting.utility_of(agent);
            let on_variables = on_variables.iter().filter_map(|term| along(term.variable, &term.curve));
            let on_totals = on_totals.iter().map(|t| totals[t.total.index()].through(&t.curve));
            let parts = on_variables.chain(on_totals).inspect(|part| changes_for_ever |= !part.last_slope().is_zero());
            let utility = Path::sum(start, parts);
            if setting.has_veto(agent) && !utility.keeps(Limit::Min, setting.reserve(agent), whole) {
                return Err(format!("\"{}\" would come to be worse off", Printable(setting.agent_name(agent))));
            }
            self.objective.inspect(|objective| gain.add_product(objective.weight(agent), utility.last_slope()));
        }
        self.shown = if self.objective.is_some() { gain.value().is_positive() } else { changes_for_ever };
        if self.shown { Ok(()) } else { Err("nothing gains without limit in this direction".to_owned()) }
    }

    fn end(&self) -> Checked {
        if self.shown { Ok(()) } else { Err("the direction is missing".to_owned()) }
    }
}

/// Whether some curve on a variable that `moves`, or on a total that holds one, bends.
fn meets_bend(setting: &Setting, moves: impl Fn(VariableId) -> bool) -> bool {
    let bends = |curve: &Curve| curve.bend() != 0;
    let on_variable = |variable| moves(variable) && setting.curves_on(variable).any(bends);
    let on_total = |total| {
        let Makeup { of_variables, of_issues: _ } = setting.makeup_of(total);
        let TotalUses { mut in_utilities } = setting.uses_of_total(total);
        of_variables.iter().any(|part| moves(part.variable)) && in_utilities.any(|term| bends(&term.curve))
    };
    setting.variables().any(on_variable) || setting.totals().any(on_total)
}
