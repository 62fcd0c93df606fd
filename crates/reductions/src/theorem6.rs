//! Theorem 6: a knapsack, with two agents and only negative externalities.
//!
//! The buyer's one concession is worth the capacity to the seller and costs the buyer the target. Each item
//! costs the seller its weight and gives the buyer its value.

use std::collections::BTreeSet;

use concessions_model::{Goal, Outcome, Rational, Setting};

use crate::reduction::{Switches, finish, switched, switches};
use crate::{Error, Knapsack, Reduction};

/// A setting with two agents and only negative externalities that has a nontrivial feasible outcome exactly
/// when some packing is worth a target.
#[derive(Clone, Debug)]
pub struct Theorem6 {
    source: Knapsack,
    target: Rational,
    /// The items that weigh nothing. They are always packed, or the seller could hand one over unpaid.
    free: Vec<usize>,
    weighty: Vec<usize>,
    /// Its variables are the buyer's, and then one for each weighty item.
    setting: Setting,
}

impl Theorem6 {
    /// The setting for `source`, with `target` as the value to reach.
    pub fn new(source: &Knapsack, target: impl Into<Rational>) -> Self {
        let (target, items) = (target.into(), source.items());
        let (free, weighty): (Vec<_>, Vec<_>) = (0..items.len()).partition(|&item| items[item].weight.is_zero());
        let wanted = (&target - free.iter().map(|&item| &items[item].value).sum::<Rational>()).max(Rational::ZERO);
        let mut capacity = source.capacity().clone();
        if wanted.is_zero() && capacity.is_zero() {
            // The buyer's concession would be trivial. Give it a worth that still fits no item.
            let lightest = weighty.iter().map(|&item| &items[item].weight).min();
            capacity = lightest.map_or(Rational::ONE, |weight| Rational::new(weight, 2));
        }
        let mut setting = Setting::builder();
        let shown = target.to_decimal().unwrap_or_else(|| target.to_string());
        setting.name(format!("Theorem 6: a deal exists exactly when some packing is worth at least {shown}"));
        setting.agent("buyer").concedes("payment", wanted);
        setting.agent("seller").delta("payment", capacity);
        for &item in &weighty {
            let name = format!("item {}", item + 1);
            setting.agent("seller").concedes(&name, &items[item].weight);
            setting.agent("buyer").delta(&name, &items[item].value);
        }
        Self { source: source.clone(), target, free, weighty, setting: finish(setting) }
    }
}

impl Reduction for Theorem6 {
    /// The items that are packed, as places in [`Knapsack::items`].
    type Solution = BTreeSet<usize>;

    fn setting(&self) -> &Setting {
        &self.setting
    }

    fn goal(&self) -> Goal {
        Goal::Feasible
    }

    fn encode(&self, packing: &BTreeSet<usize>) -> Result<Outcome, Error> {
        self.source.check(packing, &self.target)?;
        switched(&self.setting, [true].into_iter().chain(self.weighty.iter().map(|item| packing.contains(item))))
    }

    fn decode(&self, outcome: &Outcome) -> Result<BTreeSet<usize>, Error> {
        self.setting.certify_nontrivial(outcome.clone())?;
        let sold = self.weighty.iter().zip(switches(outcome).skip(1)).filter(|(_, on)| *on).map(|(item, _)| item);
        Ok(sold.chain(&self.free).copied().collect())
    }
}
