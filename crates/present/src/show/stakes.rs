//! Which variables matter most, for a table that cannot list them all.
//!
//! Variables have their own units, so their values say nothing: a payment of 500 is not more than one bridge. They
//! are compared by the utility that they bring, measured from the baseline.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use concessions::model::walk::{TotalUses, Uses};
use concessions::model::{Curve, Domain, Interaction, VariableId};
use concessions::{Outcome, Rational, Setting};
use concessions_math::short::rounded_down;

/// The bits that are kept of the rate of a stock, which would otherwise grow longer at every link.
const RATE_BITS: i64 = 40;

/// What one variable does at some value. The greater stake matters more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Stake {
    /// The size of its effect on the welfare. A payment has none.
    welfare: Rational,
    /// The sum of the sizes of its effects on the agents.
    moved: Rational,
}

/// The stakes of the variables at one outcome.
pub struct Stakes<'a> {
    setting: &'a Setting,
    outcome: &'a Outcome,
    origin: Outcome,
    /// For each total, the change in welfare for each unit that it has moved. Its parts are credited at that rate.
    rates: Vec<Rational>,
}

/// What effects are measured from: the baseline, or with none, 0.
pub fn origin(setting: &Setting) -> Outcome {
    setting.baseline().unwrap_or_else(|| Outcome::zero(setting))
}

/// A variable's greatest value, or without a `max` its last breakpoint.
pub fn utmost(setting: &Setting, variable: VariableId) -> Rational {
    let domain = setting.domain(variable);
    let max = setting.max(variable).filter(|_| domain != Domain::Breakpoints).cloned();
    let utmost = max.or_else(|| setting.breakpoints(variable).pop()).unwrap_or_default();
    if domain == Domain::Whole { utmost.floor() } else { utmost }
}

/// What `curve` gains between two values.
pub fn change(curve: &Curve, from: &Rational, to: &Rational) -> Rational {
    if from.is_zero() { curve.value(to) } else { curve.value(to) - curve.value(from) }
}

impl<'a> Stakes<'a> {
    pub fn at(setting: &'a Setting, outcome: &'a Outcome) -> Self {
        let origin = origin(setting);
        let (before, after) = (origin.totals(setting), outcome.totals(setting));
        let mut rates = vec![Rational::ZERO; before.len()];
        // A stock is also worth what it passes on, so the later ones come first.
        for total in setting.totals().rev() {
            let (from, to) = (&before[total.index()], &after[total.index()]);
            let TotalUses { in_utilities, in_totals } = setting.uses_of_total(total);
            let gained: Rational = in_utilities.map(|term| change(&term.curve, from, to)).sum();
            let own = if gained.is_zero() { gained } else { gained / (to - from) };
            let passed_on: Rational = in_totals.map(|part| &part.weight * &rates[part.total.index()]).sum();
            rates[total.index()] = if passed_on.is_zero() { own } else { rounded_down(&(own + passed_on), RATE_BITS) };
        }
        Self { setting, outcome, rates, origin }
    }

    /// The stake of the variable with the index `row`.
    pub fn of(&self, row: usize) -> Stake {
        let effects: Vec<_> = self.effects(row).collect();
        Stake { welfare: effects.iter().sum::<Rational>().abs(), moved: effects.iter().map(Rational::abs).sum() }
    }

    fn effects(&self, row: usize) -> impl Iterator<Item = Rational> {
        let variable = VariableId::new(row);
        let (from, to) = (&self.origin[variable], &self.outcome[variable]);
        let Uses { in_utilities, in_totals, in_interactions } = self.setting.uses_of(variable);
        let direct = in_utilities.map(|term| change(&term.curve, from, to));
        let indirect = in_totals.map(|part| change(&part.curve, from, to) * &self.rates[part.total.index()]);
        let earned = |one: &Interaction, at: &Outcome| if one.holds(at) { one.worth.clone() } else { Rational::ZERO };
        let interactions = in_interactions.filter(move |_| from != to).map(|one| self.setting.interaction_of(one));
        let combined = interactions.map(move |one| earned(one, self.outcome) - earned(one, &self.origin));
        direct.chain(indirect).chain(combined)
    }

    /// The indices of up to `count` variables on which this outcome gives up most of the welfare of `better`.
    pub fn greatest_shortfalls(&self, better: &Self, count: usize) -> BTreeSet<usize> {
        let (ours, theirs) = (self.outcome.values(), better.outcome.values());
        let welfare = |stakes: &Self, row| stakes.effects(row).sum::<Rational>();
        let mut differing: Vec<_> = (0..ours.len()).filter(|&row| ours[row] != theirs[row]).collect();
        differing.sort_by_cached_key(|&row| Reverse(welfare(better, row) - welfare(self, row)));
        differing.into_iter().take(count).collect()
    }
}
