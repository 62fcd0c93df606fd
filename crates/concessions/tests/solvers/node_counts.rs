//! The search reads no clock, so its node counts are the same on every run. Code that only moves must leave them as
//! they are. A change to a technique may move them, and then says why.

use concessions::reductions::generate::Family;
use concessions::{Goal, Options};

#[test]
fn the_step_search_takes_the_recorded_number_of_nodes() {
    let recorded = [
        (Family::Treaty, 50, 8, 509),
        (Family::Bargaining, 16, 120, 674),
        (Family::Farms, 64, 4, 563),
        (Family::Farms, 100, 3, 41),
        (Family::Donors, 30, 10, 1726),
        (Family::Budgets, 5, 50, 6381),
    ];
    let counted = recorded.map(|(family, agents, size, _)| {
        let setting = family.generate(agents, size, 1).unwrap();
        let counts = concessions::solve(&setting, &Goal::Welfare, &Options::default()).unwrap().stats.counts;
        (family, agents, size, counts.into_iter().find(|(name, _)| *name == "nodes").unwrap().1)
    });
    assert_eq!(counted, recorded);
}
