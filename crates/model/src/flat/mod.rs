//! A setting as the solvers see it: *rows*, each a sum of curves with a floor, over *quantities* that start at 0.
//!
//! This module serves the project's own crates, and is no part of the promised interface.
//!
//! The rows are the agents, and then a few for each total. The quantities are the variables, the issues with their
//! options at 0, 1, 2 and so on, and then the totals that agents care about, each measured from its least value.
//! Both reuse the setting's id types. A setting with no issues, totals or whole variables is its own flat form,
//! and is not copied.
//!
//! Every deal is a solution with the same utilities. Every solution is a deal in which nobody has less.

mod expand;
mod implied;
mod opening;
mod total;

use std::borrow::Cow;
use std::collections::BTreeMap;

use concessions_base::Brief;
use concessions_base::table::Table;

use crate::{
    AgentId, Curve, Deal, IssueId, Objective, OptionId, Outcome, Rational, Rejection, Setting, Subject, Term, Total,
    TotalId, VariableId,
};

pub(crate) use total::TotalForm;
pub use total::{Links, Side};

/// The total of this name can fall without limit, and the rows cannot describe it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the total \"{}\" can fall without limit, which this question does not allow for the curves on it: give the total a min, or its \
     variables a max",
    Brief(.0)
)]
pub struct NoLeastValue(pub String);

/// What a quantity stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// The variable with the same id.
    Variable,
    /// The number of an issue's option.
    Issue(IssueId),
    /// How far a total lies above this origin.
    Above(TotalId, Rational),
    /// How far a total with no least value lies below this origin.
    Below(TotalId, Rational),
}

/// Which values up to its `max` a quantity takes.
#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    /// Any. If all its curves are steps, 0 and their breakpoints are enough.
    Any,
    /// These, from 0 up. All its curves are steps among them.
    Listed(Vec<Rational>),
    /// Whole numbers, which are not listed.
    Whole,
}

#[derive(Clone, Debug)]
struct Quantity {
    role: Role,
    max: Option<Rational>,
    values: Values,
}

/// The flat form of a setting.
#[derive(Clone)]
pub struct Flat<'a> {
    setting: &'a Setting,
    terms: Cow<'a, Table<Term>>,
    quantities: Vec<Quantity>,
    /// What each row after the agents' says.
    links: Vec<(TotalId, Side)>,
    /// Each row's least sum. An agent with no veto has none.
    floors: Vec<Option<Rational>>,
    /// What each agent has when every quantity is 0. Empty if that is 0 for all.
    constants: Vec<Rational>,
    /// What agents' curves come to at the baseline, where that is not 0.
    at_baseline: BTreeMap<(VariableId, AgentId), Rational>,
}

