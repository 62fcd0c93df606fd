//! Each technique by itself, and all together, against brute force and against each other.

use concessions_model::{Deal, Goal, Objective, Options, Rational, Setting, Verdict};

use super::settings::{awkward, middling, ring, seating};
use super::{BARE, EAGER, for_seeds, one_thread, solve};
use crate::run::Techniques;

/// The best value, and whether there is a nontrivial deal.
fn brute_force(setting: &Setting, objective: &Objective) -> (Rational, bool) {
    let candidates = setting.candidates().unwrap();
    let deals = candidates.outcomes().filter(|outcome| outcome.is_feasible(setting));
    deals.map(|outcome| Deal::new(setting, outcome).unwrap()).fold((Rational::ZERO, false), |(best, any), deal| {
        (best.max(objective.value(&deal)), any || !deal.outcome().is_trivial(setting))
    })
}

/// Asks every kind of question, with and without a proof. The answers follow from `best` and `has_deal`.
fn check_goals(setting: &Setting, options: &Options, techniques: Techniques, (best, has_deal): (Rational, bool)) {
    let ask = |goal: Goal, options: &Options| {
        let answer = solve(setting, &goal, options, techniques);
        let mut proof = Vec::new();
        let proven = crate::steps::solve(setting, &goal, options, techniques, Some(&mut proof)).unwrap();
        assert_eq!(proven.deal().is_some(), answer.deal().is_some(), "{setting:?}");
        if let Err(error) = concessions_proof::check(setting, &proven, &proof[..]) {
            panic!(
                "{error}\n{goal:?} {options:?} {:?}\n{}{setting:?}",
                proven.verdict,
                String::from_utf8_lossy(&proof)
            );
        }
        for (variable, x) in answer.deal().iter().flat_map(|deal| setting.variables().zip(deal.outcome().values())) {
            assert_eq!(*x, setting.least_equivalent(variable, x), "{setting:?}");
        }
        answer
    };
    let optimal = ask(Goal::Welfare, options);
    assert_eq!((optimal.verdict.status(), optimal.value()), ("optimal", Some(best.clone())), "{setting:?}");
    assert_eq!(ask(Goal::AtLeast(best.clone()), options).value(), Some(best.clone()), "{setting:?}");
    let beyond = &best + "1e-40".parse::<Rational>().unwrap();
    assert_eq!(ask(Goal::AtLeast(beyond), options).verdict, Verdict::None, "{setting:?}");
    match ask(Goal::Feasible, options).verdict {
        Verdict::Found(deal) => assert!(has_deal && !deal.outcome().is_trivial(setting), "{setting:?}"),
        other => assert!(!has_deal && other == Verdict::None, "{setting:?}"),
    }
    let near = ask(Goal::Welfare, &options.clone().with_gap(Rational::new(1, 10)));
    let (value, bound) = (near.value().unwrap(), near.bound().unwrap());
    assert!(value <= best && best <= bound && bound <= &value * Rational::new(11, 10), "{setting:?}");
    assert_eq!(near.verdict.status(), if value == bound { "optimal" } else { "within_gap" });
}

fn check(cases: u32, techniques: Techniques) {
    for_seeds(cases, |seed| {
        let setting = awkward(seed);
        let weights = setting.agents().map(|agent| (setting.agent_name(agent), Rational::new(agent.index(), 3)));
        let objective = Objective::weighted(&setting, weights.filter(|_| seed % 5 == 0)).unwrap();
        let expected = brute_force(&setting, &objective);
        check_goals(&setting, &one_thread().with_objective(objective), techniques, expected);
    });
    for_seeds(cases.min(400) / 10, |seed| {
        let setting = middling(seed);
        let plain = |goal| solve(&setting, &goal, &one_thread(), Techniques { eager: false, ..BARE });
        let expected = (plain(Goal::Welfare).value().unwrap(), plain(Goal::Feasible).deal().is_some());
        check_goals(&setting, &one_thread(), techniques, expected);
    });
}

#[test]
fn the_default_search() {
    check(2000, Techniques::ALL);
}

#[test]
fn every_technique_at_once() {
    check(500, EAGER);
}

macro_rules! alone {
    ($($test:ident: $($field:ident = $value:expr),*;)*) => {$(
        #[test]
        fn $test() {
            check(200, Techniques { $($field: $value,)* ..BARE });
        }
    )*};
}

alone! {
    plain_branching: ;
    dominance: dominance = true;
    probing: probing = true;
    giants: giants = true;
    knapsack: knapsack = true;
    groups: groups = true;
    logic: logic = true;
    cliques: logic = true, cliques = true;
    cuts: cuts = true;
    improvement: improvement = true;
    without_a_tableau: tableau = false;
    falling_target: falling_target = true;
}

#[test]
fn the_answer_is_the_same_at_any_thread_count() {
    for_seeds(120, |seed| {
        let setting = if seed % 3 == 0 { awkward(seed) } else { middling(seed) };
        for (goal, gap) in [(Goal::Welfare, 0), (Goal::Welfare, 1), (Goal::Feasible, 0)] {
            let [one, two, five] = [1, 2, 5].map(|threads| {
                let options = Options::default().with_threads(threads).with_gap(Rational::new(gap, 20));
                let answer = solve(&setting, &goal, &options, EAGER);
                (answer.verdict, answer.stats.counts)
            });
            assert!(one == two && one == five, "{setting:?}");
        }
    });
}

#[test]
fn two_agents_with_many_variables_agree_with_branching() {
    for_seeds(30, |seed| {
        let setting = ring(seed, 2, 40, 1);
        let plain = solve(&setting, &Goal::Welfare, &one_thread(), Techniques { knapsack: false, ..Techniques::ALL });
        let best = plain.value().unwrap();
        check_goals(&setting, &one_thread(), Techniques::ALL, (best.clone(), best.is_positive()));
    });
}

/// Conflict learning alone would need hours for this, and so would branching.
#[test]
fn guests_cannot_outnumber_chairs() {
    for (guests, chairs) in [(13, 12), (12, 12)] {
        let answer = solve(&seating(guests, chairs), &Goal::Feasible, &one_thread(), Techniques::ALL);
        assert_eq!(answer.verdict.status(), if guests > chairs { "none" } else { "found" });
    }
}

/// Without deciding the two huge amounts first, the search would have no digits left to bound the rest with.
#[test]
fn huge_amounts_that_cancel_leave_the_rest_solvable() {
    let plain = ring(3, 5, 60, 4);
    let mut builder = Setting::builder();
    for term in plain.terms() {
        let (name, mut agent) = (plain.variable_name(term.variable), builder.agent(plain.agent_name(term.agent)));
        agent.curve(name, term.curve.clone());
        if plain.owner(term.variable) == term.agent {
            agent.controls(name);
        }
    }
    let huge: Rational = "1e30".parse().unwrap();
    builder.agent("a0").controls("loan").steps("loan", [(1, -&huge)]).steps("refund", [(1, &huge)]);
    builder.agent("a1").controls("refund").steps("loan", [(1, &huge)]).steps("refund", [(1, -&huge)]);
    builder.agent("bank").steps("loan", [(1, 1)]);
    let best = |setting: &Setting| solve(setting, &Goal::Welfare, &one_thread(), Techniques::ALL).value().unwrap();
    assert_eq!(best(&builder.build().unwrap()), best(&plain) + Rational::ONE);
}
