//! Proofs of `unbounded`: a half-line of feasible outcomes that gains without limit.
//!
//! Along it each total and utility is straight between knots, so those and the last slope decide.

use concessions_model::walk::{Makeup, TotalUses, Utility};
use concessions_model::{
    Curve, Domain, Interaction, Limit, Objective, Outcome, Printable, Rational, Ray, Setting, Total, TotalId,
    VariableId, When,
};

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
        let mut totals = Vec::<Path>::new();
        for (total, start) in setting.totals().zip(from.totals()) {
            // The issues keep their options all along.
            let Makeup { of_variables, of_issues: _, of_totals } = setting.makeup_of(total);
            let parts = of_variables
                .iter()
                .flat_map(|part| part.curve.parts().iter().filter_map(|curve| along(part.variable, curve)));
            let held =
                of_totals.iter().map(|part| totals[part.held.index()].through(&Curve::quadratic(&part.weight, 0)));
            totals.push(Path::sum(start, parts.chain(held)));
        }
        for (total, limit, at) in setting.limits() {
            if !totals[total.index()].keeps(limit, at, whole) {
                return Err(format!("\"{}\" would pass its {}", Printable(setting.total_name(total)), limit.name()));
            }
        }
        let (mut gain, mut changes_for_ever) = (Total::default(), false);
        let mut accepts = Vec::new();
        for (agent, start) in setting.agents().zip(from.utilities()) {
            let Utility { on_variables, on_issues: _, on_totals, interactions } = setting.utility_of(agent);
            let on_variables =
                on_variables.iter().flat_map(|t| t.curve.parts().iter().filter_map(|curve| along(t.variable, curve)));
            let on_totals = on_totals
                .iter()
                .flat_map(|t| t.curve.parts().iter().map(|curve| totals[t.total.index()].through(curve)));
            let interactions = interactions.iter().map(|interaction| earnings(interaction, from.outcome(), &variables));
            let parts = on_variables
                .chain(on_totals)
                .chain(interactions)
                .inspect(|part| changes_for_ever |= !part.last_slope().is_zero());
            let utility = Path::sum(start, parts);
            accepts.push(utility.keeps(Limit::Min, setting.reserve(agent), whole));
            if setting.has_veto(agent) && !accepts[agent.index()] {
                return Err(format!("\"{}\" would come to be worse off", Printable(setting.agent_name(agent))));
            }
            self.objective.inspect(|objective| gain.add_product(objective.weight(agent), utility.last_slope()));
        }
        for (count, quorum) in (1..).zip(setting.quorums()) {
            let steady = quorum.votes.iter().filter(|(agent, _)| accepts[agent.index()]);
            if steady.map(|(_, votes)| votes).sum::<Rational>() < quorum.min {
                return Err(format!("those who accept all along have too few votes for quorum {count}"));
            }
        }
        self.shown = if self.objective.is_some() { gain.value().is_positive() } else { changes_for_ever };
        if self.shown { Ok(()) } else { Err("nothing gains without limit in this direction".to_owned()) }
    }

    fn end(&self) -> Checked {
        if self.shown { Ok(()) } else { Err("the direction is missing".to_owned()) }
    }
}

/// What `interaction` brings as the variables that have `paths` leave `outcome`.
fn earnings(interaction: &Interaction, outcome: &Outcome, paths: &[Option<Path>]) -> Path {
    let steps = |points: Vec<(&Rational, i32)>| Curve::steps(points).expect("a range is not empty");
    let change = |when: &When| match when {
        When::Range { variable, from, below } => {
            let rise = from.iter().map(|from| (from, 1));
            let fall = below.iter().map(|below| (below, i32::from(from.is_some()) - 1));
            Some(paths[variable.index()].as_ref()?.through(&steps(rise.chain(fall).collect())))
        }
        When::Options(..) => None,
    };
    // With one more than hold, the step lies above 0 even where there are no conditions.
    let holding = 1 + interaction.when.iter().filter(|when| when.holds(outcome)).count();
    let all = Curve::steps([(1 + interaction.when.len(), &interaction.worth)]).expect("the point is positive");
    Path::sum(&holding.into(), interaction.when.iter().filter_map(change)).through(&all)
}

/// Whether some curve on a variable that `moves`, or on a total that holds one, bends.
fn meets_bend(setting: &Setting, moves: impl Fn(VariableId) -> bool) -> bool {
    let bends = |curve: &Curve| curve.bend() != 0;
    let mut moving = Vec::<bool>::new();
    for total in setting.totals() {
        let Makeup { of_variables, of_issues: _, of_totals } = setting.makeup_of(total);
        moving.push(
            of_variables.iter().any(|part| moves(part.variable))
                || of_totals.iter().any(|part| moving[part.held.index()]),
        );
    }
    let on_variable = |variable| moves(variable) && setting.curves_on(variable).any(bends);
    let on_total = |total: TotalId| {
        let TotalUses { mut in_utilities, in_totals: _ } = setting.uses_of_total(total);
        moving[total.index()] && in_utilities.any(|term| bends(&term.curve))
    };
    setting.variables().any(on_variable) || setting.totals().any(on_total)
}
