//! Outcomes, their exact utilities, feasibility (Definition 2) and triviality (Definition 6).

mod deal;
mod rejection;
mod values;

pub use deal::Deal;
pub use rejection::Rejection;
pub use values::Outcome;

use std::cell::LazyCell;
use std::collections::HashMap;

use crate::walk::{Makeup, Utility};
use crate::{AgentId, Curve, Domain, IssueId, OptionId, Rational, Setting, Total, TotalId, VariableId, When};

impl Outcome {
    /// Every variable at 0, and every issue at its first option. What happens with no deal is
    /// [`Setting::baseline`].
    pub fn zero(setting: &Setting) -> Self {
        let choices = vec![OptionId::new(0); setting.issues().len()];
        Self { values: vec![Rational::ZERO; setting.variables().len()], choices }
    }

    /// The outcome with these values, in the order of [`Setting::variables`]. It refuses a setting with issues.
    pub fn new(setting: &Setting, values: Vec<Rational>) -> Result<Self, Rejection> {
        match setting.issues().next() {
            Some(issue) => Err(Rejection::Undecided(setting.issue_name(issue).to_owned())),
            None => Self::with_choices(setting, values, Vec::new()),
        }
    }

    /// The outcome with these values and these options, in the orders of [`Setting::variables`] and
    /// [`Setting::issues`].
    pub fn with_choices(setting: &Setting, values: Vec<Rational>, choices: Vec<OptionId>) -> Result<Self, Rejection> {
        if values.len() != setting.variables().len() {
            return Err(Rejection::Length { given: values.len(), expected: setting.variables().len() });
        }
        if choices.len() != setting.issues().len() {
            return Err(Rejection::Choices { given: choices.len(), expected: setting.issues().len() });
        }
        if let Some(issue) = setting.issues().find(|&i| choices[i.index()].index() >= setting.options(i).len()) {
            return Err(Rejection::Undecided(setting.issue_name(issue).to_owned()));
        }
        setting.variables().zip(&values).try_for_each(|(variable, x)| check_value(setting, variable, x))?;
        Ok(Self { values, choices })
    }

