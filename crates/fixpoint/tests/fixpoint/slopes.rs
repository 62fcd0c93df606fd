//! Piecewise linear curves, alone and mixed with steps.

use std::cell::RefCell;
use std::collections::BTreeSet;

use concessions_fixpoint::model::{Bound, Deal, Goal, Options, Outcome, Rational, Ray, Setting, Verdict};
use concessions_fixpoint::{Elimination, Interval, Rounds, dropouts, solve, solve_with_eliminations};

use crate::random::{Family, Kind};
use crate::{maximal, number, numbers, oracle, small, verdict};

/// Where the eliminations lead. Each must narrow its sets.
pub fn final_sets(setting: &Setting) -> Vec<Interval> {
    let mut sets = Rounds::new(setting).unwrap().sets().to_vec();
    for elimination in solve_with_eliminations(setting, &Goal::Maximal, &Options::default()).unwrap().1 {
        let results = match elimination {
            Elimination::Step(agent, set) => vec![(setting.controls(agent).next().unwrap(), set)],
            Elimination::Slide(ends) => ends.into_iter().map(|(v, end)| (v, Interval::Closed(end))).collect(),
            Elimination::SlideFromInfinity(ends) => {
                ends.into_iter().map(|(v, end, _)| (v, Interval::Closed(end))).collect()
            }
            other => panic!("{other:?}"),
        };
        for (variable, set) in results {
            assert!(set < std::mem::replace(&mut sets[variable.index()], set.clone()));
        }
    }
    sets
}

pub fn assert_ray(setting: &Setting, ray: &Ray) {
    assert!(!ray.direction.is_empty() && ray.direction.iter().all(|(_, rate)| rate.is_positive()));
    for time in numbers("1/3 7 1e40") {
        let mut values = ray.from.outcome().values().to_vec();
        ray.direction.iter().for_each(|(variable, rate)| values[variable.index()] += rate * &time);
        assert!(Outcome::new(setting, values).unwrap().is_feasible(setting));
    }
}

/// Checks both goals against the oracle, and returns the status of `maximal`.
fn agrees_with_the_oracle(setting: &Setting) -> &'static str {
    let suprema = oracle::suprema(setting);
    assert_eq!(final_sets(setting), suprema);
    // A value in each set that is nearer to its end than any breakpoint, or than any answer should be.
    let inside = |set: &Interval| match set {
        Interval::Closed(end) => end.clone(),
        Interval::Open(end) => end - number("1e-60"),
        Interval::Unlimited => number("1e60"),
    };
    let top = Outcome::new(setting, suprema.iter().map(inside).collect()).unwrap();
    let as_good =
        |deal: &Deal, v| setting.terms_on(v).all(|t| t.curve.value(&deal.outcome()[v]) == t.curve.value(&top[v]));
    let answer = verdict(setting, Goal::Maximal);
    match &answer {
        Verdict::Maximal(deal) => assert!(setting.variables().all(|variable| as_good(deal, variable))),
        Verdict::Unattained(deal, Bound::Outcome(upper)) => {
            assert!(upper.iter().map(Option::as_ref).eq(suprema.iter().map(Interval::supremum)));
            let short: Vec<_> = setting.variables().filter(|&variable| !as_good(deal, variable)).collect();
            assert!(short.iter().any(|variable| matches!(suprema[variable.index()], Interval::Open(_))));
            assert!(short.iter().all(|&v| &top[v] - &deal.outcome()[v] <= number("1e-9") * &top[v]));
        }
        Verdict::Unbounded(ray) => assert_ray(setting, ray),
        other => panic!("{other:?}"),
    }
    match verdict(setting, Goal::Feasible) {
        Verdict::Found(deal) => assert!(!deal.outcome().is_trivial(setting)),
        other => assert!(other == Verdict::None && top.is_trivial(setting)),
    }
    let out = setting.variables().filter(|&v| {
        let highest = setting.max(v).cloned().unwrap_or(number("1e60"));
        setting.is_trivial_value(v, &top[v]) && !setting.is_trivial_value(v, &highest)
    });
    let chain = dropouts(setting, &Options::default()).unwrap();
    assert!(out.eq(chain.iter().map(|dropout| dropout.variable).collect::<BTreeSet<_>>()));
    answer.status()
}

#[test]
fn slopes_agree_with_the_oracle() {
    for ragged in [false, true] {
        let seen = RefCell::new(BTreeSet::new());
        let family = Family { ragged, ..Family::of(1..=3, &[Kind::Linear]) };
        family.check(400, |setting| _ = seen.borrow_mut().insert(agrees_with_the_oracle(setting)));
        assert!(seen.take().into_iter().eq(["maximal", "unbounded"]));
    }
}

#[test]
fn slopes_and_steps_agree_with_the_oracle() {
    for ragged in [false, true] {
        let seen = RefCell::new(BTreeSet::new());
        let family = Family { ragged, ..Family::of(2..=3, &[Kind::Linear, Kind::Linear, Kind::Steps]) };
        family.check(500, |setting| _ = seen.borrow_mut().insert(agrees_with_the_oracle(setting)));
        assert!(seen.take().into_iter().eq(["maximal", "unattained", "unbounded"]));
    }
}

