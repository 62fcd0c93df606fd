//! Theorem 4 and Lemma 1, against brute force.

use std::collections::BTreeSet;

use concessions_fixpoint::model::{Deal, Goal, Options, Rational, Setting, Verdict};
use concessions_fixpoint::{Rounds, dropouts, join, solve};

use crate::random::{Family, Kind};
use crate::slopes::final_sets;
use crate::{maximal, verdict};

pub fn deals(setting: &Setting) -> Vec<Deal> {
    setting.candidates().unwrap().outcomes().filter_map(|outcome| Deal::new(setting, outcome).ok()).collect()
}

#[test]
fn events_rounds_and_brute_force_agree() {
    Family::of(0..=4, &[Kind::Steps]).check(1500, |setting| {
        let deals = deals(setting);
        let top = |v| setting.least_equivalent(v, deals.iter().map(|deal| &deal.outcome()[v]).max().unwrap());
        assert_eq!(maximal(setting), setting.variables().map(top).collect::<Vec<_>>());
        assert_eq!(Rounds::new(setting).unwrap().last().unwrap().sets, final_sets(setting));
        match verdict(setting, Goal::Feasible) {
            Verdict::Found(deal) => assert!(!deal.outcome().is_trivial(setting)),
            Verdict::None => assert!(deals.iter().all(|deal| deal.outcome().is_trivial(setting))),
            other => panic!("{other:?}"),
        }
    });
}

#[test]
fn theorem_4_bounds_the_rounds() {
    Family::of(1..=8, &[Kind::Steps]).check(1000, |setting| {
        let range = |variable| {
            let own = setting.curve(setting.owner(variable), variable).map_or(&[][..], |own| own.points());
            own.iter().map(|point| point.utility.clone()).chain([Rational::ZERO]).collect::<BTreeSet<_>>().len()
        };
        assert!(Rounds::new(setting).unwrap().count() <= setting.variables().map(range).sum());
    });
}

#[test]
fn lemma_1_joins_any_two_deals() {
    Family::of(2..=3, &[Kind::Steps]).check(200, |setting| {
        let deals = deals(setting);
        for (first, second) in deals.iter().zip(deals.iter().rev()) {
            let joined = join(setting, first, second).unwrap();
            assert!(
                setting.variables().all(|v| joined.outcome()[v] == *(&first.outcome()[v]).max(&second.outcome()[v]))
            );
        }
    });
}

#[test]
fn dominoes_take_a_round_each_but_two_steps_each_by_events() {
    const COUNT: usize = 200;
    let mut builder = Setting::builder();
    for i in (0..COUNT).rev() {
        let mut agent = builder.agent(format!("d{i}"));
        agent.controls(format!("x{i}")).steps(format!("x{i}"), [(1, -1)]);
        if i > 0 {
            agent.steps(format!("x{}", i - 1), [(1, 1)]);
        }
    }
    let setting = builder.build().unwrap();
    assert_eq!(Rounds::new(&setting).unwrap().count(), COUNT + 1);
    let answer = solve(&setting, &Goal::Feasible, &Options::default()).unwrap();
    assert_eq!((answer.verdict, answer.stats.counts[0]), (Verdict::None, ("steps", 2 * COUNT as u64 - 1)));

    let chain = dropouts(&setting, &Options::default()).unwrap();
    assert!(chain.iter().map(|dropout| dropout.agent).eq(setting.agents().rev()));
    assert!(chain[0].because.is_empty() && chain.windows(2).all(|two| two[1].because == [two[0].agent]));
}