impl<'a> Flat<'a> {
    /// The setting that this stands for.
    pub fn setting(&self) -> &'a Setting {
        self.setting
    }

    /// The agents, and then the rows of the totals.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = AgentId> + ExactSizeIterator + Clone + use<> {
        (0..self.floors.len()).map(AgentId::new)
    }

    /// The total and the side that `row` speaks of, unless it is an agent's.
    pub fn link(&self, row: AgentId) -> Option<(TotalId, Side)> {
        row.index().checked_sub(self.setting.agents().len()).map(|link| self.links[link])
    }

    /// The least sum of the row's curves. An agent with no veto has none.
    #[inline]
    pub fn floor(&self, row: AgentId) -> Option<&Rational> {
        self.floors[row.index()].as_ref()
    }

    /// What `agent` has besides the sum of its curves.
    pub fn constant(&self, agent: AgentId) -> Rational {
        self.constants.get(agent.index()).cloned().unwrap_or_default()
    }

    /// Each row's weight in `objective`, and what the objective has besides the weighted rows.
    pub fn weights(&self, objective: &Objective) -> (Vec<Rational>, Rational) {
        let mut weights: Vec<_> = self.setting.agents().map(|agent| objective.weight(agent).clone()).collect();
        let constant = self.constants.iter().zip(&weights).map(|(constant, weight)| constant * weight).sum();
        weights.resize(self.floors.len(), Rational::ZERO);
        (weights, constant)
    }

    /// The variables, the issues, and the totals that agents care about.
    pub fn quantities(&self) -> impl DoubleEndedIterator<Item = VariableId> + ExactSizeIterator + Clone + use<> {
        (0..self.quantities.len()).map(VariableId::new)
    }

    /// What `quantity` stands for.
    pub fn role(&self, quantity: VariableId) -> &Role {
        &self.quantities[quantity.index()].role
    }

    /// The name of what `quantity` stands for.
    pub fn name(&self, quantity: VariableId) -> &'a str {
        self.setting.subject_name(match self.role(quantity) {
            Role::Variable => Subject::Variable(quantity),
            Role::Issue(issue) => Subject::Issue(*issue),
            Role::Above(total, _) | Role::Below(total, _) => Subject::Total(*total),
        })
    }

    /// The greatest value of `quantity`, if it has one.
    #[inline]
    pub fn max(&self, quantity: VariableId) -> Option<&Rational> {
        self.quantities[quantity.index()].max.as_ref()
    }

    /// Which values `quantity` takes.
    #[inline]
    pub fn values(&self, quantity: VariableId) -> &Values {
        &self.quantities[quantity.index()].values
    }

    /// Every curve, sorted by row and then by quantity.
    pub fn terms(&self) -> &[Term] {
        self.terms.cells()
    }

    /// Whether some curve is neither steps nor straight lines.
    pub fn is_curved(&self) -> bool {
        self.terms().iter().any(|term| term.curve.bend() != 0)
    }

    /// The curves of `row`, sorted by quantity.
    #[inline]
    pub fn terms_of(&self, row: AgentId) -> &[Term] {
        self.terms.row(row.index())
    }

    /// The curves on `quantity`, sorted by row.
    #[inline]
    pub fn terms_on(&self, quantity: VariableId) -> impl DoubleEndedIterator<Item = &Term> + ExactSizeIterator + Clone {
        self.terms.column(quantity.index())
    }

    /// The listed values of `quantity`, or else 0 and its curves' breakpoints up to its `max`. They increase.
    pub fn breakpoints(&self, quantity: VariableId) -> Vec<Rational> {
        match self.values(quantity) {
            Values::Listed(values) => values.clone(),
            _ => Curve::breakpoints(self.terms_on(quantity).map(|term| &term.curve), self.max(quantity)),
        }
    }

    /// The agents' curves on `quantity`, each with the value that it has at the baseline.
    pub fn against_baseline(&self, quantity: VariableId) -> impl Iterator<Item = (&Curve, &Rational)> + Clone {
        static ZERO: Rational = Rational::ZERO;
        let of_agents = self.terms_on(quantity).take_while(|term| term.agent.index() < self.setting.real_agents);
        of_agents.map(move |term| (&term.curve, self.at_baseline.get(&(quantity, term.agent)).unwrap_or(&ZERO)))
    }

    /// The same rows and quantities with other curves, each as its value at 0 and what it gains from there, and with
    /// the `max` that `max` gives each quantity.
    pub fn with_curves(
        &self,
        mut curve: impl FnMut(&Term) -> (Rational, Curve),
        max: impl Fn(VariableId) -> Option<Rational>,
    ) -> Self {
        let (mut floors, mut constants) = (self.floors.clone(), self.constants.clone());
        constants.resize(self.setting.agents().len(), Rational::ZERO);
        let mut at_baseline = self.at_baseline.clone();
        let replaced = |term: &Term| {
            let (at_zero, curve) = curve(term);
            if !at_zero.is_zero() {
                floors[term.agent.index()].iter_mut().for_each(|floor| *floor -= &at_zero);
                *at_baseline.entry((term.variable, term.agent)).or_default() -= &at_zero;
                constants.get_mut(term.agent.index()).into_iter().for_each(|constant| *constant += &at_zero);
            }
            Term { curve, ..*term }
        };
        let terms = self.terms().iter().map(replaced).collect();
        let with_max = |(id, quantity): (_, &Quantity)| {
            let max = max(id).map(|max| if quantity.values == Values::Whole { max.floor() } else { max });
            Quantity { max, ..quantity.clone() }
        };
        Self {
            setting: self.setting,
            terms: Cow::Owned(Table::new(self.floors.len(), self.quantities.len(), terms)),
            quantities: self.quantities().zip(&self.quantities).map(with_max).collect(),
            links: self.links.clone(),
            floors,
            constants,
            at_baseline,
        }
    }

    /// The sum of the curves of `row`, given a value for each quantity.
    pub fn sum(&self, row: AgentId, values: &[Rational]) -> Rational {
        let mut sum = Total::default();
        self.terms_of(row).iter().for_each(|term| term.curve.add_value(&values[term.variable.index()], &mut sum));
        sum.value()
    }

    /// The value of each quantity at `outcome`. If that breaks a limit, a total's is the nearest that it can take.
    pub fn values_at(&self, outcome: &Outcome) -> Vec<Rational> {
        let value = |(id, quantity): (VariableId, &Quantity)| {
            let x = self.unclamped(id, outcome).max(Rational::ZERO);
            let x = quantity.max.iter().fold(x, |x, max| x.min(max.clone()));
            match &quantity.values {
                Values::Listed(listed) => listed[listed.partition_point(|value| *value <= x) - 1].clone(),
                Values::Any | Values::Whole => x,
            }
        };
        self.quantities().zip(&self.quantities).map(value).collect()
    }

    fn unclamped(&self, quantity: VariableId, outcome: &Outcome) -> Rational {
        match self.role(quantity) {
            Role::Variable => outcome[quantity].clone(),
            Role::Issue(issue) => outcome.choice(*issue).index().into(),
            Role::Above(total, origin) => outcome.total(self.setting, *total) - origin,
            Role::Below(total, origin) => origin - outcome.total(self.setting, *total),
        }
    }

    /// Gives each variable and issue with only steps the least value that gives every row the same. It goes no lower
    /// than `least`, where that has a value for it.
    pub fn lowered<'b>(
        &self,
        mut values: Vec<Rational>,
        least: impl Fn(VariableId) -> Option<&'b Rational>,
    ) -> Vec<Rational> {
        static ZERO: Rational = Rational::ZERO;
        let decided = self.setting.variables().len() + self.setting.issues().len();
        for (quantity, x) in self.quantities().zip(&mut values).take(decided) {
            let curves = self.terms_on(quantity).map(|term| &term.curve);
            let lower = Curve::least_equivalent(curves, least(quantity).unwrap_or(&ZERO), x);
            // The steps of a whole variable lie at whole numbers only if its values are listed.
            if *self.values(quantity) != Values::Whole || lower.is_integer() {
                *x = lower;
            }
        }
        values
    }

    /// The outcome with these values of the quantities.
    pub fn outcome(&self, mut values: Vec<Rational>) -> Result<Outcome, Rejection> {
        let rest = values.split_off(self.setting.variables().len());
        let option = |x: &Rational| OptionId::new(x.floor().to_i64().map_or(usize::MAX, |number| number as usize));
        Outcome::with_choices(self.setting, values, rest[..self.setting.issues().len()].iter().map(option).collect())
    }

    /// The deal with these values of the quantities, checked against the setting itself.
    pub fn deal(&self, values: Vec<Rational>) -> Result<Deal, Rejection> {
        Deal::new(self.setting, self.outcome(values)?)
    }

    /// The setting's own variables among quantities that grow at these rates. The rates are scaled so that a
    /// whole variable stays whole after each whole step.
    pub fn direction(&self, mut rates: Vec<(VariableId, Rational)>) -> Vec<(VariableId, Rational)> {
        rates.retain(|(quantity, _)| *self.role(*quantity) == Role::Variable);
        let of_wholes = rates.iter().filter(|(quantity, _)| *self.values(*quantity) == Values::Whole);
        let unit = of_wholes.fold(Rational::ONE, |unit, (_, rate)| unit.gcd(rate));
        rates.iter_mut().for_each(|(_, rate)| *rate /= &unit);
        rates
    }
}