#[test]
fn rounds_that_shrink_by_a_trillionth_reach_their_limit() {
    for max in ["", "1000"] {
        let follower = (max, r#""y": Linear([(1, -1)]), "x": Linear([(1, 1)])"#);
        let to_nothing = small(&[(max, r#""x": Linear([(1, -1)]), "y": Linear([(1, 0.999999999999)])"#), follower]);
        assert_eq!(maximal(&to_nothing), numbers("0 0"));
        assert!(dropouts(&to_nothing, &Options::default()).unwrap().iter().all(|dropout| dropout.in_circle));
        let bent = r#""x": Linear([(1, -1)]), "y": Linear([(1, 1.000000000007), (2, 2.000000000006)])"#;
        assert_eq!(maximal(&small(&[(max, bent), follower])), numbers("8 8"));
    }
}

#[test]
fn a_circle_that_grows_at_no_cost_is_bounded_just_if_it_is_at_a_loss() {
    let follower = ("", r#""y": Linear([(1, -2)]), "x": Linear([(1, 1)])"#);
    let even = small(&[("", r#""x": Linear([(1, -1)]), "y": Linear([(1, 2)])"#), follower]);
    let Verdict::Unbounded(ray) = verdict(&even, Goal::Maximal) else { panic!() };
    assert!(ray.direction.into_iter().map(|(_, rate)| rate).eq(numbers("1 1/2")));
    let at_a_loss = r#""x": Linear([(1, -1)]), "y": Linear([(1, 2), (2, 3.999999), (3, 5.999999)])"#;
    assert_eq!(maximal(&small(&[("", at_a_loss), follower])), numbers("2 1"));
}

#[test]
fn a_limit_that_is_not_feasible_is_never_called_so() {
    let setting = small(&[("", r#""x": Steps([(1, -5)])"#), ("", r#""y": Linear([(1, -1)]), "x": Linear([(1, 3)])"#)]);
    let Verdict::Unattained(_, bound) = verdict(&setting, Goal::Maximal) else { panic!() };
    assert_eq!(bound, Bound::Outcome(vec![Some(1.into()), Some(3.into())]));
    assert_eq!(agrees_with_the_oracle(&setting), "unattained");
}

/// As in Proposition 3, the printed rounds end with sets that are far too large, because of an open end.
#[test]
fn a_circle_that_is_short_by_an_open_end_collapses() {
    for (max, gain) in [("9", 1), ("", 1), ("9", 2)] {
        let offset = 9 * (gain - 1) + 1;
        let first = format!(
            r#""x": Linear([(1, {}), (2, {})]), "y": Linear([(1, {gain})]), "z": Linear([(1, 1)])"#,
            -1 - offset,
            -2 - offset
        );
        let follower = (max, r#""y": Linear([(1, -1)]), "x": Linear([(1, 1)])"#);
        let setting = small(&[(max, &first), follower, ("", r#""z": Steps([(1, -1)])"#)]);
        assert_eq!(agrees_with_the_oracle(&setting), "unattained");
        assert!(final_sets(&setting)[0] <= Interval::Open(Rational::ONE));
        assert!(Rounds::new(&setting).unwrap().last().unwrap().sets[0] >= Interval::Open(9.into()));
    }
}

/// A matrix of agents squared would not fit in memory.
#[test]
fn a_long_ring_and_a_large_star_are_solved_exactly() {
    const COUNT: usize = 20_000;
    let (mut ring, mut star) = (Setting::builder(), Setting::builder());
    let almost = [(1, number("1.000000000002")), (2, number("2.000000000001"))];
    ring.agent("0").controls("0").linear("0", [(1, -1)]).linear((COUNT - 1).to_string(), almost.clone());
    star.agent("0").controls_up_to("0", 9).linear("0", [(1, 1 - COUNT as i64)]);
    for (before, name) in (1..COUNT).map(|i| ((i - 1).to_string(), i.to_string())) {
        ring.agent(&name).controls(&name).linear(&name, [(1, -1)]).linear(before, [(1, 1)]);
        star.agent(&name).controls(&name).linear(&name, [(1, -2)]).linear("0", [(1, 2)]);
        star.agent("0").linear(&name, almost.clone());
    }
    for builder in [ring, star] {
        assert!(maximal(&builder.build().unwrap()) == vec![Rational::from(3); COUNT]);
    }
}

#[test]
fn a_tangled_group_with_no_deal_needs_no_elimination() {
    const COUNT: usize = 101;
    let mut builder = Setting::builder();
    for i in 0..COUNT {
        let mut agent = builder.agent(i.to_string());
        agent.controls(i.to_string()).linear(i.to_string(), [(1, -7)]);
        let others = BTreeSet::from([(i + 1) % COUNT, i * 2 % COUNT, i * 37 % COUNT]);
        for other in others.into_iter().filter(|&other| other != i) {
            agent.linear(other.to_string(), [(1, 1 + other % 2)]);
        }
    }
    let answer = solve(&builder.build().unwrap(), &Goal::Feasible, &Options::default()).unwrap();
    assert_eq!((answer.verdict, answer.stats.counts[1]), (Verdict::None, ("systems", 0)));
}
