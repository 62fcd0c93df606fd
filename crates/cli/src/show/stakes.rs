//! Which variables matter most, for a table that cannot list them all.
//!
//! Variables have their own units, so their values say nothing: a payment of 500 is not more than one bridge. They
//! are compared by the utility that they bring.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use concessions::model::VariableId;
use concessions::{Rational, Setting};

/// What one variable does at some value. The greater stake matters more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Stake {
    /// The size of its effect on the welfare. A payment has none.
    welfare: Rational,
    /// The sum of the sizes of its effects on the agents.
    moved: Rational,
}

impl Stake {
    /// The stake of the variable with the index `row`, at its place in `values`.
    pub fn of(setting: &Setting, values: &[Rational], row: usize) -> Self {
        let effects: Vec<_> = effects(setting, values, row).collect();
        Self { welfare: effects.iter().sum::<Rational>().abs(), moved: effects.iter().map(Rational::abs).sum() }
    }
}

fn effects<'a>(setting: &'a Setting, values: &'a [Rational], row: usize) -> impl Iterator<Item = Rational> + 'a {
    setting.terms_on(VariableId::new(row)).map(move |term| term.curve.value(&values[row]))
}

/// The indices of up to `count` variables on which `deal` gives up most of the welfare of `unconstrained`.
pub fn greatest_shortfalls(
    setting: &Setting,
    deal: &[Rational],
    unconstrained: &[Rational],
    count: usize,
) -> BTreeSet<usize> {
    let welfare = |values, row| effects(setting, values, row).sum::<Rational>();
    let mut differing: Vec<_> = (0..deal.len()).filter(|&row| deal[row] != unconstrained[row]).collect();
    differing.sort_by_cached_key(|&row| Reverse(welfare(unconstrained, row) - welfare(deal, row)));
    differing.into_iter().take(count).collect()
}