    /// The outcome with these values by name, and every other variable at 0. It refuses a setting with issues.
    pub fn named(
        setting: &Setting,
        values: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> Result<Self, Rejection> {
        Self::named_with_choices(setting, values, [("", ""); 0])
    }

    /// As [`named`](Self::named), with the name of an option for each issue.
    pub fn named_with_choices(
        setting: &Setting,
        values: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
        choices: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<Self, Rejection> {
        let mut given = vec![None; setting.variables().len()];
        for (name, value) in values {
            if given[setting.variable(name.as_ref())?.index()].replace(value.into()).is_some() {
                return Err(Rejection::Repeated(name.as_ref().to_owned()));
            }
        }
        let mut chosen = vec![None; setting.issues().len()];
        for (name, option) in choices {
            let issue = setting.issue(name.as_ref())?;
            if chosen[issue.index()].replace(setting.option(issue, option.as_ref())?).is_some() {
                return Err(Rejection::Repeated(name.as_ref().to_owned()));
            }
        }
        Self::from_given(setting, given, chosen)
    }

    /// The outcome in which a variable that is not given is 0. Every issue must be.
    pub(crate) fn from_given(
        setting: &Setting,
        values: Vec<Option<Rational>>,
        choices: Vec<Option<OptionId>>,
    ) -> Result<Self, Rejection> {
        let decided = |(issue, choice): (IssueId, Option<OptionId>)| {
            choice.ok_or_else(|| Rejection::Undecided(setting.issue_name(issue).to_owned()))
        };
        let choices = setting.issues().zip(choices).map(decided).collect::<Result<_, _>>()?;
        Self::with_choices(setting, values.into_iter().map(Option::unwrap_or_default).collect(), choices)
    }

    /// The value of `total`. Where totals hold others, it is quicker to ask for [all](Self::totals) than for many.
    pub fn total(&self, setting: &Setting, total: TotalId) -> Rational {
        let Makeup { of_variables: _, of_issues: _, of_totals } = setting.makeup_of(total);
        let needed = of_totals.last().map_or(0, |part| part.held.index() + 1);
        self.total_after(setting, total, &self.first_totals(setting, needed))
    }

    /// `earlier` has the values of the totals that `total` holds.
    fn total_after(&self, setting: &Setting, total: TotalId, earlier: &[Rational]) -> Rational {
        let Makeup { of_variables, of_issues, of_totals } = setting.makeup_of(total);
        let mut sum = Total::default();
        sum.add(setting.start(total));
        of_variables.iter().for_each(|part| part.curve.add_value(&self[part.variable], &mut sum));
        of_issues.iter().for_each(|part| sum.add(part.scores.value(self.choice(part.issue))));
        of_totals.iter().for_each(|part| sum.add_product(&part.weight, &earlier[part.held.index()]));
        sum.value()
    }

    /// The value of every total, in the order of [`Setting::totals`].
    pub fn totals(&self, setting: &Setting) -> Vec<Rational> {
        self.first_totals(setting, setting.totals().len())
    }

    fn first_totals(&self, setting: &Setting, count: usize) -> Vec<Rational> {
        let mut totals = Vec::with_capacity(count);
        for total in setting.totals().take(count) {
            totals.push(self.total_after(setting, total, &totals));
        }
        totals
    }

    /// The utility of `agent`.
    pub fn utility(&self, setting: &Setting, agent: AgentId) -> Rational {
        if setting.has_stocks() {
            return self.utility_given(setting, agent, &self.totals(setting));
        }
        self.utility_at(setting, agent, |curve, total, sum| curve.add_value(&self.total(setting, total), sum))
    }

    /// The utility of `agent`, given the outcome's `totals`.
    pub(crate) fn utility_given(&self, setting: &Setting, agent: AgentId, totals: &[Rational]) -> Rational {
        self.utility_at(setting, agent, |curve, total, sum| curve.add_value(&totals[total.index()], sum))
    }

    /// `add_total` adds the value of a curve at a total.
    fn utility_at(
        &self,
        setting: &Setting,
        agent: AgentId,
        add_total: impl Fn(&Curve, TotalId, &mut Total),
    ) -> Rational {
        let Utility { on_variables, on_issues, on_totals, interactions } = setting.utility_of(agent);
        let mut sum = Total::default();
        on_variables.iter().for_each(|term| term.curve.add_value(&self[term.variable], &mut sum));
        on_issues.iter().for_each(|term| sum.add(term.scores.value(self.choice(term.issue))));
        on_totals.iter().for_each(|term| add_total(&term.curve, term.total, &mut sum));
        interactions.iter().filter(|interaction| interaction.holds(self)).for_each(|earned| sum.add(&earned.worth));
        sum.value()
    }

    /// Every agent's utility, in the order of [`Setting::agents`].
    pub fn utilities(&self, setting: &Setting) -> Vec<Rational> {
        self.utilities_at(setting, &self.totals(setting))
    }

    fn utilities_at(&self, setting: &Setting, totals: &[Rational]) -> Vec<Rational> {
        setting.agents().map(|agent| self.utility_given(setting, agent, totals)).collect()
    }

    /// Whether every agent's curves all have the values that they have at the baseline (Definition 6). Each part of a sum
    /// counts as a curve, and so do an agent's interactions that have the same conditions. With issues and no baseline, no
    /// outcome is trivial.
    pub fn is_trivial(&self, setting: &Setting) -> bool {
        let Some(baseline) = setting.baseline() else { return false };
        let same = |curve: &Curve, x: &Rational, y: &Rational| {
            x == y || curve.parts().iter().all(|part| part.value(x) == part.value(y))
        };
        let totals = LazyCell::new(|| [self.totals(setting), baseline.totals(setting)]);
        setting.agents().take(setting.real_agents).all(|agent| {
            // What changes a total counts only through the curves on that total.
            let Utility { on_variables, on_issues, on_totals, interactions } = setting.utility_of(agent);
            let mut changes = HashMap::<&[When], Rational>::new();
            for changed in interactions.iter().filter(|one| one.holds(self) != one.holds(&baseline)) {
                *changes.entry(&changed.when).or_default() += &changed.worth;
            }
            on_variables.iter().all(|term| same(&term.curve, &self[term.variable], &baseline[term.variable]))
                && on_issues
                    .iter()
                    .all(|t| t.scores.value(self.choice(t.issue)) == t.scores.value(baseline.choice(t.issue)))
                && on_totals.iter().all(|t| same(&t.curve, &totals[0][t.total.index()], &totals[1][t.total.index()]))
                && changes.values().all(Rational::is_zero)
        })
    }
}

fn check_value(setting: &Setting, id: VariableId, x: &Rational) -> Result<(), Rejection> {
    let (max, name) = (setting.max(id), || setting.variable_name(id).to_owned());
    let has_point = |curve: &Curve| curve.points().binary_search_by(|point| point.x.cmp(x)).is_ok();
    match setting.domain(id) {
        _ if x.is_negative() || max.is_some_and(|max| x > max) => {
            Err(Rejection::OutOfRange { variable: name(), value: x.clone(), max: max.cloned() })
        }
        Domain::Whole if !x.is_integer() => Err(Rejection::NotWhole { variable: name(), value: x.clone() }),
        Domain::Breakpoints
            if !x.is_zero() && setting.keeps_to_breakpoints(id) && !setting.given_curves(id).any(has_point) =>
        {
            Err(Rejection::OffBreakpoints { variable: name(), value: x.clone() })
        }
        _ => Ok(()),
    }
}
