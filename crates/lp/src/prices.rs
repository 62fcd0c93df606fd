//! The price of each total's limits, from the weights that prove the best deal.
//!
//! Under those weights one more unit of a total's parts has a worth π, and the agents' curves on the total have a weighted
//! slope. Where the total is free to move, the two are equal. At a limit, the difference is what moving the limit would gain.

use concessions_model::flat::{Flat, Side};
use concessions_model::walk::{Makeup, TotalUses};
use concessions_model::{Curve, Limit, Objective, Rational, TotalId};

use crate::rounding::decimal;

/// On curves a price is known to about this many digits.
const DIGITS: i32 = 7;

/// For each total with a limit, the rate at which the objective rises as its limits move up. There is none for a total that
/// holds a `pinned` quantity, since no finite rate may exist there.
pub(crate) fn prices(
    flat: &Flat,
    objective: &Objective,
    weights: &[Rational],
    pinned: &[usize],
) -> Vec<(TotalId, Rational)> {
    let setting = flat.setting();
    let mut worths = vec![Rational::ZERO; setting.totals().len()];
    for row in flat.rows() {
        match flat.link(row) {
            Some((total, Side::Min | Side::Under)) => worths[total.index()] += &weights[row.index()],
            Some((total, Side::Max | Side::Over)) => worths[total.index()] -= &weights[row.index()],
            None => {}
        }
    }
    let is_near = flat.is_curved();
    let price = |total: TotalId| {
        let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.makeup_of(total);
        let is_pinned = of_variables.iter().any(|part| pinned.binary_search(&part.variable.index()).is_ok());
        let has_limit = [Limit::Min, Limit::Max].iter().any(|&limit| setting.limit(total, limit).is_some());
        if is_pinned || !has_limit {
            return None;
        }
        let excess = |slope: &dyn Fn(&Curve) -> Rational| {
            let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(total);
            let weighted =
                in_utilities.map(|t| (objective.weight(t.agent) + &weights[t.agent.index()]) * slope(&t.curve));
            weighted.sum::<Rational>() - &worths[total.index()]
        };
        let limit = |limit: Limit| setting.limit(total, limit);
        let at_max = limit(Limit::Max).map(|max| excess(&|curve| curve.slope_below(max))).filter(Rational::is_positive);
        let at_min = limit(Limit::Min).map(|min| excess(&|curve| curve.slope_above(min))).filter(Rational::is_negative);
        // A limit that the parts cannot pass anyway has no price.
        let at_max = at_max.filter(|_| setting.reach(total).most.is_none_or(|most| Some(&most) > limit(Limit::Max)));
        let at_min = at_min.filter(|_| setting.reach(total).least.is_none_or(|least| Some(&least) < limit(Limit::Min)));
        let price: Rational = at_max.into_iter().chain(at_min).sum();
        let is_long = is_near && price.to_words().is_none_or(|(_, denominator)| denominator > 1000);
        Some((total, is_long.then(|| decimal(price.to_f64(), DIGITS)).flatten().unwrap_or(price)))
    };
    setting.totals().filter_map(price).collect()
}
