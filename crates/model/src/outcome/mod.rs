//! Outcomes, their exact utilities, feasibility (Definition 2) and triviality (Definition 6).

mod deal;
mod rejection;
mod values;

pub use deal::Deal;
pub use rejection::Rejection;
pub use values::Outcome;

use crate::walk::{Makeup, TotalUses, Uses, Utility};
use crate::{AgentId, Curve, Domain, IssueId, OptionId, Rational, Setting, Total, TotalId, VariableId};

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

    /// The value of `total`.
    pub fn total(&self, setting: &Setting, total: TotalId) -> Rational {
        let Makeup { of_variables, of_issues } = setting.makeup_of(total);
        let mut sum = Total::default();
        of_variables.iter().for_each(|part| part.curve.add_value(&self[part.variable], &mut sum));
        of_issues.iter().for_each(|part| sum.add(part.scores.value(self.choice(part.issue))));
        sum.value()
    }

    /// The value of every total, in the order of [`Setting::totals`].
    pub fn totals(&self, setting: &Setting) -> Vec<Rational> {
        setting.totals().map(|total| self.total(setting, total)).collect()
    }

    /// The utility of `agent`.
    pub fn utility(&self, setting: &Setting, agent: AgentId) -> Rational {
        self.utility_at(setting, agent, |curve, total, sum| curve.add_value(&self.total(setting, total), sum))
    }

    /// `add_total` adds the value of a curve at a total.
    fn utility_at(
        &self,
        setting: &Setting,
        agent: AgentId,
        add_total: impl Fn(&Curve, TotalId, &mut Total),
    ) -> Rational {
        let Utility { on_variables, on_issues, on_totals } = setting.utility_of(agent);
        let mut sum = Total::default();
        on_variables.iter().for_each(|term| term.curve.add_value(&self[term.variable], &mut sum));
        on_issues.iter().for_each(|term| sum.add(term.scores.value(self.choice(term.issue))));
        on_totals.iter().for_each(|term| add_total(&term.curve, term.total, &mut sum));
        sum.value()
    }

    /// Every agent's utility, in the order of [`Setting::agents`].
    pub fn utilities(&self, setting: &Setting) -> Vec<Rational> {
        self.utilities_at(setting, &self.totals(setting))
    }

    fn utilities_at(&self, setting: &Setting, totals: &[Rational]) -> Vec<Rational> {
        let add_total = |curve: &Curve, total: TotalId, sum: &mut Total| curve.add_value(&totals[total.index()], sum);
        setting.agents().map(|agent| self.utility_at(setting, agent, add_total)).collect()
    }

    /// Whether every agent's curves all have the values that they have at the baseline (Definition 6). With issues
    /// and no baseline, no outcome is trivial.
    pub fn is_trivial(&self, setting: &Setting) -> bool {
        let Some(baseline) = setting.baseline() else { return false };
        let same = |curve: &Curve, x: &Rational, y: &Rational| x == y || curve.value(x) == curve.value(y);
        // What changes a total counts only through the curves on that total.
        let on_variable = |variable| {
            let Uses { mut in_utilities, in_totals: _ } = setting.uses_of(variable);
            in_utilities.all(|term| same(&term.curve, &self[variable], &baseline[variable]))
        };
        let on_issue = |issue| {
            let (ours, theirs) = (self.choice(issue), baseline.choice(issue));
            let Uses { mut in_utilities, in_totals: _ } = setting.uses_of_issue(issue);
            in_utilities.all(|term| term.scores.value(ours) == term.scores.value(theirs))
        };
        let on_total = |total| {
            let (ours, theirs) = (self.total(setting, total), baseline.total(setting, total));
            let TotalUses { mut in_utilities } = setting.uses_of_total(total);
            in_utilities.all(|term| same(&term.curve, &ours, &theirs))
        };
        setting.variables().all(on_variable) && setting.issues().all(on_issue) && setting.totals().all(on_total)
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
