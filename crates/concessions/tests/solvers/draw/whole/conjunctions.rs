//! Actions that pay only together: each bundle is a total of 0/1 variables, with a step at its top.
//!
//! There are few enough actions to list every set of them, as the bits of a word.

use concessions::Setting;
use seeds::Dice;

use crate::elimination::Supremum;
use crate::truth::Truth;

struct Bundle {
    actions: u32,
    worth: i64,
}

fn members(set: u32) -> impl Iterator<Item = usize> {
    (0..u32::BITS as usize).filter(move |action| set >> action & 1 == 1)
}

/// A payer bears the costs, up to a budget, and the public has the bundles' worth.
pub fn draw(dice: &mut Dice) -> (Setting, Truth) {
    let count = dice.within(4, 14) as usize;
    let costs: Vec<_> = (0..count).map(|_| dice.within(1, 20)).collect();
    let budget = costs.iter().sum::<i64>() * dice.within(3, 10) / 10;
    let mut bundles = Vec::new();
    for _ in 0..dice.within(2, 2 * count as i64) {
        let actions = (0..dice.within(2, 4)).fold(0, |set, _| set | 1 << dice.below(count));
        // Some actions clash.
        let sign = if dice.one_in(6) { -1 } else { 1 };
        bundles.push(Bundle { actions, worth: sign * dice.within(1, 40) });
    }

    let name = |action: usize| format!("x{action}");
    let mut setting = Setting::builder();
    setting.agent("payer").reserve(-budget);
    setting.agent("public").veto(false);
    for (action, cost) in costs.iter().enumerate() {
        let name = &name(action);
        setting.agent("payer").controls_up_to(name, 1).steps(name, [(1, -cost)]);
        if dice.one_in(2) {
            setting.agent("payer").whole(name);
        }
    }
    for (number, bundle) in bundles.iter().enumerate() {
        let total = format!("bundle{number}");
        members(bundle.actions).for_each(|action| _ = setting.total(&total).weight(name(action), 1));
        setting.agent("public").steps(&total, [(i64::from(bundle.actions.count_ones()), bundle.worth)]);
    }

    let welfare = |set: u32| {
        let cost: i64 = members(set).map(|action| costs[action]).sum();
        let complete = bundles.iter().filter(|bundle| set & bundle.actions == bundle.actions);
        (cost <= budget).then(|| complete.map(|bundle| bundle.worth).sum::<i64>() - cost)
    };
    let best = (0..1 << count).filter_map(welfare).max().expect("doing nothing is within the budget");
    (setting.build().unwrap(), Truth::exactly(Supremum::reached(best.into())))
}
